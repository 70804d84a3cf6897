"""One attempt: climb the route once with a given amount of work, taking each stage's best rungs on."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from ..spaces.tables import Array
from . import costs
from .chance import expected_hits
from .quotients import BLOCKS
from .stages import Solved, Stage

MOST_RUNGS = 1 << 15
WORTH = np.array([1.0, 0.5, 1.0])  # of a bit of lifts: B has more than a flood can use
JITTER = 0.5  # bits, so that attempts do not all take the same rungs
MEASURED_RUN = 2e7


class Outcome(NamedTuple):
    blocks: list[Array] | None  # the zeros and ones of A, B and D
    stages: int  # how many stages had a hit
    covered: bool  # whether the attempt went through the whole space
    work: float
    chance: float  # the number of families that the last stage should have found


class Rungs(NamedTuple):
    rows: list[Array]  # for each block
    scores: Array  # log₂ of the odds of these images, weighted by block


class Candidate(NamedTuple):
    rung: list[Array]
    margins: list[Array]
    lifts: costs.Triple
    score: float  # of the rung, less the odds of its margins, which each new image includes
    remaining: int  # candidates, with this one


@dataclass
class Attempt:
    stages: list[Stage]
    budget: float  # for each stage
    largest_run: float
    random: np.random.Generator
    stop: Array
    measuring: bool
    work: float = 0.0
    chance: float = 0.0
    whole: bool = True

    def climb(self, sizes: Array) -> Outcome:
        self._state = self.random.integers(2**62, size=1)  # the kernels' generator
        rows = [sizes[:, [block]].astype(np.int16) for block in BLOCKS]
        odds = [self.stages[0].quotients.entries(1, block).odds[0, sizes[:, block]] for block in BLOCKS]
        rungs = Rungs(rows, WORTH @ np.log2(odds) + self.random.gumbel(size=len(sizes)))
        for done, stage in enumerate(self.stages):
            rungs = (
                self._finish(stage, rungs) if stage.last else self._lift(stage, self.stages[done + 1], rungs)
            )
            if not len(rungs.scores):
                return Outcome(None, done, self.whole and not self.stop[0], self.work, self.chance)
        blocks = [
            rows[0][lifter.entries.of_element] for rows, lifter in zip(rungs.rows, stage.lifters, strict=True)
        ]
        return Outcome(blocks, len(self.stages), False, self.work, self.chance)

    def _candidates(self, stage: Stage, rungs: Rungs) -> Iterator[Candidate]:
        """The rungs, best first, until the stage's work is spent. Their lifts are estimated in batches."""
        until = self.work + self.budget
        weighing = costs.DRAWS * costs.DRAWN_VALUE * sum(lifter.margins.odds.size for lifter in stage.lifters)
        batch = int(self.budget / (24 if stage.last else 256) / weighing) + 4
        order, remaining = np.argsort(-rungs.scores, kind="stable"), len(rungs.scores)
        for first in range(0, len(order), batch):
            chosen = order[first : first + batch]
            rows = [block_rows[chosen] for block_rows in rungs.rows]
            margins = stage.margins(rows)
            weighed = np.array(
                [lifter.weigh(m, self._state) for lifter, m in zip(stage.lifters, margins, strict=True)]
            )
            self.work += len(chosen) * weighing + costs.RUN / 4
            possible = weighed[:, :, 0].min(axis=0) > 0
            lifts = np.log2(np.maximum(weighed[:, :, 0], 1))
            scores = rungs.scores[chosen] - WORTH @ np.log2(
                np.where(weighed[:, :, 1] > 0, weighed[:, :, 1], 1)
            )
            merit = (
                WORTH @ lifts + JITTER * self.random.gumbel(size=len(chosen))
                if stage.last
                else rungs.scores[chosen]
            )
            for k in np.argsort(np.where(possible, -merit, inf), kind="stable").tolist():
                if self.work >= until or self.stop[0]:
                    return
                if possible[k] or self.whole:  # draws that all fail prove nothing
                    rung, wanted = [row[k] for row in rows], [row[k] for row in margins]
                    yield Candidate(rung, wanted, tuple(lifts[:, k].tolist()), scores[k], remaining)
                remaining -= 1

    def _run(self, stage: Stage, candidate: Candidate, work: float, room: int) -> Solved:
        work = min(work, self.largest_run)
        solved = stage.run(*candidate[:3], work, room, self.whole, self._state, self.stop)
        self.work += solved.work
        self.whole &= solved.whole
        return solved

    def _lift(self, stage: Stage, following: Stage, rungs: Rungs) -> Rungs:
        """Run a stage until the following one has as many rungs as it can use, and some to choose from."""
        started = self.work
        wanted = min(MOST_RUNGS, 4 + self.budget / following.run_work(self.budget))
        room = int(min(MOST_RUNGS, max(2 * wanted, 32 + self.budget / 100 / costs.HIT)))
        most = stage.run_work(self.budget / 2)
        work = stage.step.outlook.best_run(0, most, room / 2)[1]
        work = min(work, max(self.budget / 64, stage.step.outlook.best_run(0, most, wanted / 2)[1]))
        found: list[tuple[list[Array], list[Array], Array]] = []
        count, finished = 0, False
        for candidate in self._candidates(stage, rungs):
            spare = (started + self.budget - self.work) / candidate.remaining
            solved = self._run(
                stage, candidate, max(work, spare if count < wanted and len(found) > 1 else spare / 16), room
            )
            hits = len(solved.images[0])
            scores = candidate.score + stage.log_odds(solved.images, WORTH) if hits else np.empty(0)
            found.append((candidate.rung, solved.images, scores))
            count += hits
            work = min(most, 2 * work) if 8 * hits < wanted else work
            finished = candidate.remaining == 1
            spent = (self.work - started) / self.budget
            if count >= 4 * room or (count >= wanted and spent > (0.25 if self.whole else 0.06)):
                break
        self.whole &= finished
        found = [entry for entry in found if len(entry[2])]
        if not found:
            return Rungs([], np.empty(0))
        counts = [len(scores) for _, _, scores in found]
        rows = [
            np.hstack(
                [
                    np.repeat([rung[b] for rung, _, _ in found], counts, 0),
                    np.concatenate([images[b] for _, images, _ in found]),
                ]
            )
            for b in BLOCKS
        ]
        scores = np.concatenate([scores for _, _, scores in found])
        return Rungs(rows, scores + JITTER * self.random.gumbel(size=len(scores)))

    def _finish(self, stage: Stage, rungs: Rungs) -> Rungs:
        """Run the last stage until it has a hit, and add up its chances."""
        until, work = self.work + self.budget, stage.run_work(self.budget)
        runs, measured, finished = 0, 0, False
        for candidate in self._candidates(stage, rungs):
            left = until - self.work
            if runs and left < work / 2:
                break
            solved = self._run(stage, candidate, max(work, left / candidate.remaining), 4)
            runs, finished = runs + 1, candidate.remaining == 1
            # Measuring takes longer than a small run, so each measured one stands for those since the last.
            if self.measuring and (solved.work > MEASURED_RUN or runs > 1.5 * measured):
                self.chance += (runs - measured) * expected_hits(stage, solved, self.random)
                measured = runs
            if len(solved.images[0]):
                return Rungs(solved.images, np.zeros(1))
        self.whole &= finished
        return Rungs([], np.empty(0))
