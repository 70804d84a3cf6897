"""Walks among the lifts of one list, and what a short one tells of a pool under each ceiling."""

from collections.abc import Sequence
from functools import cached_property
from math import sqrt
from typing import NamedTuple

import numpy as np

from ...patterns.atoms import Array
from ..tables import aligned
from ..tuning import SECONDS_PER_WORK
from . import tuning
from .counts import Counts
from .margins import Item
from .tables import Chunk, Labelled, Labels, Members

MARKS = 1 << 13  # images that a walk remembers


class Rung(NamedTuple):
    """What the walk finds under one ceiling, for one set of margins. Copies count as members."""

    ceiling: int
    members: float  # for each step
    distinct: float  # that an endless walk would find
    sample: Array  # the new parts of their counts


def distinct_share(copies: Array) -> Array:
    """Of each row. A block with more symmetry has fewer distinct copies, and is often the flattest of all."""
    return np.asarray(1 / (copies == copies[:, :1]).sum(axis=1))


def in_proportion(shares: Array, size: int) -> Array:
    """So many places, each as often as its share asks, to within one."""
    return np.cumsum(shares).searchsorted((np.arange(size) + 0.5) / size * shares.sum())


class Walker:
    """Walks chunks, one after another. Each thread needs its own."""

    def __init__(self, lifts: "Lifts", labels: tuple[Labels, Labelled]) -> None:
        lifter = lifts.counts.lifter
        self._lifts, self._lifter, self._cursor = lifts, lifter, lifter.cursor()
        self._labels, self._labelled = labels[0], Labelled._make(map(aligned, labels[1]))
        self._scratch, self._barred = lifter.scratch(MARKS, 0), np.zeros(lifter.width, np.int32)
        self._here = np.zeros((1, lifter.width), np.uint8)

    def walk(self, item: int, chunk: Chunk, out: Members, with_images: bool) -> tuple[Array, int, int, float]:
        """The images if they are wanted, their number, the steps, and the mean energy walked on."""
        from .kernels.walk import walk

        lifts, lifter = self._lifts, self._lifter
        images = np.empty((with_images * len(out.keys) // lifts.copies, lifter.width), np.uint8)
        tables = (
            lifter.margins,
            lifts.forms,
            lifter.moves,
            self._labels,
            lifts.items[item].margins,
            lifter.ceilings,
        )
        state = self._cursor, self._labelled, self._scratch, self._barred, self._here
        seed = np.random.SeedSequence([lifts.seed, chunk.number]).generate_state(1, np.uint64).view(np.int64)
        count, steps, energy = walk(*tables, chunk, seed, *state, out, images)
        return images[:count], count, steps, energy


class Lifts:
    """The lifts of one list for some sets of margins, its *items*. The first item stands for them all."""

    fold = 1

    def __init__(self, counts: Counts, items: Sequence[Item], centres: Array, most: float, seed: int) -> None:
        """``most`` is the number of members that a pool could have."""
        self.counts, self.items, self.seed, self._most = counts, items, seed, most
        self.forms, images = counts.lifter.aimed_at(centres), np.array([item.image for item in items])
        #: The lifts of each item, over those of the first.
        self.relative = np.exp2([item.lifts - items[0].lifts for item in items])
        old_parts = np.array([counts.of(image) for image in images]) - counts.new_parts(images)
        #: What the margins of the first item contribute to the counts.
        self.old_part, self.turns = old_parts[0], counts.turns_keeping(old_parts)
        self.step_seconds = SECONDS_PER_WORK * counts.lifter.step_work * tuning.STEP
        self.seconds = 0.0  # spent on rungs
        self._rungs: dict[int, Rung | None] = {}

    @property
    def copies(self) -> int:
        """The members that one image gives."""
        return len(self.turns) // self.fold

    @property
    def orders(self) -> Array:
        return self.counts.orders(self.turns)

    def labels(self, weights: Array) -> tuple[Labels, Labelled]:
        return self.counts.labels(weights, self.turns, self.fold)

    def sample(self, images: Array, random: np.random.Generator) -> Array:
        """The new parts of the counts of a random copy of each."""
        turns = random.integers(len(self.turns), size=len(images))
        return np.take_along_axis(self.counts.new_parts(images), self.orders[turns], axis=1)

    @cached_property
    def _pilot(self) -> Walker:
        weights = np.random.default_rng(0).integers(1 << 32, size=(3, len(self.old_part)), dtype=np.uint32)
        return Walker(self, self.labels(weights))

    @cached_property
    def _floor(self) -> float:
        """The energy at which a walk stays if it always goes to the flattest neighbour."""
        chunk = Chunk(0, -1, tuning.PILOT_STEPS, 0, 0)
        return self._pilot.walk(0, chunk, Members.empty(len(self.turns)), False)[3]

    def rung(self, height: int) -> Rung | None:
        """Each has a few times the lifts of the one below. It is ``None`` if the walk finds too few."""
        if height not in self._rungs:
            rise = tuning.RISE ** (height / max(len(self.counts.last.classes), 8))
            self._rungs[height] = self._survey(int(min(2e9, (self._floor + 1) * rise)))
        return self._rungs[height]

    def _survey(self, ceiling: int) -> Rung | None:
        """Two chunks that take a and b of n images have about ab/n in common."""
        copies, wanted = self.copies, tuning.SURVEY * sqrt(self._most / self.copies)
        out, names, images = Members.empty(copies * int(wanted / 8 + 64)), list[Array](), list[Array]()
        steps, taken, common, orbits = 0, 0, 0, list[Array]()
        while taken < wanted and common < tuning.ENOUGH_IN_COMMON and len(names) < tuning.MOST_SURVEYED:
            for number in range(len(names), max(4, 2 * len(names))):
                chunk = Chunk(number, ceiling, tuning.PILOT_STEPS, (1 << 32) - 1, 0)
                some, count, walked, _ = self._pilot.walk(0, chunk, out, True)
                met = out.part(0, count * copies)
                # An image is named by the least of its copies.
                members = (met.codes.astype(np.int64) << 32 | met.keys).reshape(-1, copies)
                named, firsts = np.unique(members.min(axis=1), return_index=True)
                orbits.append(distinct_share(members[firsts]))
                names, images, steps = [*names, named], [*images, some[firsts]], steps + walked
            _, firsts, times = np.unique(np.concatenate(names), return_index=True, return_counts=True)
            taken, common = int(times.sum()), int(times @ (times - 1)) // 2
            if barren := not taken or (taken < tuning.LEAST_YIELD * steps and not common):
                break
        self.seconds += steps * self.step_seconds + taken * tuning.SURVEYED + tuning.RUNG
        if barren:
            return None
        distinct = max((taken**2 - sum(len(some) ** 2 for some in names)) / 2 / (common + 0.5), len(times))
        # The images that were met once stand for those that were not met. The flattest few of a short list
        # can carry most of its worth, so they must have their true share.
        shares = 1 + (times == 1) * (distinct - len(times)) / max(1, np.count_nonzero(times == 1))
        shares *= np.concatenate(orbits)[firsts]
        size = max(tuning.SAMPLE, int(distinct) * (distinct < 4 * tuning.SAMPLE))
        chosen = firsts[in_proportion(shares, size)]
        random = np.random.default_rng([self.seed, ceiling])
        sample = self.sample(np.concatenate(images)[random.permutation(chosen)], random)
        return Rung(ceiling, copies * taken / steps, copies * shares.sum(), sample)


class Folded(Lifts):
    """The same lifts, with one copy from each orbit of the turns that all the lists have.

    Those turns take a family to a family, so a join that covers many slices would find each that many times.
    """

    def __init__(self, whole: Lifts, everyone: list[Lifts]) -> None:
        vars(self).update(vars(whole))
        self._whole, places = whole, {order.tobytes(): k for k, order in enumerate(whole.orders)}
        common = set.intersection(*({order.tobytes() for order in lifts.orders} for lifts in everyone))
        shared = whole.orders[[places[name] for name in common]]
        orbits = sorted(
            {tuple(sorted(places.get(one.tobytes(), -1) for one in order[shared])) for order in whole.orders}
        )
        if sorted(k for orbit in orbits for k in orbit) == list(
            range(len(places))
        ):  # unless there were too many
            self.turns, self.fold = whole.turns[np.ravel(orbits)], len(shared)

    def rung(self, height: int) -> Rung | None:
        rung = self._whole.rung(height)
        return rung and rung._replace(members=rung.members / self.fold, distinct=rung.distinct / self.fold)
