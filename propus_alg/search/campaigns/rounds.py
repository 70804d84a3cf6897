"""A hunt under way: try every case that could give an order, and spend the time where the odds are best.

It goes in rounds. A round is chosen from the ledger as it stands, so threads do not change it.
"""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from math import ceil, inf, log2, prod, sqrt

from ...algebra import CyclicGroup
from ...algebra.units import factorization
from ...support.errors import LimitError
from ..climb.engine import CLIMB, MAX_ATOMS
from ..climb.plans import ClimbCase
from ..driver import workers_for
from ..fibres.join import FIBRES
from ..request import Request
from ..running.forecast import duration_text
from ..running.workers import Workers
from ..spaces.cases import Question
from ..spaces.setting import Setting
from .campaign import Campaign
from .ledger import PAST_A_LIMIT, LedgerEntry
from .odds import Effort
from .probe import PLANNING_SECONDS, Findings, Probe, probe
from .settings import Settings

SHORTEST_ROUND = 0.8  # nominal seconds
ROUND_SHARE = 0.2  # of the work so far
SURVEY_SECONDS = 3.0
RESAMPLING_SECONDS = 3.0  # for each order, before more settings are sampled


def _need(setting: Setting) -> float:
    """Roughly, the bits that the equations take."""
    return int(setting.class_labels.max()) * log2(1.25 * sqrt(setting.group.order))


def _surplus(setting: Setting) -> float:
    return sum(int(labels.max()) for labels in setting.atom_labels) - _need(setting)


def _difficulty(setting: Setting) -> float:
    """A guess from the numbers of orbits alone, which decides what is probed first."""
    in_last_stage = prod(1 - 1 / p for p in factorization(setting.group.order))
    return _need(setting) * (0.2 + in_last_stage) + 4 * max(0, 20 - _surplus(setting))


