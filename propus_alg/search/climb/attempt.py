"""One attempt: climb the chain with a given amount of work for each stage.

Each stage draws batches of rungs from the one before it, as it needs them, and takes the best first.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from ..spaces.tables import Array
from . import costs
from .chance import expected_hits, is_obstructed
from .quotients import BLOCKS, TRIVIAL
from .signs import SignStage
from .stages import Candidate, Solved, Stage

MOST_RUNGS = 1 << 15  # in a batch
JITTER = 0.25  # bits, so that attempts do not all take the same rungs
CHOOSING = 0.06  # the share of its budget that a stage spends on rungs to choose from
MEASURED_RUN = 2e7


class Outcome(NamedTuple):
    blocks: list[Array] | None  # the zeros and ones of A, B and D
    arrived: bool  # whether it came to the last stage
    covered: bool  # whether it went through the whole space
    work: float
    chance: float  # the number of families that the last stage should have found


class Rungs(NamedTuple):
    rows: list[Array]  # for each block
    scores: Array  # log₂ of the odds of these images, weighted by block


@dataclass
class Attempt:
    stages: list[Stage]
    sizes: Array  # a row for each size triple
    budget: float
    largest_run: float
    random: np.random.Generator
    stop: Array
    measuring: bool

    def __post_init__(self) -> None:
        self._left = [self.budget] * len(self.stages)
        self._whole = True  # until a rung or a hit is passed over
        self._arrived = False
        self._worth = np.array(self.stages[-1].step.outlook.worth(self.stages[-1].run_work(self.budget)))
        self._state = self.random.integers(2**62, size=1)  # the kernels' generator

    def climb(self) -> Outcome:
        last = self.stages[-1]
        blocks, chance = self._solve_for_signs(last) if isinstance(last, SignStage) else self._join(last)
        covered = self._whole and blocks is None and not self.stop[0]
        work = float(sum(self.budget - left for left in self._left))
        return Outcome(blocks, self._arrived, covered, work, chance)

    def rules_out(self) -> bool:
        """Whether it proves that its stages, which stop short of the whole group, have no solution."""
        runs = self._runs(len(self.stages) - 1, costs.RUN, room=4)
        return not any(solved.hits for _, solved in runs) and self._whole and not self.stop[0]

    def _solve_for_signs(self, last: SignStage) -> tuple[list[Array] | None, float]:
        chance = 0.0
        for rungs in self._batches(len(self.stages) - 1):
            best_first = np.argsort(-rungs.scores, kind="stable")
            signed = last.solve([rows[best_first] for rows in rungs.rows], self._left[-1], self.stop)
            self._left[-1] -= signed.work
            self._arrived, self._whole, chance = True, self._whole and signed.whole, chance + signed.chance
            if signed.blocks or not signed.whole:
                return signed.blocks, chance
        return None, chance

    def _join(self, last: Stage) -> tuple[list[Array] | None, float]:
        chance, measured = 0.0, 0
        runs = self._runs(len(self.stages) - 1, last.run_work(self.budget), room=4)
        for count, (_, solved) in enumerate(runs, 1):
            # Measuring takes longer than a small run, so each measured one stands for those since the last.
            if self.measuring and (solved.work > MEASURED_RUN or count > 1.5 * measured):
                chance += (count - measured) * expected_hits(last, solved, self.random)
                measured = count
            if solved.hits:
                return last.blocks(solved), chance
        return None, chance

    def _batches(self, k: int) -> Iterator[Rungs]:
        """The rungs for stage k. The first batch has as many as it can use, and some more to choose from."""
        if k == 0:
            quotients = self.stages[0].quotients
            odds = [quotients.entries(TRIVIAL, block).odds[0, self.sizes[:, block]] for block in BLOCKS]
            rows = [self.sizes[:, [block]].astype(np.int16) for block in BLOCKS]
            yield Rungs(rows, self._worth @ np.log2(odds) + self.random.gumbel(size=len(self.sizes)))
            return
        stage, budget = self.stages[k - 1], self.budget
        wanted = min(MOST_RUNGS / 2, 4 + budget / self.stages[k].run_work(budget))
        room = int(min(MOST_RUNGS, max(2 * wanted, 32 + budget / 100 / costs.HIT)))
        # Runs start small, unless the model says that small ones will not bring the rungs wanted.
        most, best_run = stage.run_work(budget / 2), stage.step.outlook.best_run
        work = min(best_run(0, most, room / 2)[1], max(budget / 64, best_run(0, most, wanted / 2)[1]))
        # A batch goes on when it is full, or enough and well chosen, or long overdue.
        found: list[tuple[Candidate, Solved]] = []
        count, due = 0, CHOOSING * budget
        for candidate, solved in self._runs(k - 1, work, room):
            found += [(candidate, solved)] * bool(solved.hits)
            count += solved.hits
            spent = budget - self._left[k - 1]
            if count >= 4 * room or (count >= wanted and spent >= due) or (count and spent >= 4 * due):
                yield self._gathered(stage, found)
                found, count, due = [], 0, spent + CHOOSING * budget
        if found:
            yield self._gathered(stage, found)

    def _gathered(self, stage: Stage, found: list[tuple[Candidate, Solved]]) -> Rungs:
        counts = [solved.hits for _, solved in found]
        images = [np.concatenate([solved.images[block] for _, solved in found]) for block in BLOCKS]
        below = [np.repeat([candidate.rung[block] for candidate, _ in found], counts, 0) for block in BLOCKS]
        inherited = np.repeat([candidate.score for candidate, _ in found], counts)
        scores = inherited + self._worth @ stage.log_odds(images)
        rows = [np.hstack(pair) for pair in zip(below, images, strict=True)]
        return Rungs(rows, self._jittered(scores))

    def _jittered(self, scores: Array) -> Array:
        return scores + JITTER * self.random.gumbel(size=len(scores))

    def _runs(self, k: int, work: float, room: int) -> Iterator[tuple[Candidate, Solved]]:
        """Run stage k on each rung, and again with more work on those that it left unfinished."""
        stage, candidates = self.stages[k], self._candidates(k)
        shared: dict[bytes, tuple[Solved, float]] = {}
        while True:
            unfinished: list[Candidate] = []
            for candidate in candidates:
                if self._left[k] < min(work, self.budget) / 2 or self.stop[0]:
                    self._whole = False
                    return
                if self._is_screened_out(k, candidate, work):
                    continue
                # Rungs that differ only outside this quotient have the same hits. Use dear ones again.
                key = b"".join(margins.tobytes() for margins in candidate.margins)
                solved, credit = shared.get(key, (None, 0.0))
                if solved is None or credit <= 0 or self._whole or stage.last:
                    solved = self._run(k, candidate, work, room)
                    credit = inf if solved.whole and not solved.hits else solved.work * bool(solved.hits)
                    unfinished += [candidate] * (not solved.whole and len(unfinished) < 64)
                self._left[k] -= costs.REUSE
                if not stage.last:
                    shared[key] = solved._replace(pools=[]), credit - 10 * costs.REUSE * solved.hits
                    solved = shared[key][0]
                    if not solved.whole and 16 * solved.hits < room:
                        work = max(work, min(1.5 * work, stage.run_work(self.budget / 2)))
                yield candidate, solved
            if not unfinished:
                return
            candidates, work, shared = iter(unfinished), min(4 * work, max(work, self._left[k])), {}

    def _is_screened_out(self, k: int, candidate: Candidate, work: float) -> bool:
        """Without a twist, B drops out modulo 2, and most margins then leave a congruence unsolvable."""
        stage = self.stages[k]
        if self._whole or not stage.last or stage.quotients.setting.twisted or work < 3 * costs.SCREENING:
            return False
        self._left[k] -= costs.SCREENING
        return is_obstructed(stage, candidate.margins, self._state)

    def _run(self, k: int, candidate: Candidate, work: float, room: int) -> Solved:
        stage = self.stages[k]
        # List everything if that costs little more, or if a proof is still within reach.
        share = self._left[k] / max(candidate.remaining, 2 if stage.last else 4) if self._whole else 0
        listing = min(max(share, 1.5 * work), self.largest_run)
        proving = costs.listing_all(candidate.lifts) <= listing
        if proving and not stage.last:
            room = int(min(MOST_RUNGS, max(room, listing / 4 / costs.HIT)))
        work = listing if proving else min(work, self.largest_run)
        solved = stage.run(candidate, work, room, proving, self._state, self.stop)
        self._left[k] -= solved.work
        self._whole &= solved.whole
        return solved

    def _candidates(self, k: int) -> Iterator[Candidate]:
        """The rungs for stage k, best first. Their lifts are estimated a few at a time."""
        stage = self.stages[k]
        for rungs in self._batches(k):
            self._arrived |= stage.last
            few = int(self.budget / (8 if stage.last else 128) / stage.weighing) + 4
            order, remaining = np.argsort(-rungs.scores, kind="stable"), len(rungs.scores)
            for chosen in (order[first : first + few] for first in range(0, len(order), few)):
                if self._left[k] <= 0 or self.stop[0]:
                    self._whole = False
                    return
                rows = [block_rows[chosen] for block_rows in rungs.rows]
                margins = stage.margins(rows)
                counts, odds, work = stage.weigh(margins, self._state)
                self._left[k] -= work
                possible, lifts = odds.min(axis=0) > 0, np.log2(np.maximum(counts, 1))
                # A new image has the odds of these margins in it, so they must not count twice.
                scores = rungs.scores[chosen] - self._worth @ np.log2(np.where(odds > 0, odds, 1))
                merit = self._jittered(self._worth @ lifts) if stage.last else rungs.scores[chosen]
                for i in np.argsort(np.where(possible, -merit, inf), kind="stable").tolist():
                    if possible[i] or self._whole:  # draws that all fail prove nothing
                        rung, wanted = [row[i] for row in rows], [row[i] for row in margins]
                        yield Candidate(rung, wanted, tuple(lifts[:, i].tolist()), scores[i], remaining)
                    remaining -= 1
