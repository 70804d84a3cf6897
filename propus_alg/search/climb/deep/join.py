"""A deep join that has its shape: filling its pools, and matching its slices."""

from collections.abc import Iterator
from math import ceil

import numpy as np

from ...patterns.atoms import Array
from ...running.odds import Outcome
from ..tables import aligned_zeros
from . import tuning
from .crew import Phase
from .pools import DeepPool, filling_seconds
from .sizing import Prospect, Sizer
from .tables import CHUNK_BITS, LANES, Members, Side, Stream, Table
from .yields import Load, Repeats, best_length

TABLE_BYTES = 48  # at most, for each sum that a table has room for
MOST_HITS = 64  # of a slice
_NOTHING = Members(*np.zeros((3, 1), np.uint32))  # the first pool of a side of one list


class DeepJoin:
    def __init__(self, sizer: Sizer, prospect: Prospect, room: int, seed: list[int]) -> None:
        self._sizer, self.prospect, self._room = sizer, prospect, room
        self._cut, self._frame, self._random = prospect.cut, sizer.frame, np.random.default_rng(seed)
        self.memory, self.forecast, self._starts = prospect.memory, prospect.seconds, [0]
        shape = prospect.shape
        self._rungs = sizer.rungs(shape.heights, shape.folded)
        samples = sizer.by_side([rung.sample for rung in self._rungs])
        self._points = self._frame.points(samples, tuning.MOST_POINTS, shape.exact)[-1]
        self._weights = self._choose_weights()
        items = [count for count, side in zip(shape.items, sizer.sides, strict=True) for _ in side]
        self.pools = [
            DeepPool(*parts, self._weights, self._cut.bits)
            for parts in zip(sizer.lifts_for(shape.folded), self._rungs, shape.sizes, items, strict=True)
        ]
        self._goals = (self._weights.astype(np.int64) @ sizer.target % 2**32).tolist()
        self._chances: dict[int, float] = {}

    def _choose_weights(self) -> Array:
        """Of each count in the code, the key and the tag. The points should have different codes."""
        cut, exact = self._cut, self._frame.free[: self._points.shape[1]]
        weights = self._random.integers(1 << 32, size=(3, len(self._sizer.target)))
        tries = self._random.integers(1 << cut.exact, size=(tuning.WEIGHTS, len(exact)))
        codes = [np.unique(self._points @ low % 2**cut.exact, return_index=True)[1] for low in tries]
        best = int(np.argmax([len(distinct) for distinct in codes]))
        self._points = self._points[np.sort(codes[best])]
        self._codes = self._points @ tries[best] % 2**cut.exact
        weights[0] <<= cut.exact
        weights[0, exact] += tries[best]
        weights[2] <<= CHUNK_BITS
        return weights.astype(np.uint32)

    @property
    def filled(self) -> float:
        """The share of the work on the pools that is done."""
        seconds = [filling_seconds(p.lifts, r, p.room) for p, r in zip(self.pools, self._rungs, strict=True)]
        return float(np.average([pool.filled for pool in self.pools], weights=seconds))

    def filling(self, piece: int, before: float, horizon: float, stop: Array) -> Iterator[Phase]:
        """Make the pools, and then choose the slices. The seconds ``before`` were spent on the margins."""
        samples, sizes, in_buckets = {}, {}, self._sizer.in_buckets
        places = range(len(self.pools))
        for k in [*in_buckets, *(k for k in places if k not in in_buckets)]:
            pool = self.pools[k]
            yield from pool.filling(piece, stop)
            samples[k], sizes[k] = pool.sample(self._random), pool.item_sizes()
            yield from pool.into_buckets() if k in in_buckets else ()
        by_side = self._sizer.by_side
        self._samples, pools = by_side([samples[k] for k in places]), by_side(self.pools)
        first, second = (Side(side[0].members if side[1:] else _NOTHING, side[-1].buckets) for side in pools)
        pairs = [np.prod(side, axis=0, dtype=float).sum() for side in by_side([sizes[k] for k in places])]
        self._sides = first, second
        self._load = Load(
            np.array(pairs), [len(side.first.keys) for side in self._sides], self.prospect.shape.items
        )
        self._schedule(before + self.prospect.filling, horizon)

    def _schedule(self, before: float, horizon: float) -> None:
        """Put the points in the order of their yields, and deal their slices out in pieces."""
        shares, each = self._frame.shares(self._samples, self._points), 1 << self._cut.hashed
        seconds, tuples = self._load.course(self._cut, shares, self._room)
        order = np.argsort(-tuples / seconds, kind="stable")
        self._points, self._codes, self._shares = self._points[order], self._codes[order], shares[:, order]
        chances = [self._chance((1 << rank) - 1) for rank in range(len(order).bit_length())]
        due = tuples[order] * np.repeat(chances, 1 << np.arange(len(chances)))[: len(order)]
        self._times = self._sizer.repeats(self.prospect.shape)
        total = self._load.pairs.prod() * self._frame.chance(self._samples, self._points[0, :0])
        repeats = Repeats(self._times, max(total, each * due.sum()))
        self._covered = np.append(0, np.cumsum(each * due)) / max(repeats.total, 1e-300)
        horizon = max(horizon, 2 * before)
        self.forecast, length = best_length(before, each * seconds[order], each * due, repeats, horizon)
        ends = np.linspace(0, length, ceil(length / tuning.PIECE) + 1)
        slices = np.interp(
            ends, np.append(0, np.cumsum(each * seconds[order])), each * np.arange(len(order) + 1)
        )
        self._starts = np.unique(np.ceil(slices - 1e-6)).astype(int).tolist()

    @property
    def pieces(self) -> int:
        return len(self._starts) - 1

    def _chance(self, point: int) -> float:
        """It changes slowly from point to point, so one measurement serves for ranks within a factor of 2."""
        if (rank := (point + 1).bit_length()) not in self._chances:
            alike = self._points[(1 << rank - 1) - 1 : (1 << rank) - 1]
            chosen = alike[:: -(-len(alike) // tuning.MEASUREMENTS)]
            self._chances[rank] = float(np.mean([self._frame.chance(self._samples, one) for one in chosen]))
        return self._chances[rank]

    def _unseen(self, number: int) -> float:
        """The share of the families in this slice that no earlier one has."""
        covered = np.interp(number / 2**self._cut.hashed, np.arange(len(self._covered)), self._covered)
        return float(max(0, 1 - covered) ** (self._times - 1))

    def search(self, piece: int, stop: Array) -> Outcome:
        """The slices of a piece, up to the first with a family."""
        outcome = Outcome(None, measured=True)
        for blocks, seconds, chance in self.slices(piece, stop):
            outcome = outcome._replace(seconds=outcome.seconds + seconds, chance=outcome.chance + chance)
            if blocks:
                return outcome._replace(blocks=blocks[0])
        return outcome

    def slices(self, piece: int, stop: Array) -> Iterator[tuple[list[list[Array]], float, float]]:
        """For each slice of a piece: the blocks of its families, its seconds, and how many were due."""
        from .kernels.match import BATCH, index_sums, list_sums, stream_past

        cut, room, numbers = self._cut, self._room, range(*self._starts[piece : piece + 2])
        fullest = self._load.pairs[0] * cut.held(self._shares[0]).max()
        room, mask = int(min(room, 4 * fullest + 1024)), (1 << cut.bits) - 1
        words = 1 << (room - 1).bit_length()
        whole = Table(
            *(np.empty(*kind) for kind in ((room, "u4"), (room, "i8"), (words, "u4"), (2 * words, "i8")))
        )
        length, hits = BATCH + 4 * LANES, np.empty((MOST_HITS, 2), np.int64)
        stream = Stream(*(aligned_zeros((length,), kind) for kind in ("u4", "i4", "i8", "u4", "i4")))
        for number in numbers:
            if stop[0]:
                return
            point, hashed = divmod(number, 1 << cut.hashed)
            code = int(self._codes[point]) + (hashed << cut.exact)
            tabled = list_sums(self._sides[0], code, mask, whole)
            words = 1 << max(1, int(tabled / tuning.KEYS_IN_A_WORD).bit_length())
            table = whole._replace(filter=whole.filter[:words], slots=whole.slots[: 2 << tabled.bit_length()])
            table.filter[:], table.slots[:] = 0, 0
            index_sums(table, tabled)
            goals = self._goals[0] - code, mask, self._goals[1], self._goals[2] >> CHUNK_BITS
            found, streamed = (
                stream_past(self._sides, *goals, table, stream, hits, stop) if tabled else (0, 0)
            )
            shares = self._shares[:, point]
            tuples = tabled * streamed * np.prod(shares / cut.held(shares)) / 2**cut.hashed
            families = [blocks for hit in hits[:found] if (blocks := self._family(hit))]
            seconds = float(self._load.seconds(cut, np.array(tabled), np.array(streamed)))
            yield families, seconds, float(tuples * self._chance(point)) * self._unseen(number)

    def _family(self, hit: Array) -> list[Array] | None:
        """The blocks of a hit in the order of the lists, unless 48 bits have agreed by accident."""
        blocks, counts = {}, -self._sizer.target
        sides = zip(hit.view(np.uint64).tolist(), self._sizer.by_side(self.pools), strict=True)
        for (places, pools), lists in zip(sides, self._sizer.lists, strict=True):
            for place, pool, index in zip(divmod(places, 1 << 32)[-len(pools) :], pools, lists, strict=True):
                if (recovered := pool.recover(place)) is None:
                    return None
                blocks[index], counts = recovered[0], counts + recovered[1]
        return None if counts.any() else [blocks[index] for index in sorted(blocks)]
