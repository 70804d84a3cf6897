"""``propus status``: how an order is reached, or why it is not."""

from collections import Counter

import click

from ..matrices import routes, status, status_table
from ..matrices.kinds import KindName
from .matrix_kind import kind_option
from .output import Exit, json_option, print_json


@click.command("status")
@click.argument("order", type=int, required=False)
@click.option(
    "--up-to",
    type=click.IntRange(min=4),
    metavar="N",
    help="Without ORDER, list the orders up to N.  [default: 1000]",
)
@kind_option
@json_option
@click.pass_context
def command(ctx: click.Context, order: int | None, up_to: int | None, kind: KindName, as_json: bool) -> None:
    """Say how a symmetric Hadamard matrix of ORDER, or one of another kind, is built.

    Nothing is built. The answer is a route with its sources, or the reason why there is none, and then
    the exit status is 1. A symmetric order without a route comes with its best case for a search, if one is
    on record. The line "split" gives ORDER as the least order of a Hadamard matrix times a power of two.
    Without ORDER, list the multiples of 4, or the even orders for conference matrices.

    \b
    Examples:
      propus status 932
      propus status 11008 --kind hadamard
      propus status --up-to 200 --kind skew
    """
    if order is None:
        _print_table(1000 if up_to is None else up_to, kind, as_json)
        return
    if up_to is not None:
        raise click.UsageError("give ORDER or --up-to, not both")
    answer = status(order, kind=kind)
    others = [route.construction for route in routes(order, kind=kind) if route != answer.route]
    if as_json:
        print_json(answer.to_dict() | {"other_constructions": others})
    else:
        click.echo(f"{answer}\nalso by: {', '.join(others)}" if others else answer)
    ctx.exit(Exit.YES if answer else Exit.NO)


def _print_table(up_to: int, kind: KindName, as_json: bool) -> None:
    table = status_table(up_to, kind=kind)
    if as_json:
        print_json({"orders": [row.to_dict() for row in table]})
        return
    counts = Counter(row.verdict for row in table)
    click.echo(table)
    click.echo("\n" + ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()))
    option = "" if kind == "symmetric" else f" --kind {kind}"
    click.echo(f"For the sources behind a line, run: propus status ORDER{option}")
