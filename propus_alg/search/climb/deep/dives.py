"""A dive: one deep join from its margins to its last slice. The fields of :class:`Dive` decide all of it.

So the threads of a process share one, and each process of a cluster makes its own from those few numbers.
"""

import threading
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from math import inf, log2
from typing import NamedTuple

import numpy as np

from ...patterns.atoms import Array
from ...patterns.pattern import Pattern
from ...running.odds import Outcome
from ..plans import plan_of
from ..stages import Candidate, Stage
from ..tuning import BYTES_PER_WORK, LONGEST_RUN, SECONDS_PER_WORK, SMALL_SPACE
from . import tuning
from .companions import companions
from .counts import Counts
from .crew import Crew, Phase
from .join import TABLE_BYTES, DeepJoin
from .margins import Item, Scout, mark_of, sides_for
from .sizing import Prospect, Sizer
from .tables import PLACE_BITS
from .walks import Lifts

Name = tuple[int, ...]  # of a task, from which it takes its seed
SideItems = list[list[Item]]  # for each set of margins, an item for each list of the side


class Dive(NamedTuple):
    pattern: Pattern
    salt: int
    number: int
    seconds: float  # that it may take on one core
    memory: int
    rival: float  # the seconds for a family that it has to beat
    used: tuple[int, ...] = ()  # the marks of the margins that earlier dives had


class Draft(NamedTuple):
    prospect: Prospect
    sizer: Sizer
    stages: list[Stage]
    reference: Candidate
    items: list[SideItems]


def _in_turns(places: threading.Semaphore, tasks: Iterable[Callable[[], object]]) -> Phase:
    def in_turn(task: Callable[[], object]) -> None:
        with places:
            task()

    return [partial(in_turn, task) for task in tasks]


