"""A stage: from solutions in some quotients to solutions in one more.

A *rung* is a solution of all the stages so far. For each block it is a row that holds the size and then the
image in each stage's quotient.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..spaces.tables import Array, signed
from . import costs
from .chains import Step
from .joins import join
from .pools import Lifter, Pool
from .quotients import BLOCKS, TRIVIAL, Quotient, Quotients, first_members, new_classes


class Candidate(NamedTuple):
    """A rung, ready for a stage."""

    rung: list[Array]
    margins: list[Array]
    lifts: costs.Triple  # log₂ of their number
    score: float
    remaining: int  # rungs of its batch, with this one


class Solved(NamedTuple):
    """What one run found."""

    images: list[Array]  # for each block, a row for each hit, in the order of the entries
    whole: bool  # whether every solution with these margins is there, up to the symmetries
    work: float
    pools: list[Pool]
    joined: list[int]  # how much of each pool was joined

    @property
    def hits(self) -> int:
        return len(self.images[0]) if self.images else 0


class Stage:
    def __init__(self, quotients: Quotients, step: Step, earlier: list[Quotient]) -> None:
        self.quotients, self.step, self._earlier = quotients, step, [TRIVIAL, *earlier]
        self.classes = quotients.members(new_classes(step.quotient, step.below))
        self.last = step.quotient == quotients.whole
        # One difference of each class has a salt. Salting all of them would make every hash even.
        least = np.full(quotients.classes, quotients.group.order)
        np.minimum.at(least, quotients.setting.class_labels, quotients.cosets(step.quotient))
        self._differences = np.unique(least)
        self._salts = np.zeros(quotients.group.order, np.int64)
        self._salts[self._differences] = np.random.default_rng(0).integers(
            -(2**63), 2**63, len(self._differences)
        )
        self.lifters = [
            Lifter(quotients, block, step.quotient, step.below, self.classes, self._salts) for block in BLOCKS
        ]

    @cached_property
    def _projections(self) -> list[Array]:
        """For each block, the matrix that takes a rung to its margins."""
        matrices = []
        for block, lifter in enumerate(self.lifters):
            earlier = [self.quotients.entries(quotient, block) for quotient in self._earlier]
            starts = np.cumsum([0] + [entries.count for entries in earlier])
            pieces = []
            for below, smaller in zip(self.step.below, lifter.smaller, strict=True):
                k = next(k for k, quotient in enumerate(self._earlier) if below & quotient == below)
                slots, loads = earlier[k].loads(smaller)
                pieces.append(np.zeros((starts[-1], smaller.count)))
                pieces[-1][np.arange(starts[k], starts[k + 1]), slots] = loads
            matrices.append(np.hstack(pieces))
        return matrices

    def margins(self, rungs: list[Array]) -> list[Array]:
        return [
            (rows @ projection).astype(np.int64) - lifter.floor
            for rows, projection, lifter in zip(rungs, self._projections, self.lifters, strict=True)
        ]

    @cached_property
    def _symmetries(self) -> list[tuple[Array, Array]]:
        """For each block, its symmetries as permutations of a rung and of the kernels' entries."""
        tables = []
        for block, lifter in enumerate(self.lifters):
            pieces, start = [], 0
            for entries in (self.quotients.entries(quotient, block) for quotient in self._earlier):
                pieces.append(start + entries.of_element[self.quotients.symmetries(block, entries.elements)])
                start += entries.count
            moved = self.quotients.symmetries(block, lifter.entries.elements[lifter.order])
            on_entries = np.argsort(lifter.order)[lifter.entries.of_element[moved]]
            both = np.hstack([*pieces, on_entries]).astype(np.int16)
            both = both[first_members(both @ np.random.default_rng(0).integers(2**40, size=both.shape[1]))]
            tables.append((both[:, :start], both[:, start:]))
        return tables

    def run_work(self, most: float) -> float:
        """The size of run that gives most hits for the work, counting that of its margins."""
        return self.step.outlook.best_run(self.step.margin_work, most, 1e9)[1]

    def log_odds(self, images: list[Array]) -> Array:
        """log₂ of the odds of each image, at [block, hit]."""
        odds = (
            lifter.entries.odds[np.arange(rows.shape[1]), rows]
            for lifter, rows in zip(self.lifters, images, strict=True)
        )
        return np.array([np.log2(rows).sum(axis=1) for rows in odds])

    @cached_property
    def weighing(self) -> float:
        """The most work that ``weigh`` spends on one rung."""
        return costs.DRAWS * costs.DRAWN_VALUE * sum(lifter.margins.odds.size for lifter in self.lifters)

    def weigh(self, margins: list[Array], random: Array) -> tuple[Array, Array, float]:
        """Estimates of the number of lifts and of the odds of the margins, at [block, rung], and the work."""
        estimates, work = np.zeros((2, 3, len(margins[0]))), costs.RUN / 4
        alive = np.arange(len(margins[0]))
        for block in sorted(BLOCKS, key=lambda block: self.step.outlook.lifts[block]):
            lifter = self.lifters[block]
            estimates[:, block, alive] = lifter.weigh(margins[block][alive], random).T
            work += len(alive) * costs.DRAWS * costs.DRAWN_VALUE * lifter.margins.odds.size
            alive = alive[estimates[1, block, alive] > 0]
        return estimates[0], estimates[1], work

    @cached_property
    def _to_counts(self) -> Array:
        """The inverse transform, from the new classes' powers to their part of the difference counts."""
        quotients = self.quotients
        means = quotients.class_means[self.classes][:, quotients.setting.class_labels[self._differences]]
        return means * quotients.class_sizes[self.classes, None] / quotients.order(self.step.quotient)

    def residuals(self, images: list[Array]) -> list[Array]:
        """A row for each image. One row of each block adds up to the error in the difference counts."""
        powers = [lifter.powers(rows) for lifter, rows in zip(self.lifters, images, strict=True)]
        powers[0] -= self.quotients.setting.n
        return [rows @ self._to_counts for rows in powers]

    def _target(self, sizes: list[int]) -> int:
        """The hash of n + λG in the quotient, with λ as it is once the lowest values are subtracted."""
        n, order = self.quotients.setting.n, self.quotients.order(self.step.quotient)
        a, b, d = (
            size - order * lifter.entries.lowest for size, lifter in zip(sizes, self.lifters, strict=True)
        )
        lam = (a * a + 2 * b * b + d * d - n) // order
        return signed(n * int(self._salts[0]) + lam * int(self._salts.sum()))

    def run(
        self, candidate: Candidate, work: float, room: int, proving: bool, random: Array, stop: Array
    ) -> Solved:
        """Lift one rung. If ``proving``, list all the lifts, and miss no hit where the work allows it."""
        rung, margins, lifts = candidate[:3]
        sizes, spent, made = costs.sizes_for(lifts, work), float(costs.RUN), {}
        for block in sorted(BLOCKS, key=lambda block: lifts[block]):
            lifter, keep, pool = self.lifters[block], int(sizes.keep[block]) + 1, None
            if proving or not sizes.floods[block]:
                on_rung, on_entries = self._symmetries[block]
                fixing = on_entries[(rung[block][on_rung] == rung[block]).all(axis=1)]
                pool = lifter.listed(margins[block], fixing, lifts[block], work, stop)
                spent += pool.work
            if pool is None or not pool.whole:  # there were more lifts than the draws let on
                pool = lifter.flooded(margins[block], keep, sizes.floods[block] or work / 8, random, stop)
                spent += pool.work
            if not len(pool.hashes):
                return Solved([], pool.whole, spent - costs.RUN / 2, [], [])
            made[block] = pool
        pools = [made[block] for block in BLOCKS]
        whole = all(pool.whole for pool in pools)
        kept = [len(pool.hashes) for pool in pools]
        exact = whole and costs.exact_join(*sorted(kept)) <= (work if proving else work / 2)
        kept = kept if exact else costs.joinable(kept, 1.4 * costs.JOIN * work)
        hashes = [pool.hashes[:count] for pool, count in zip(pools, kept, strict=True)]
        joined = join(hashes, self._target([int(row[0]) for row in rung]), room, exact, stop)
        images = self._checked(pools, joined.hits) if len(joined.hits) else []
        spent += joined.work + len(joined.hits) * costs.HIT
        return Solved(images, exact and joined.whole, spent, pools, joined.sizes)

    def blocks(self, solved: Solved) -> list[Array]:
        """For the last stage, the zeros and ones of the blocks of the first hit."""
        pairs = zip(solved.images, self.lifters, strict=True)
        return [images[0][lifter.entries.of_element] for images, lifter in pairs]

    def _checked(self, pools: list[Pool], hits: Array) -> list[Array]:
        """The images of the hits, less any whose hashes added up by accident."""
        images = [pool.images(places) for pool, places in zip(pools, hits.T, strict=True)]
        powers = sum(lifter.powers(rows) for lifter, rows in zip(self.lifters, images, strict=True))
        right = (np.abs(powers - self.quotients.setting.n) < 1e-5).all(axis=1)
        return [
            rows[right][:, np.argsort(lifter.order)].astype(np.int16) + lifter.entries.lowest
            for lifter, rows in zip(self.lifters, images, strict=True)
        ]
