"""From an order to a family: try every case that could give it, and spend the time where the odds are best.

The hunt goes in rounds. A round is chosen from the ledger as it stands, so threads do not change it.
"""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import inf, log2, prod, sqrt
from typing import Any, SupportsIndex

from ...algebra import CyclicGroup
from ...algebra.units import factorization
from ...families import PropusFamily
from ...support.arguments import integer
from ...support.errors import InputError, LimitError, NotFoundInTime
from ..climb.engine import CLIMB, MAX_ATOMS
from ..climb.plans import ClimbCase
from ..driver import workers_for
from ..fibres.join import FIBRES
from ..request import Request
from ..running.forecast import duration_text
from ..running.options import Options
from ..running.workers import Workers
from ..spaces.cases import MAX_ORDER, Question
from ..spaces.setting import Setting
from .campaign import Campaign
from .ledger import PAST_A_LIMIT, Ledger, LedgerEntry
from .odds import Effort
from .probe import Findings, Probe, probe
from .settings import settings_for

SHORTEST_ROUND = 0.8  # nominal seconds
ROUND_SHARE = 0.2  # of the work so far
SURVEY_SECONDS = 3.0


def hunt(order: SupportsIndex, **options: Any) -> PropusFamily:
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


def hunt_cases(order: SupportsIndex, **options: Any) -> Ledger:
    """The cases of a :func:`hunt`, the most promising first, after a short probe of each.

    Each entry has a ``forecast`` in seconds and the ``command`` that searches it.

    >>> pa.hunt_cases(836)[0].command
    'propus search 209 --twist 56 --multipliers 45'
    """
    return ranked(run_hunt([order], Options.checked(**options), survey=True).ledger)


def ranked(ledger: Iterable[LedgerEntry]) -> Ledger:
    def rank(entry: LedgerEntry) -> tuple[int, bool, bool, float]:
        return entry.order or 0, entry.status != "found", entry.status != "unfinished", entry.forecast or inf

    return Ledger(tuple(sorted(ledger, key=rank)))