class Diver:
    """Makes a dive ready, with the help of every thread that asks for it."""

    def __init__(self, dive: Dive, stop: Array) -> None:
        self._dive, self._stop, scratch = dive, stop, dive.memory * tuning.SCRATCH_SHARE
        # No size depends on the threads. With little memory, those take turns.
        self._room = 1 << int(log2(min(tuning.MOST_TABLED, scratch / 2 / TABLE_BYTES)))
        self._tables = threading.Semaphore(int(scratch / self._room / TABLE_BYTES))
        self._largest_run = min(LONGEST_RUN, dive.memory / 4 / BYTES_PER_WORK)
        self._runs = threading.Semaphore(int(dive.memory / 2 / BYTES_PER_WORK / self._largest_run))
        self._pool_bytes = dive.memory - scratch
        self._most = min(self._pool_bytes / 12, dive.seconds / tuning.FIRST_MEMBER)  # members of a pool
        self._counts: dict[tuple[Stage, int], Counts] = {}
        self._best: tuple[float, Name, Draft] | None = None
        self._spent: dict[Name, float] = {}
        self._lock = threading.Lock()
        self.join: DeepJoin | None = None
        self.mark = 0  # of the join's margins
        self.crew = Crew(self._phases(), stop)

    def _phases(self) -> Iterator[Phase]:
        """The outline: choose a chain, then its margins, then more of them, and fill the pools."""
        dive, plan = self._dive, plan_of(self._dive.pattern)
        yield from self._scouting(0, [plan.stages(k) for k in range(len(plan.chains)) if plan.can_dive(k)])
        if self._best and len(stages := self._best[2].stages) > 1:
            yield from self._scouting(1, [stages] * tuning.SCOUTS)
            yield from self._pooling(*self._best[1:])
        if self._best and (best := self._best[2]).prospect.seconds < dive.rival:
            before, self._spent[3,] = self.seconds, best.prospect.filling
            self.mark = mark_of(best.stages, best.reference)
            before += self._repeated_seconds(self.mark)
            self.join = join = DeepJoin(best.sizer, best.prospect, self._room, [dive.salt, dive.number])
            # The next dive could not have much longer pools, if these fill the memory.
            horizon = dive.seconds * tuning.OVERTIME[best.prospect.memory > self._pool_bytes / 2]
            for phase in join.filling(min(self._room, 1 << PLACE_BITS), before, horizon, self._stop):
                yield _in_turns(self._tables, phase)

    @property
    def prospect(self) -> Prospect | None:
        """Of the best margins so far."""
        return self._best[2].prospect if self._best else None

    @property
    def seconds(self) -> float:
        """Nominal ones, before the first slice."""
        return sum(seconds for _, seconds in sorted(self._spent.copy().items()))

    @property
    def repeats(self) -> bool:
        """Whether the join meets again what an earlier dive did."""
        return self._repeated_seconds(self.mark) > 0

    def _repeated_seconds(self, mark: int) -> float:
        """A small space has few margins, and a dive that returns to some must first do again what was done.

        Counting that as a cost makes it go deeper than the earlier ones, and favours the least used margins.
        """
        dive = self._dive
        times = dive.used.count(mark) * (plan_of(dive.pattern).expected_classes < SMALL_SPACE)
        return dive.seconds * tuning.MOST_REPEATED * times / (times + 1)

    def _scout(self, name: Name, stages: list[Stage], share: float) -> Scout:
        seed = [self._dive.salt, self._dive.number, *name]
        return Scout(stages, share * self._dive.seconds, self._largest_run, seed, self._stop)

    def _scouting(self, round_: int, chains: list[list[Stage]]) -> Iterator[Phase]:
        """Margins from each of these chains, and a draft for the best few."""
        found, sizes = dict[int, list[Candidate]](), plan_of(self._dive.pattern).unobstructed_sizes

        def scout(k: int) -> None:
            scout = self._scout((round_, k), chains[k], tuning.SCOUTING[round_] / len(chains))
            found[k], self._spent[round_, k] = (
                scout.references(sizes, self._dive.used),
                scout.spent * SECONDS_PER_WORK,
            )

        def draft(k: int, rank: int) -> None:
            scout, reference = self._scout((round_, k, rank), chains[k], 0), found[k][rank]
            first, second = (
                scout.items(
                    lists, [reference.margins[i] for i in lists], tuple(reference.lifts[i] for i in lists)
                )
                for lists in sides_for(reference.lifts)
            )
            barren = scout.is_barren(reference)
            self._spent[round_, k, rank] = scout.spent * SECONDS_PER_WORK
            if first and second and not barren:
                self._draft((round_, k, rank), chains[k], reference, [[first], [second]])

        yield _in_turns(self._runs, (partial(scout, k) for k in range(len(chains))))
        few = 1 + int(self._dive.seconds / tuning.SECONDS_FOR_A_DRAFT[round_] / max(1, len(chains)))
        ranks = ((k, rank) for k in found for rank in range(min(few, tuning.MOST_DRAFTS, len(found[k]))))
        yield _in_turns(self._runs, (partial(draft, *pair) for pair in ranks))

    def _pooling(self, name: Name, best: Draft) -> Iterator[Phase]:
        """More margins for a side of two lists, if its longer pool could take most of its flat lifts."""
        sides, lifts, items = best.sizer.lists, best.reference.lifts, [side.copy() for side in best.items]
        most = log2(self._most) + tuning.RUNNING_OUT
        pooled = [side for side, lists in enumerate(sides) if len(lists) > 1 and lifts[lists[-1]] < most]

        def gather(side: int) -> None:
            scout = self._scout((2, side), best.stages, tuning.POOLING / len(pooled))
            more = companions(scout, best.reference, sides[side], items[side][0])
            items[side] += islice(more, tuning.MOST_ITEMS - 1)
            self._spent[2, side] = scout.spent * SECONDS_PER_WORK

        yield _in_turns(self._runs, (partial(gather, side) for side in pooled))
        if any(len(side) > 1 for side in items):
            # With the same name it has the same walks, and so the luck that made the best draft win.
            yield [partial(self._draft, name, best.stages, best.reference, items)]

    def _draft(self, name: Name, stages: list[Stage], reference: Candidate, items: list[SideItems]) -> None:
        """Measure what a deep join on these margins would give."""
        dive, last, lists = self._dive, stages[-1], sides_for(reference.lifts)
        seeds = np.random.default_rng([dive.salt, dive.number, *name]).integers(2**62, size=len(last.lifters))
        power = last.powers / sum(lifter.shares for lifter in last.lifters)

        def lifts(index: int, *own: Item) -> Lifts:
            counts = self._counts.setdefault((last, index), Counts(last, index))
            return Lifts(counts, own, power * last.lifters[index].shares, self._most, int(seeds[index]))

        sides = [list(map(lifts, side, *own)) for side, own in zip(lists, items, strict=True)]
        target = last.quotients.equations.counts([int(row[0]) for row in reference.partial])
        sizer = Sizer(lists, sides, target, self._pool_bytes, self._room, dive.seconds)
        # Drafts are compared as if their margins had all taken as long.
        before = dive.seconds * (sum(tuning.SCOUTING) + tuning.POOLING) * (len(stages) > 1)
        prospect = sizer.best(before + self._repeated_seconds(mark_of(stages, reference)), self._stop)
        with self._lock:
            self._spent[name] = self._spent[name] + sizer.seconds
            if prospect and (self._best is None or (prospect.seconds, name) < self._best[:2]):
                self._best = prospect.seconds, name, Draft(prospect, sizer, stages, reference, items)

    def search(self, piece: int, stop: Array) -> Outcome:
        # Another machine may round differently, and so have a few pieces less.
        if not self.crew.help(inf) or (join := self.join) is None or piece >= join.pieces:
            return Outcome(None)
        with self._tables:
            outcome = join.search(piece, stop)
        if outcome.blocks and self._dive.pattern._symmetric == "D":  # the plan has the symmetric block first
            return outcome._replace(blocks=outcome.blocks[::-1])
        return outcome

    def close(self) -> None:
        self.crew.dismiss()
        self.join = None
