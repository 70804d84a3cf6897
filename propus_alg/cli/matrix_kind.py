"""The ``--kind`` option of ``propus matrix`` and ``propus status``."""

import click

from ..matrices.kinds import KINDS

kind_option = click.option(
    "--kind",
    type=click.Choice(list(KINDS), case_sensitive=False),
    default="symmetric",
    show_default=True,
    help="A symmetric, any or a skew Hadamard matrix, or a conference matrix.",
)
