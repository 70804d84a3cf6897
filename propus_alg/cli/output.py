"""What the subcommands share: exit statuses and the ``--json`` flag."""

import json
from enum import IntEnum

import click


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    FAILED = 4


def _remember_json(ctx: click.Context, _: click.Parameter, value: bool) -> bool:
    ctx.meta["propus.json"] = value
    return value


json_option = click.option(
    "--json",
    "as_json",
    is_flag=True,
    is_eager=True,
    callback=_remember_json,
    help="Print one JSON value on standard output.",
)


def wants_json(ctx: click.Context) -> bool:
    return bool(ctx.meta.get("propus.json"))


def print_json(value: object) -> None:
    click.echo(json.dumps(value))