class Hunt:
    """A ``survey`` probes every case and then ends, whatever it finds."""

    def __init__(self, campaign: Campaign, orders: list[int], survey: bool) -> None:
        self._campaign, self._options, self._orders, self._survey = campaign, campaign.options, orders, survey
        self._settings = {order: Settings(order // 4, self._options.salt) for order in orders}
        self._difficulties: dict[str, float] = {}  # of the cases to climb
        self._joins: dict[str, Request] = {}
        self._detail = "probing the cases"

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
        case = ClimbCase(Setting.checked(CyclicGroup(3)), None)  # every case needs the same kernels
        request = Request(case.setting.group, None, "1", "A", False, CLIMB, [case])
        with workers_for(request, self._options) as workers:
            self._campaign.prepare(request)
            self._memory = self._options.within_machine().data_bytes
            for order in self._open_orders():  # the first orders need not wait for the others to be listed
                self._enter(order)
                self._round(workers, SHORTEST_ROUND, {order})  # nor the later ones for their long attempts
            while self._round(
                workers, max(SHORTEST_ROUND, ROUND_SHARE * self._spent()), set(self._open_orders())
            ):
                orders = [] if self._survey else self._open_orders()
                spent = self._spent() / max(1, len(orders))
                for order in orders:
                    if spent > RESAMPLING_SECONDS * self._settings[order].batches ** 2:
                        self._enter(order)

    def _enter(self, order: int) -> None:
        campaign = self._campaign
        for setting in self._settings[order].batch():
            campaign.poll()
            campaign.report(0, None, f"listing the cases for {order}")
            for entry in self._entries_for(setting):
                campaign.entries.setdefault(entry.name, entry)

    def _spent(self) -> float:
        return sum(entry.effort.seconds for entry in self._campaign.entries.values() if entry.effort)

    def _open_orders(self) -> list[int]:
        found = {entry.order for entry in self._campaign.entries.values() if entry.family}
        return [order for order in self._orders if self._survey or order not in found]

    def _round(self, workers: Workers, seconds: float, orders: set[int]) -> bool:
        """Give out one round of work on these orders. False if there is none left to give."""
        live = [entry for name, entry in self._campaign.entries.items() if self._is_live(name, orders)]
        climbs = [entry for entry in live if entry.name in self._difficulties]
        new = [entry for entry in climbs if entry.effort is None]
        known = [(entry, entry.effort) for entry in climbs if entry.effort]
        if self._survey and not new and self._spent() > SURVEY_SECONDS:
            return False
        # A case that has not been probed might be a good one.
        best = max([0.1 * bool(new), *(effort.priority(0) for _, effort in known)])
        join = min((entry for entry in live if entry.name in self._joins), key=_join_seconds, default=None)
        if join is not None and not self._survey and 1 / _join_seconds(join) >= best:
            self._campaign.search_case(join.name, self._joins[join.name], 1 + 2 * join.seconds)
            return True
        probes = self._first_probes(new, seconds) + self._best_probes(known, seconds / 2 if new else seconds)
        self._run_probes(workers, probes, orders)
        return bool(probes)

    def _run_probes(self, workers: Workers, probes: list[Probe], orders: set[int]) -> None:
        """Probes that an earlier one has made needless are dropped, even if a thread has run them."""
        campaign = self._campaign
        units = (unit for unit in probes if self._is_live(unit.entry.name, orders))
        for unit, findings in workers.map(probe, units, self._poll):
            if self._is_live(name := unit.entry.name, orders):
                campaign.record(entry := _revised(campaign.entries[name], unit, findings))
                if entry.family and not self._survey:
                    orders.remove(4 * entry.family.parameters.n)
                if not orders:
                    return

    def _is_live(self, name: str, orders: set[int]) -> bool:
        entry = self._campaign.entries[name]
        return entry.status == "unfinished" and entry.order in orders

    def _poll(self) -> None:
        campaign = self._campaign
        campaign.poll()
        campaign.extent = campaign.seconds, self._options.time_limit
        campaign.report(0, None, self._detail)

    def _probe(self, entry: LedgerEntry, first: int | None) -> Probe:
        return Probe(entry, self._options.salt, self._memory, first)

    def _first_probes(self, entries: list[LedgerEntry], seconds: float) -> list[Probe]:
        count = ceil(seconds / PLANNING_SECONDS)
        easiest = heapq.nsmallest(count, entries, key=lambda entry: self._difficulties[entry.name])
        return [self._probe(entry, None) for entry in easiest]

    def _best_probes(self, known: list[tuple[LedgerEntry, Effort]], seconds: float) -> list[Probe]:
        """Attempts for about this long, each on the case whose priority is highest at that point."""
        queue = [(-effort.priority(0), k, effort.attempts, 0.0) for k, (_, effort) in enumerate(known)]
        heapq.heapify(queue)
        if queue:
            leader = known[queue[0][1]][0]
            self._detail = (
                f"{len(queue)} cases, led by {leader.command} ({duration_text(leader.forecast or inf)})"
            )
        probes: list[Probe] = []
        while queue and (seconds > 0 or len(probes) < 2):
            _, k, first, pending = heapq.heappop(queue)
            entry, effort = known[k]
            probes.append(unit := self._probe(entry, first))
            seconds, pending = seconds - unit.seconds, pending + unit.seconds
            heapq.heappush(queue, (-effort.priority(pending), k, unit.numbers.stop, pending))
        return probes


def _join_seconds(entry: LedgerEntry) -> float:
    return (entry.forecast or inf) + entry.seconds


def _revised(entry: LedgerEntry, unit: Probe, findings: Findings) -> LedgerEntry:
    effort = (entry.effort or Effort(0.0))._replace(model=findings.model)
    for outcome in findings.outcomes:
        effort = effort.after(outcome)
        if outcome.blocks:
            entry = replace(entry, status="found", family=unit.case().family(outcome.blocks))
        elif outcome.covered:
            entry = replace(entry, status="exhausted" if outcome.arrived else "ruled out")
    return replace(
        entry,
        effort=effort,
        forecast=float(f"{effort.forecast:.2g}"),
        expected_classes=float(f"{findings.expected_classes:.3g}"),
        seconds=round(entry.seconds + findings.seconds + 0.0005, 3),
    )
