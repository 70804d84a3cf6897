"""Searching every multiplier group and parameter set of some groups, the best prospects first."""

import shutil
import threading
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import replace
from itertools import count
from math import inf
from pathlib import Path
from typing import Any

from ...algebra import AbelianGroup
from ...support.arguments import integer
from ...support.errors import InputError, LimitError, ProgramError
from ...support.interrupts import deferred_interrupt
from ...support.progress import Progress, notify
from ..driver import run_search
from ..engines import engine_for
from ..rehearsing import prepare
from ..request import Request
from ..result import Classification
from ..running.checkpoint import CASE_PREFIX, LEDGER_FILE, Checkpoint, CheckpointError
from ..running.options import Options, checked_seconds
from ..running.run import Report
from ..spaces.cases import Question, resolve
from ..spaces.space import MAX_CLASSES, MAX_ORBITS, check_order
from .ledger import PAST_A_LIMIT, UNCONFIRMED, Ledger, LedgerEntry, Outcome

SAVE_SECONDS = 2.0
CHECKPOINT_SECONDS = 1.0  # a case expected to be shorter than this is simply run again


def sweep(
    groups: Any,
    *,
    max_orbits: int = MAX_ORBITS,
    without_negation: bool = False,
    case_time_limit: float | None = None,
    **options: Any,
) -> Ledger:
    """Look for a family in each case: a multiplier group, a normalized parameter set, and A or D symmetric.

    The multiplier groups are those of ``G.multiplier_groups()``, which are all of them if G is cyclic.
    Cases run in the order of their chance of a family for each second spent.

    >>> pa.sweep([73, 113], max_orbits=17, without_negation=True).families[0].group
    Z_113

    :param groups: an order or a group, or several.
    :param max_orbits: skip the multiplier groups with more orbits.
    :param without_negation: skip those that contain −1, under which every block is symmetric.
    :param case_time_limit: seconds for each case, while ``time_limit`` is for the whole sweep.
    :param options: those of :func:`find_family` from ``seed`` on. With a ``checkpoint``, the same call
        resumes the unfinished cases, and may have other limits. Ctrl-C returns the ledger so far.
    """
    checked = Options.checked(**options)
    several = isinstance(groups, Iterable) and not isinstance(groups, AbelianGroup | str)
    chosen = list(
        dict.fromkeys(resolve(group, None, None, None)[0] for group in (groups if several else [groups]))
    )
    if not chosen:
        raise InputError("a sweep needs at least one order or group")
    max_orbits = integer(max_orbits, "max_orbits", minimum=1)
    case_seconds = checked_seconds(case_time_limit, "case_time_limit")
    for group in chosen:
        check_order(group.order)
    with ExitStack() as stack:
        checkpoint = None
        if checked.checkpoint is not None:
            search = {
                "sweep": sorted(group.spec for group in chosen),
                "seed": checked.seed,
                "engine": checked.engine,
            }
            checkpoint = stack.enter_context(Checkpoint(checked.checkpoint, search, LEDGER_FILE))
        plan = [
            planned for group in chosen for planned in _plan(group, max_orbits, without_negation, checked)
        ]
        run = _Sweep(sorted(plan, key=lambda planned: planned[0]), checked, checkpoint)
        interrupted = stack.enter_context(deferred_interrupt())
        stack.callback(run.save)
        try:
            with suppress(KeyboardInterrupt):
                run.search(inf if case_seconds is None else case_seconds, interrupted)
        except ProgramError as error:
            error.partial = run.ledger
            raise
        return run.ledger


Planned = tuple[float, Request | None, LedgerEntry]  # seconds for each family expected, the search, its entry


def _plan(
    group: AbelianGroup, max_orbits: int, without_negation: bool, options: Options
) -> Iterator[Planned]:
    for multipliers in group.multiplier_groups():
        entry = LedgerEntry(group.spec, multipliers.spec, int(multipliers.orbit_labels.max()) + 1)
        question = Question(multipliers, None, "either", exhaustive=False)
        engine = engine_for(replace(question, exhaustive=True), options.engine)  # a sweep proves
        cases, reason = [], None
        if without_negation and -1 in multipliers:
            reason = "contains -1"
        elif entry.orbits > max_orbits and max_orbits < MAX_ORBITS:
            reason = f"more than {max_orbits} orbits"
        else:
            try:
                cases = engine.cases(question)
            except LimitError:
                reason = f"{PAST_A_LIMIT}: {MAX_ORBITS} orbits in {MAX_CLASSES} classes"
        if reason:
            yield inf, None, replace(entry, status="skipped", reason=reason)
        elif not cases:
            yield inf, None, replace(entry, status="exhausted", reason="the orbits allow no parameter set")
        for case in cases:
            costs = engine.forecast(case, options)
            expected = float(f"{costs.classes:.3g}")
            details = replace(
                entry, sizes=case.parameters.sizes, symmetric=case.symmetric, expected_classes=expected
            )
            request = Request(group, case.parameters, multipliers.spec, case.symmetric, False, engine, [case])
            yield costs.first_seconds / min(1, costs.classes + 1e-30), request, details


