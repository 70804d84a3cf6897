"""From an order to a family: the hunt's questions and answers."""

from collections.abc import Iterable
from math import inf
from typing import SupportsIndex, Unpack

from ...families import PropusFamily
from ...support.arguments import integer
from ...support.errors import InputError, LimitError, NotFoundInTime
from ..running.forecast import duration_text
from ..running.options import Options, RunOptions
from ..spaces.cases import MAX_ORDER
from .campaign import Campaign
from .ledger import Ledger, LedgerEntry
from .rounds import Hunt


def hunt(order: SupportsIndex, **options: Unpack[RunOptions]) -> PropusFamily:
    """Search for a family whose symmetric Hadamard matrix has this order, without using the catalogue.

    It tries twisted and plain families in the abelian groups of order n = order/4, and bordered ones in those
    of order n − 1. Without a ``time_limit`` it may run for ever.

    >>> family = pa.hunt(852); family
    twisted propus family (213; ...) in Z_213, σ = 70
    >>> family.matrix().shape
    (852, 852)

    :param options: those of :func:`find_family` from ``seed`` to ``scheduler``, and ``progress``.
    :raises NotFoundInTime: if it ends without a family. That never shows that there is none.
    """
    campaign = run_hunt([order], Options.checked(**options))
    if campaign.ledger.families:
        return campaign.ledger.families[0]
    if campaign.interrupted.is_set():
        raise KeyboardInterrupt
    raise NotFoundInTime(why_not(integer(order, "order"), campaign.ledger))


def hunt_cases(order: SupportsIndex, **options: Unpack[RunOptions]) -> Ledger:
    """The cases of a :func:`hunt`, the most promising first, after a short probe of each.

    Each entry has a ``forecast`` in seconds and the ``command`` that searches it.

    >>> cases = pa.hunt_cases(12)
    >>> cases[0].status, sorted(entry.command for entry in cases)[0]
    ('found', 'propus search 2 --bordered')
    """
    return ranked(run_hunt([order], Options.checked(**options), survey=True).ledger)


def ranked(ledger: Iterable[LedgerEntry]) -> Ledger:
    def rank(entry: LedgerEntry) -> tuple[int, bool, bool, float]:
        return entry.order or 0, entry.status != "found", entry.status != "unfinished", entry.forecast or inf

    return Ledger(tuple(sorted(ledger, key=rank)))


def best_case(order: int, ledger: Ledger) -> LedgerEntry | None:
    """The unfinished case with the best forecast, of those whose space is likely to hold a family."""
    cases = ranked(entry for entry in ledger if entry.order == order and entry.status == "unfinished")
    return next((entry for entry in cases if (entry.expected_classes or 0) >= 1), None)


def why_not(order: int, ledger: Ledger) -> str:
    cases = Ledger(tuple(entry for entry in ledger if entry.order == order))
    text = f"undecided: no family was found for the order {order} ({cases!r})"
    if best := best_case(order, ledger):
        text += (
            f". The best case should take {duration_text(best.forecast or inf)} on one core: {best.command}"
        )
    return text


def _checked_order(order: SupportsIndex) -> int:
    order = integer(order, "order", minimum=8)
    if order % 4:
        raise InputError(f"order must be a multiple of 4, not {order}")
    if order > 4 * MAX_ORDER:
        raise LimitError(f"order is {order:,}, and the hunt's limit is {4 * MAX_ORDER:,}")
    return order


def run_hunt(orders: Iterable[SupportsIndex], options: Options, survey: bool = False) -> Campaign:
    """Hunt until each order has a family. A ``survey`` ends instead when every case has been probed."""
    wanted = sorted(set(map(_checked_order, orders)))
    if options.engine != "auto":
        raise InputError(f"a hunt chooses its engines, so engine cannot be {options.engine!r}")
    with Campaign({"hunt": wanted, "seed": options.seed}, options, "Hunting") as campaign:
        Hunt(campaign, wanted, survey).run()
    return campaign
