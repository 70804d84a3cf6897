"""A deep pool: filled by chunks of walk, sorted by code, and able to recover the block of a member."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from math import ceil

import numpy as np

from ...patterns.atoms import Array
from . import tuning
from .crew import Phase
from .tables import CHUNK_BITS, LANES, Buckets, Chunk, Members
from .walks import Lifts, Rung, Walker, distinct_share, in_proportion

MOST_CHUNKS, MOST_MEMBERS = 1 << CHUNK_BITS, (1 << 32) - 64
PART_BITS = 9  # with more parts, the heads that a partition writes to would leave the cache

Piece = tuple[int, int, int]  # its first place, its end, and the leading bits that its names share


def filling_seconds(lifts: Lifts, rung: Rung, members: float) -> float:
    steps = members / rung.members
    return steps * lifts.step_seconds + members * (tuning.TAKEN / lifts.copies + tuning.SORTED)


class DeepPool:
    def __init__(self, lifts: Lifts, rung: Rung, size: float, items: int, weights: Array, bits: int) -> None:
        """Room for ``size`` members, shared by the first few items. A code has ``bits`` below the item."""
        self.lifts, self._rung, self._items, self._bits = lifts, rung, items, bits
        self._labels, self._key_weights, copies = lifts.labels(weights), weights[1].astype(int), lifts.copies
        each = min(ceil(size / items / rung.members / tuning.CHUNK_STEPS), MOST_CHUNKS // items)
        self._chunks, self._each = each * items, copies * max(1, int(size / items / each / copies))
        self.room = self.size = self._chunks * self._each
        self._walked, self._sorted = np.zeros(self._chunks, bool), list[int]()
        self._steps = int(tuning.OVERDUE * self._each / rung.members) + 64

    @property
    def filled(self) -> float:
        """The share of the work that is done."""
        sorting = self.room * tuning.SORTED / filling_seconds(self.lifts, self._rung, self.room)
        return float((1 - sorting) * self._walked.mean() + sorting * sum(self._sorted) / self.room)

    def _walk(self, walker: Walker, number: int, out: Members, with_images: bool) -> Array:
        item = number % self._items
        chunk = Chunk(number, self._rung.ceiling, self._steps, (1 << self._bits) - 1, item << self._bits)
        images, count, *_ = walker.walk(item, chunk, out, with_images)
        # The rest repeat the first member, and go with the other repeats.
        for column, nothing in zip(out, (chunk.high, 0, number), strict=True):
            column[count * self.lifts.copies :] = column[0] if count else nothing
        return images

    def filling(self, piece: int, stop: Array) -> Iterator[Phase]:
        """Sorting takes ``piece`` members at a time."""
        self._columns = Members.empty(self.room + LANES)
        batch = max(1, int(tuning.TASK / filling_seconds(self.lifts, self._rung, self._each)))
        numbers = range(self._chunks)
        yield [partial(self._fill, numbers[k : k + batch]) for k in numbers[::batch]]
        self._kept: dict[int, int] = {}
        pieces = [(0, self.room, 32 - self._bits - (self._items - 1).bit_length())]
        while pieces:
            smaller: list[Piece] = []
            yield [partial(self._sort, one, piece, smaller, stop) for one in pieces]
            pieces = smaller
        self.size = 0
        for first, count in sorted(self._kept.items()):
            for column in self._columns:
                column[self.size : self.size + count] = column[first : first + count]
            self.size += count
            yield []
        self.members = self._columns.part(0, self.size)

    def _fill(self, numbers: range) -> None:
        walker = Walker(self.lifts, self._labels)
        for number in numbers:
            self._walk(
                walker, number, self._columns.part(number * self._each, (number + 1) * self._each), False
            )
            self._walked[number] = True

    def _sort(self, piece: Piece, most: int, smaller: list[Piece], stop: Array) -> None:
        """Sort a short piece and drop its repeats. Cut a long one into parts."""
        from .kernels.sorting import gather_distinct, name_places, partition

        first, end, shared = piece
        members = self._columns.part(first, end)
        if shared >= 64:
            self._kept[first] = 1
        elif end - first > most:
            bits = min(PART_BITS, (4 * (end - first) // most).bit_length())
            ends, heads = np.zeros((2, 1 << bits), np.int64)
            partition(members, shared, bits, ends, heads, stop)
            edges = [first, *np.unique(first + ends[ends > 0]).tolist()]
            smaller += [(a, b, shared + bits) for a, b in pairwise(edges)]
        else:
            order, out = np.empty(end - first, np.uint64), Members.empty(end - first)
            name_places(members, shared, order)
            order.sort()
            self._kept[first] = gather_distinct(members, order, out)
            for column, done in zip(members, out, strict=True):
                column[:] = done
            self._sorted.append(end - first)

    def item_sizes(self) -> Array:
        return np.diff([*self.members.codes.searchsorted(self._leads), self.size])

    @property
    def _leads(self) -> Array:
        return np.arange(self._items, dtype=np.uint32) << np.uint32(self._bits)

    def sample(self, random: np.random.Generator) -> Array:
        """The new parts of the counts of some members.

        The walk meets flat blocks more often, so a member counts only in the one chunk that it is kept for.
        A short pool is taken whole, since one block can carry most of its worth.
        """
        walker, out, met, shares = Walker(self.lifts, self._labels), Members.empty(self._each), [], []
        codes, copies, most = self.members.codes, self.lifts.copies, 4 * tuning.SAMPLE
        whole = self.size <= most * copies
        numbers = random.permutation(self._chunks)[: None if whole else tuning.SAMPLED_CHUNKS].tolist()
        for number in numbers:
            images = self._walk(walker, number, out, True)
            keys = out.keys[: len(images) * copies].reshape(-1, copies)
            least = np.arange(0, keys.size, copies) + keys.argmin(axis=1)  # this copy stands for the image
            tried = random.permutation(least[np.unique(out.keys[least], return_index=True)[1]])
            tried = tried[: None if whole else most // len(numbers)]
            ends = [codes.searchsorted(out.codes[tried], side).tolist() for side in ("left", "right")]
            places = [
                first + self.members.keys[first:end].searchsorted(key)
                for first, end, key in zip(*ends, out.keys[tried], strict=True)
            ]
            tried = tried[self.members.tags[np.minimum(places, self.size - 1).astype(int)] == out.tags[tried]]
            met.append(images[tried // copies])
            shares.append(distinct_share(keys[tried // copies]))
        found = np.concatenate(met)
        # Where the walk has met each block many times, few are left. It has then met them all alike.
        if len(found) < tuning.LEAST_SAMPLE:
            return self._rung.sample
        chosen = in_proportion(np.concatenate(shares), min(8 * len(found), 2 * most) if whole else len(found))
        return self.lifts.sample(found[random.permutation(chosen)], random)

    def into_buckets(self) -> Iterator[Phase]:
        """Give up the codes for the place where each of them starts."""
        from .kernels.sorting import count_codes

        starts = np.zeros((self._items << self._bits) + 1, np.uint32)
        for first in range(0, self.size, 1 << 24):
            yield [partial(count_codes, self.members.codes[first : first + (1 << 24)], starts[1:])]
        np.cumsum(starts, out=starts)
        self.buckets = Buckets(starts, self._columns.keys, self._columns.tags)
        self.members = self._columns = self._columns._replace(codes=np.empty(0, np.uint32))

    def recover(self, place: int) -> tuple[Array, Array] | None:
        """The block of a member, and its counts. There is none if its chunk took nothing."""
        key, tag, out = self.members.keys[place], self.members.tags[place], Members.empty(self._each)
        images = self._walk(Walker(self.lifts, self._labels), int(tag) % MOST_CHUNKS, out, True)
        if not len(images):
            return None
        lifts = self.lifts
        image = images[np.argmax((out.keys == key) & (out.tags == tag)) // lifts.copies]
        counts = lifts.counts.of(image)[lifts.orders]
        turn = np.argmax(counts @ self._key_weights % 2**32 == key)
        return lifts.counts.blocks(image[None])[0, lifts.turns[turn]], counts[turn]
