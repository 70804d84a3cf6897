"""The targets that wait for their root's fibre to be scanned, within a fixed capacity."""

import numpy as np

from ..spaces.tables import Array
from .tables import RANKS, TARGET

# A target, its rank twice more while roots are counted, and its share of the batches and units under way.
BYTES_PER_TARGET = 40
MOST_ROOTS_AT_ONCE = 1 << 20
_LONGEST_RUN = 1 << 16
_FIRST_ROOM = 1 << 14


def narrowed(low: int, high: int) -> int:
    """The next smaller slice. The steps are fixed, so where a slice ends does not depend on timing."""
    return low + max(1, (high - low) * 3 // 4)


class Pool:
    """The targets whose roots have ranks from ``low`` up to ``high``. When it fills, ``high`` comes down."""

    def __init__(self, capacity: int, low: int = 0, high: int = RANKS) -> None:
        self.capacity, self.low, self.high = capacity, low, high
        self._targets = np.empty(0, TARGET)
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def add(self, targets: Array) -> Array:
        """Take in what belongs to the slice, and return that."""
        from .kernels.pool import keep_below

        targets = targets[: keep_below(targets, self.high)]
        while self._count + len(targets) > self.capacity and not self._all_one_root(targets):
            self.high = narrowed(self.low, self.high)
            self._count = keep_below(self._targets[: self._count], self.high)
            targets = targets[: keep_below(targets, self.high)]
        end = self._count + len(targets)
        if end > len(self._targets):
            # In place, by remapping pages: a copy would need the memory twice. No view outlives a method.
            room = max(end, min(self.capacity, max(len(self._targets) * 5 // 4, _FIRST_ROOM)))
            self._targets.resize(room, refcheck=False)
        self._targets[self._count : end].view(np.uint8)[:] = targets.view(np.uint8)
        self._count = end
        return targets

    def _all_one_root(self, targets: Array) -> bool:
        """A root cannot be divided, so one that is larger than the pool is let in whole."""
        held = self._targets[: self._count]
        pieces = [piece["rank"] for piece in (targets, held) if len(piece)]
        return all(ranks[-1] == pieces[0][0] and (ranks == ranks[0]).all() for ranks in pieces)

    def take_fullest(self, roots: int) -> tuple[Array, Array]:
        """Remove the roots with the most targets, at most so many and a quarter of the capacity's worth.

        Returns their targets, root after root from the fullest down, and the bounds between the roots.
        """
        ranks, counts = self._fullest(min(roots, MOST_ROOTS_AT_ONCE, self.capacity // 32 + 1))
        bounds = np.concatenate([[0], np.cumsum(counts)])
        bounds = bounds[: max(2, np.searchsorted(bounds, self.capacity // 4, "right"))]
        taken = np.empty(bounds[-1], TARGET)
        self._extract(ranks[: len(bounds) - 1], bounds.copy(), taken)
        return taken, bounds

    def discard(self, ranks: Array) -> None:
        self._extract(np.unique(ranks).astype(np.int64), np.empty(0, np.int64), np.empty(0, TARGET))

    def _fullest(self, roots: int) -> tuple[Array, Array]:
        from .kernels.pool import long_runs, sort_ranks, tally_runs

        spare, ranks = np.empty((2, self._count), np.uint32)
        sort_ranks(self._targets[: self._count], np.zeros((3, 2048), np.int64), spare, ranks)
        histogram = np.zeros(min(len(ranks), _LONGEST_RUN) + 1, np.int64)
        tally_runs(ranks, histogram)
        at_least = np.cumsum(histogram[::-1])[::-1]
        roots = min(roots, int(at_least[1]))
        shortest = int(np.flatnonzero(at_least >= roots)[-1])
        ties = roots - int(at_least[shortest] - histogram[shortest])
        runs = np.empty((roots, 2), np.int64)
        long_runs(ranks, shortest, ties, len(ranks) if shortest == len(histogram) - 1 else shortest, runs)
        order = np.argsort(-np.minimum(runs[:, 1], _LONGEST_RUN), kind="stable")
        return runs[order, 0], runs[order, 1]

    def _extract(self, ranks: Array, places: Array, out: Array) -> None:
        from .kernels.pool import EMPTY, extract

        # Mostly empty while it fits the cache, so that a miss is a branch the processor foresees.
        slots = np.full(1 << max(min(32 * len(ranks), 1 << 17), 2 * len(ranks)).bit_length(), EMPTY, np.int32)
        self._count = extract(self._targets[: self._count], ranks, places, slots, out)
