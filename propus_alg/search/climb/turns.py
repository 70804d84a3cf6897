"""The course of a search: attempts first, and then ever larger dives for as long as those do better."""

from dataclasses import dataclass, field
from itertools import repeat
from math import inf
from uuid import uuid4

from ..patterns.pattern import Pattern
from ..running.engine import Unit
from ..running.odds import Effort, Outcome, promise_text
from ..running.options import size_text
from ..running.run import Run
from .deep import tuning
from .deep.dives import Dive
from .deep.errands import Errand, Readiness, forget, help_prepare, search_piece
from .deep.forecast import deep_forecast, is_worth_diving
from .plans import plan_of
from .series import attempt_seconds, climb


@dataclass
class Position:
    attempts: int = 0  # on all the rivals together
    efforts: list[list[float]] = field(default_factory=list)
    next_dive: int = tuning.ATTEMPTS_FIRST  # comes after this many attempts on each
    dives: int = 0
    dive_seconds: float = field(default_factory=lambda: tuning.FIRST_SECONDS)
    growing: bool = True
    pace: float = 0.0  # the seconds for a family in the last dive, if there was one
    marks: list[int] = field(default_factory=list)  # of the margins of the latest dives
    due: float = 0.0  # families that all the dives should have found
    dived: float = 0.0  # seconds of those that have ended
    # Of the dive under way: the memory that decides its pools, and how far it has come.
    memory: int = 0
    pieces: int = 0
    spent: float = 0.0
    due_before: float = 0.0

    def mean_pace(self, preparing: float) -> float:
        """The seconds for a family in all dives, with their margins and pools. One may have been lucky."""
        return (self.dived + preparing + self.spent) / self.due if self.due else inf


