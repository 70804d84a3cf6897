"""What the sources say of an order: who published it first, or that it is open. We have not checked them.

A line of ``literature.jsonl`` has a ``kind``, a ``verdict``, a ``source``, and its ``orders`` or, for pairs,
``lengths``. A survey's list of open orders stands as it was printed, and a later result overrules it. The
survey counts as known every other order that it ``covers``, which is given as start, stop and step.
"""

from functools import cache
from typing import Literal, NamedTuple

from .tables import read_table

READ_UP_TO = "November 2026"
PAIR_KINDS = ("legendre", "golay", "d-optimal")


class Claim(NamedTuple):
    verdict: Literal["published", "open"]
    source: str
    #: Whether the source only surveys the order, and so has no credit for it.
    is_survey: bool


def pair_order(kind: str, length: int) -> int:
    """The order of the matrix of a pair. A Legendre pair has a border."""
    return 2 * length + 2 * (kind == "legendre")


def pair_length(kind: str, order: int) -> int:
    return order // 2 - (kind == "legendre")


def claim_about(kind: str, order: int) -> Claim | None:
    return _claims().get((kind, order))


def credited_source(kind: str, order: int) -> str | None:
    """The source that reached this order, which a survey does not."""
    claim = claim_about(kind, order)
    return claim.source if claim and not claim.is_survey else None


@cache
def _claims() -> dict[tuple[str, int], Claim]:
    claims: dict[tuple[str, int], Claim] = {}
    for row in sorted(read_table("literature"), key=lambda row: row["verdict"] == "published"):
        kind = row["kind"]
        for order in range(*row.get("covers", [0])):
            claims.setdefault((kind, order), Claim("published", row["source"], is_survey=True))
        for order in row.get("orders") or [pair_order(kind, length) for length in row["lengths"]]:
            claims[kind, order] = Claim(row["verdict"], row["source"], is_survey=row["verdict"] == "open")
    return claims
