"""The searches for plain families that are on record: what was asked, what came of it, and its cost."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import prod
from textwrap import shorten
from typing import Any, Literal

from ..support.arguments import integer
from .parameters import ParameterSet
from .stored import read_data
from .table import Table

Outcome = Literal["found", "counted", "none", "unfinished"]
COMMAND_WIDTH = 100  # a sweep's command names dozens of groups


@dataclass(frozen=True)
class Search:
    """One search on record, with its case named as on the command line.

    The ``outcome`` is ``"found"`` if it stopped at a first family; ``"counted"``, with the numbers of
    ``classes`` and ``triples``; ``"none"`` if it covered its space in vain; or ``"unfinished"``, which
    decides nothing. The ``command`` is the one that was run, and may be a sweep of many cases.

    >>> search = pa.catalogue.searches(pa.ParameterSet(5, 2, 1, 2))[-1]
    >>> search.outcome, search.classes, search.triples, search.command
    ('counted', 1, 50, 'propus search 5 --sizes 2,1,2 --symmetric A --all')
    """

    group: str
    multipliers: str
    parameters: ParameterSet
    symmetric: str
    outcome: Outcome
    seconds: float
    command: str
    classes: int | None = None
    triples: int | None = None


def searches(v: int | ParameterSet | None = None) -> Table[Search]:
    """The library's searches for plain families, by increasing v. Their answers are stored, not run again.

    :param v: the order of the group, or a parameter set. By default, all.

    >>> [search.seconds for search in pa.catalogue.searches(163) if search.outcome == "unfinished"]
    [3300.046]
    """
    found = _recorded()
    if isinstance(v, ParameterSet):
        found = tuple(search for search in found if search.parameters == v)
    elif v is not None:
        order = integer(v, "v", minimum=1)
        found = tuple(search for search in found if search.parameters.v == order)
    header = "group", "multipliers", "sizes", "symmetric", "outcome", "seconds", "command"
    return Table(found, header, tuple(map(_cells, found)))


def _cells(search: Search) -> tuple[str, ...]:
    counts = f"classes: {search.classes}, triples: {search.triples}"
    outcome = counts if search.outcome == "counted" else search.outcome
    sizes = ",".join(map(str, search.parameters.sizes))
    command = shorten(search.command, COMMAND_WIDTH, placeholder=" ...")
    return (
        search.group,
        search.multipliers,
        sizes,
        search.symmetric,
        outcome,
        f"{search.seconds:.3f}",
        command,
    )


@cache
def _recorded() -> tuple[Search, ...]:
    return tuple(sorted([*_first_families(), *_single_cases(), *_sweeps()], key=lambda s: s.parameters.v))


def _case(record: dict[str, Any]) -> tuple[str, str, ParameterSet, str]:
    v = prod(map(int, record["group"].split("x")))
    return record["group"], record["multipliers"], ParameterSet(v, *record["sizes"]), record["symmetric"]


def _first_families() -> Iterator[Search]:
    for record in read_data("families", "computed")["families"]:
        _, _, group, *words = record["command"].split()
        flags = dict(zip(words[::2], words[1::2], strict=True))
        parameters = ParameterSet(prod(record["group"]), *(len(record[name]) for name in "ABD"))
        case = group, flags.get("--multipliers", "1"), parameters, flags.get("--symmetric", "either")
        yield Search(*case, "found", record["seconds"], record["command"])


def _single_cases() -> Iterator[Search]:
    for record in read_data("families", "searches")["searches"]:
        run = record["seconds"], record["command"]
        if record["complete"]:
            outcome: Outcome = "counted" if record["classes"] else "none"
            yield Search(*_case(record), outcome, *run, record["classes"], record["triples"])
        else:
            yield Search(*_case(record), "unfinished", *run)


def _sweeps() -> Iterator[Search]:
    for sweep in read_data("families", "sweeps")["sweeps"]:
        for entry in sweep["ledger"]:
            if entry["status"] == "exhausted" and "sizes" in entry:  # the other entries were never searched
                yield Search(*_case(entry), "none", entry["seconds"], sweep["command"], 0, 0)