def run_case(request: Request, options: Options, report: Report) -> Classification:
    """Search one case of many. If its checkpoint is damaged, set that aside and start the case again."""
    try:
        return run_search(request, options, report)
    except CheckpointError as error:
        assert options.checkpoint is not None
        names = (options.checkpoint.with_name(f"damaged-{n}-{options.checkpoint.name}") for n in count(1))
        aside = options.checkpoint.rename(next(name for name in names if not name.exists()))
        notify(f"Starting a case again, since {error}. Its files are now in {aside.name}.")
        return run_search(request, options, report)


def _is_a_searchs_no(entry: LedgerEntry) -> bool:
    return entry.status == "exhausted" and entry.sizes is not None


class _Sweep:
    def __init__(self, plan: list[Planned], options: Options, checkpoint: Checkpoint | None) -> None:
        self._options, self._checkpoint = options, checkpoint
        self._requests = {entry.name: request for _, request, entry in plan if request is not None}
        self._entries = {entry.name: entry for _, _, entry in plan}
        # Work once done stays in the ledger, even if the limits are now narrower.
        state = checkpoint.state if checkpoint else {}
        saved = list(map(LedgerEntry.from_dict, state.get("ledger", [])))
        if not state.get("self_checked") and any(map(_is_a_searchs_no, saved)):
            notify(
                "An earlier version of propus_alg wrote this ledger. Its exhausted cases will be run again."
            )
            saved = [replace(e, reason=UNCONFIRMED) if _is_a_searchs_no(e) else e for e in saved]
        self._entries |= {
            entry.name: entry for entry in saved if entry.seconds or entry.status in ("found", "exhausted")
        }
        self._saved_at = time.monotonic()

    @property
    def ledger(self) -> Ledger:
        return Ledger(tuple(self._entries.values()))

    def search(self, case_seconds: float, interrupted: threading.Event) -> None:
        limit = self._options.time_limit
        deadline = time.monotonic() + (inf if limit is None else limit)
        waiting = [name for name in self._requests if self._entries[name].status == "unfinished"]
        waiting += [name for name in self._requests if self._entries[name].reason == UNCONFIRMED]
        with Progress("Sweeping", self._options.progress) as progress:
            for done, name in enumerate(waiting):

                def report(_: float, __: float | None, detail: str, done: int = done) -> None:
                    progress.update(done, len(waiting), detail)

                seconds = min(case_seconds, deadline - time.monotonic())
                if seconds <= 0 or interrupted.is_set():
                    return
                began = time.monotonic()
                prepare(self._requests[name], self._options, report, interrupted)
                deadline += time.monotonic() - began  # compiling does not count
                if not interrupted.is_set():
                    self._search_case(name, seconds, report)

    def _search_case(self, name: str, seconds: float, report: Report) -> None:
        """Run one case and enter it."""
        request, entry = self._requests[name], self._entries[name]
        long = request.engine.forecast(request.cases[0], self._options).seconds > CHECKPOINT_SECONDS
        options = replace(
            self._options, time_limit=seconds, checkpoint=self._directory(name) if long else None
        )
        if long:
            self.save()
        try:
            result = run_case(request, options, report)
        except LimitError as error:
            self._entries[name] = replace(
                entry, status="skipped", reason=f"{PAST_A_LIMIT}: {error}", seconds=0.0
            )
            return
        family = result.families[0] if result.families else None
        status: Outcome = "found" if family else "exhausted" if result.complete else "unfinished"
        spent = result.seconds + (0 if options.checkpoint else entry.seconds)
        if status != "unfinished" or entry.reason != UNCONFIRMED:
            self._entries[name] = replace(
                entry, status=status, family=family, seconds=round(spent, 3), reason=None
            )
        if family or long or time.monotonic() - self._saved_at > SAVE_SECONDS:
            self.save()
        if options.checkpoint is not None and status != "unfinished":
            shutil.rmtree(options.checkpoint)

    def _directory(self, name: str) -> Path | None:
        if self._checkpoint is None:
            return None
        return self._checkpoint.directory / f"{CASE_PREFIX}{name.split()[0]}-{zlib.crc32(name.encode()):08x}"

    def save(self) -> None:
        if self._checkpoint is not None:
            self._checkpoint.save(
                {"ledger": [entry.to_dict() for entry in self._entries.values()], "self_checked": True}
            )
            self._checkpoint.write_families(self.ledger.families)
        self._saved_at = time.monotonic()