def why_not(order: int, ledger: Ledger) -> str:
    cases = ranked(entry for entry in ledger if entry.order == order)
    text = f"undecided: no family was found for the order {order} ({cases!r})"
    if cases and cases[0].status == "unfinished" and cases[0].forecast:
        text += (
            f". The best case should take {duration_text(cases[0].forecast)} on one core: {cases[0].command}"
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
        _Hunt(campaign, wanted, survey).run()
    return campaign


def _need(setting: Setting) -> float:
    """Roughly, the bits that the equations take."""
    return int(setting.class_labels.max()) * log2(1.25 * sqrt(setting.group.order))


def _surplus(setting: Setting) -> float:
    return sum(int(labels.max()) for labels in setting.atom_labels) - _need(setting)


def _difficulty(setting: Setting) -> float:
    """A guess from the numbers of orbits alone, which decides what is probed first."""
    in_last_stage = prod(1 - 1 / p for p in factorization(setting.group.order))
    return _need(setting) * (0.2 + in_last_stage) + 4 * max(0, 20 - _surplus(setting))


class _Hunt:
    def __init__(self, campaign: Campaign, orders: list[int], survey: bool) -> None:
        self._campaign, self._options, self._orders, self._survey = campaign, campaign.options, orders, survey
        self._climbs: dict[str, ClimbCase] = {}
        self._difficulties: dict[str, float] = {}
        self._joins: dict[str, Request] = {}

    def _entries_for(self, setting: Setting) -> Iterator[LedgerEntry]:
        names, orbits = setting.to_dict(), int(setting.multipliers.orbit_labels.max()) + 1
        entry = LedgerEntry(**names, orbits=orbits, order=4 * setting.n)
        if setting.plain and setting.n % 2 and _surplus(setting) > 0:
            try:
                yield from self._fibre_entries(setting, entry)
                return
            except LimitError:
                pass  # too many orbits for the fibres, but perhaps not for the climb
        if orbits > MAX_ATOMS:
            yield replace(entry, status="skipped", reason=f"{PAST_A_LIMIT}: {MAX_ATOMS} orbits")
        elif not setting.parameter_sets():
            yield replace(entry, status="ruled out", reason="the orbits allow no parameter set")
        else:
            self._climbs[entry.name] = ClimbCase(setting, None)
            self._difficulties[entry.name] = _difficulty(setting)
            yield entry

    def _fibre_entries(self, setting: Setting, entry: LedgerEntry) -> Iterator[LedgerEntry]:
        H = setting.multipliers
        for case in FIBRES.cases(Question(H, None, "either", exhaustive=False)):
            costs = FIBRES.forecast(case, self._options)
            forecast = float(f"{(0.02 + costs.first_seconds) / min(1, costs.classes + 1e-30):.2g}")
            sized = replace(entry, sizes=case.parameters.sizes, symmetric=case.symmetric)
            self._joins[sized.name] = Request(
                H.group, case.parameters, H.spec, case.symmetric, False, FIBRES, [case]
            )
            yield replace(sized, expected_classes=float(f"{costs.classes:.3g}"), forecast=forecast)

    def run(self) -> None:
        request = Request(
            CyclicGroup(3), None, "1", "A", False, CLIMB, [ClimbCase(Setting.checked(CyclicGroup(3)), None)]
        )
        with workers_for(request, self._options) as workers:
            self._campaign.prepare(request)  # any case of the climb needs the same kernels
            self._memory = self._options.within_machine().data_bytes
            for order in self._open_orders():  # the first orders need not wait for the others to be listed
                self._enter(order)
                self._round(workers, SHORTEST_ROUND)
            while self._round(workers, max(SHORTEST_ROUND, ROUND_SHARE * self._spent())):
                pass

    def _enter(self, order: int) -> None:
        campaign = self._campaign
        for setting in settings_for(order // 4, self._options.salt):
            campaign.poll()
            campaign.report(0, None, f"listing the cases for {order}")
            for entry in self._entries_for(setting):
                campaign.entries.setdefault(entry.name, entry)

    def _spent(self) -> float:
        return sum(entry.effort.seconds for entry in self._campaign.entries.values() if entry.effort)

    def _open_orders(self) -> list[int]:
        found = {entry.order for entry in self._campaign.entries.values() if entry.family}
        return [order for order in self._orders if self._survey or order not in found]

    def _round(self, workers: Workers, seconds: float) -> bool:
        """Give out one round of work. False if there is none left to give."""
        campaign, orders = self._campaign, set(self._open_orders())
        live = [e for e in campaign.entries.values() if e.order in orders and e.status == "unfinished"]
        new = [entry for entry in live if entry.name in self._climbs and entry.effort is None]
        known = [entry for entry in live if entry.name in self._climbs and entry.effort is not None]
        new.sort(key=lambda entry: self._difficulties[entry.name])
        probes = self._first_probes(new, seconds) + self._best_probes(known, seconds / 2 if new else seconds)
        if self._survey and not new and self._spent() > SURVEY_SECONDS:
            return False
        best = max((entry.effort.priority(0) for entry in known if entry.effort), default=0.0)
        join = min((entry for entry in live if entry.name in self._joins), key=_join_seconds, default=None)
        if (
            join is not None
            and not self._survey
            and (not probes or 1 / _join_seconds(join) > max(best, 0.1 * bool(new)))
        ):
            campaign.search_case(join.name, self._joins[join.name], 1 + 2 * join.seconds)
            return True
        names = {unit.case: name for name, unit in probes}
        units = (unit for name, unit in probes if self._is_live(name, orders))
        for unit, findings in workers.map(probe, units, self._poll):
            if self._is_live(name := names[unit.case], orders):
                campaign.record(entry := _revised(campaign.entries[name], unit.case, findings))
                if entry.family and not self._survey:
                    orders.remove(4 * unit.case.setting.n)
                if not orders:
                    break
        return bool(probes)

    def _is_live(self, name: str, orders: set[int]) -> bool:
        entry = self._campaign.entries[name]
        return entry.status == "unfinished" and entry.order in orders

    def _poll(self) -> None:
        campaign = self._campaign
        campaign.poll()
        campaign.extent = campaign.seconds, self._options.time_limit
        campaign.report(0, None, self._detail)

    def _first_probes(self, entries: list[LedgerEntry], seconds: float) -> list[tuple[str, Probe]]:
        probes = (
            (e.name, Probe(self._climbs[e.name], self._options.salt, self._memory, None)) for e in entries
        )
        return [unit for k, unit in enumerate(probes) if k * unit[1].seconds < seconds]

    def _best_probes(self, entries: list[LedgerEntry], seconds: float) -> list[tuple[str, Probe]]:
        """Attempts for about this long, each on the case whose priority is highest at that point."""
        queue = [
            (-e.effort.priority(0), k, e.effort.attempts, 0.0, e.effort)
            for k, e in enumerate(entries)
            if e.effort
        ]
        heapq.heapify(queue)
        self._detail = f"{len(queue)} cases in the running"
        if queue:
            leader = entries[queue[0][1]]
            self._detail += f", led by {leader.command} ({duration_text(leader.forecast or inf)})"
        probes: list[tuple[str, Probe]] = []
        while queue and (seconds > 0 or len(probes) < 2):
            _, k, first, pending, effort = heapq.heappop(queue)
            unit = Probe(self._climbs[entries[k].name], self._options.salt, self._memory, first)
            probes.append((entries[k].name, unit))
            seconds, pending = seconds - unit.seconds, pending + unit.seconds
            heapq.heappush(queue, (-effort.priority(pending), k, unit.numbers.stop, pending, effort))
        return probes


def _join_seconds(entry: LedgerEntry) -> float:
    return (entry.forecast or inf) + entry.seconds


def _revised(entry: LedgerEntry, case: ClimbCase, findings: Findings) -> LedgerEntry:
    effort = (entry.effort or Effort(0.0))._replace(model=findings.model)
    for outcome in findings.outcomes:
        effort = effort.after(outcome)
        if outcome.blocks:
            entry = replace(entry, status="found", family=case.family(outcome.blocks))
        elif outcome.covered:
            entry = replace(entry, status="exhausted" if outcome.arrived else "ruled out")
    return replace(
        entry,
        effort=effort,
        forecast=float(f"{1 / max(effort.rate, 1e-300):.2g}"),
        expected_classes=float(f"{findings.expected_classes:.3g}"),
        seconds=round(entry.seconds + findings.seconds + 0.0005, 3),
    )