class Turns:
    """The cases to come that have the same multipliers take turns with this one, since it may never end."""

    def __init__(self, run: Run) -> None:
        self._run, self._at, self._empty = run, run.position(Position()), set[Pattern]()
        self._rivals = [c for c in run.cases[run.finished_cases :] if c.multipliers == run.case.multipliers]
        self._efforts = [Effort._make(saved) for saved in self._at.efforts]
        for rival in self._rivals[len(self._efforts) :]:
            self._efforts.append(Effort(1 / plan_of(rival).seconds))
            run.poll()  # there may be hundreds

    def search(self) -> None:
        """Returns only if an attempt proves that the case has no family. A dive proves nothing."""
        name = uuid4().hex
        try:
            while not self._attempts_prove_it_empty():
                self._dive(name)
        finally:
            forget(name)

    def _best(self) -> tuple[Pattern, Effort]:
        open_cases = (
            pair for pair in zip(self._rivals, self._efforts, strict=True) if pair[0] not in self._empty
        )
        return min(open_cases, key=lambda pair: pair[1].forecast)

    def _note(self, case: Pattern, outcome: Outcome) -> None:
        if outcome.blocks is not None:
            self._run.record_family(case._family(outcome.blocks))

    def _attempts_prove_it_empty(self) -> bool:
        run, at, rivals = self._run, self._at, self._rivals
        turns = (divmod(turn, len(rivals)) for turn in range(at.attempts, at.next_dive * len(rivals)))
        units = (
            Unit(rivals[k], run.options.salt, number, run.options.data_bytes)
            for number, k in turns
            if rivals[k] not in self._empty
        )
        for unit, outcome in run.map(climb, units):
            self._note(unit.pattern, outcome)
            if outcome.proof and unit.pattern == run.case:
                run.edgeless |= outcome.proof.verdict == "edgeless"
                return True
            self._empty |= {unit.pattern} if outcome.proof else set()
            k = rivals.index(unit.pattern)
            self._efforts[k] = self._efforts[k].after(outcome, attempt_seconds(unit.number))
            at.attempts, at.efforts = unit.number * len(rivals) + k + 1, list(map(list, self._efforts))
            case, effort = self._best()
            plan = plan_of(case)
            effort = effort._replace(gain=plan.seconds / deep_forecast(plan, run.options.data_bytes).seconds)
            promise = promise_text(effort.forecast, effort.measured, plan.expected_classes)
            run.detail = f"attempt {unit.number + 1}; forecast: {promise}"
        return False

    def _more_attempts(self, seconds: float) -> None:
        while seconds > 0:
            seconds -= attempt_seconds(self._at.next_dive) * len(self._rivals)
            self._at.next_dive += 1

    def _dive(self, name: str) -> None:
        run, at, (case, effort) = self._run, self._at, self._best()
        worthwhile = is_worth_diving(plan_of(case), run.options.data_bytes)
        if not (worthwhile and effort.measured and effort.forecast > tuning.FIRST_SECONDS):
            self._more_attempts(max(tuning.FIRST_SECONDS, effort.seconds))
            return
        if not 0 < at.memory <= run.options.data_bytes:  # other pools have other slices
            at.memory, at.pieces, at.spent, at.due_before = run.options.data_bytes, 0, 0.0, at.due
        limits = at.dive_seconds, at.memory, effort.forecast
        dive = Dive(case, run.options.salt, at.dives, *limits, tuple(at.marks))
        ready = self._prepared(Errand(name, dive))
        if ready.repeats:  # only a longer dive meets anything new, however slow it is
            at.pace, at.growing = 0.0, True
        errands = (Errand(name, dive, piece) for piece in range(at.pieces, ready.pieces or 0))
        for errand, outcome in run.map(search_piece, errands):
            self._note(case, outcome)
            at.pieces, at.spent, at.due = (
                errand.piece + 1,
                at.spent + outcome.seconds,
                at.due + outcome.chance,
            )
            pace = at.mean_pace(ready.seconds)
            done = f"{at.pieces / (ready.pieces or 1):.0%} of dive {dive.number + 1}"
            run.detail = f"{done}; a family takes {promise_text(pace, True)}; {at.due:.2g} due so far"
            if at.pace and outcome.seconds > tuning.OUTPACED * pace * outcome.chance > 0:
                break  # the best slices come first, and a new dive would beat the rest
        forget(name)
        at.dived += ready.seconds + at.spent
        self._plan_next_dive(ready, plan_of(case).expected_classes, effort.forecast)

    def _prepared(self, errand: Errand) -> Readiness:
        for _, ready in self._run.map(help_prepare, repeat(errand)):
            step = "choosing margins and pools"
            if ready.filled is not None:
                step = f"filling pools of {size_text(ready.memory)}, {ready.filled:.0%}"
            self._run.detail = f"dive {errand.dive.number + 1}: {step}"
            if ready.pieces is not None:
                break
        return ready

    def _longer_dive_may_pay(self, ready: Readiness) -> bool:
        at = self._at
        if ready.pieces and ready.pieces * tuning.PIECE >= at.dive_seconds:
            return True  # it had slices for all its time, so if it was slower, that was chance
        if ready.memory >= at.memory / 2 and ready.seconds >= 2 * ready.filling + at.spent:
            return False  # pools can be no longer than these, whose margins took most of the time
        # Where lifts run out, a longer dive only spends more on margins. So turn when one is slower.
        return at.growing != (0 < at.pace < ready.forecast)

    def _plan_next_dive(self, ready: Readiness, classes: float, by_attempts: float) -> None:
        at = self._at
        beaten = not ready.pieces and at.mean_pace(0) >= by_attempts  # or else it only had poor margins
        if beaten or at.due > min(tuning.OVERDUE_FAMILIES, tuning.OVERDUE_SHARE * classes):
            self._more_attempts(tuning.ATTEMPTS_BETWEEN * at.dive_seconds)
        if ready.pieces:
            at.growing = self._longer_dive_may_pay(ready)
            at.pace, at.marks = ready.forecast, [*at.marks, ready.mark][-tuning.MOST_MARKED :]
        factor = tuning.GROWTH if at.growing or not ready.pieces else tuning.SHRINKING
        hopeless = ready.pieces and at.due - at.due_before < tuning.HOPELESS
        if hopeless and at.growing and at.dive_seconds < tuning.LEAP_SECONDS:
            factor *= tuning.GROWTH
        at.dive_seconds = max(tuning.FIRST_SECONDS, factor * at.dive_seconds)
        at.dives, at.memory = at.dives + 1, 0
