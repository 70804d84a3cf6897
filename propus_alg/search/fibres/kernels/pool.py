"""Counting, choosing and removing targets by root, in place."""

import numba

from ...spaces.kernels.basics import inline, kernel, scatter
from ...spaces.tables import Array

EMPTY = -1


@inline
def _move(source: Array, i: int, destination: Array, j: int) -> None:
    destination[j].rank, destination[j].a, destination[j].d = source[i].rank, source[i].a, source[i].d


@kernel
def keep_below(targets: Array, rank_limit: int) -> int:
    """Move to the front the targets whose rank is below the limit; count them."""
    kept = 0
    for i in range(len(targets)):
        _move(targets, i, targets, kept)
        kept += targets[kept].rank < rank_limit
    return kept


@kernel
def sort_ranks(targets: Array, places: Array, spare: Array, out: Array) -> None:
    """Radix sort the targets' ranks in three passes; ``places`` is 3 × 2048 zeros.

    This is several times as fast as numpy's sort on processors that are slow at compressing stores.
    """
    for i in range(len(targets)):
        rank = spare[i] = targets[i].rank
        places[0, rank & 2047] += 1
        places[1, rank >> 11 & 2047] += 1
        places[2, rank >> 22] += 1
    for digit in range(3):
        next_place, start = places[digit], 0
        for value in range(2048):
            next_place[value], start = start, start + next_place[value]
        for rank in spare:
            value = rank >> 11 * digit & 2047
            out[numba.uint64(next_place[value])] = rank
            next_place[value] += 1
        spare, out = out, spare


@kernel
def tally_runs(ranks: Array, histogram: Array) -> None:
    """Count the runs of each length in a sorted array. The last entry takes all longer ones."""
    length = 1
    for i in range(1, len(ranks)):
        ends = ranks[i] != ranks[i - 1]
        histogram[min(length, len(histogram) - 1)] += ends
        length = 1 if ends else length + 1
    histogram[min(length, len(histogram) - 1)] += 1


@kernel
def long_runs(ranks: Array, shortest: int, ties: int, tie_limit: int, out: Array) -> None:
    """Write the rank and length of each run of length above ``tie_limit`` and the first ``ties`` of the rest.

    Runs below ``shortest`` are passed over.
    """
    count, i = 0, 0
    while i + shortest <= len(ranks):
        if ranks[i] != ranks[i + shortest - 1]:
            i += 1
            continue
        end = i + shortest
        while end < len(ranks) and ranks[end] == ranks[i]:
            end += 1
        if end - i > tie_limit or ties > 0:
            ties -= end - i <= tie_limit
            out[count, 0], out[count, 1] = ranks[i], end - i
            count += 1
        i = end


@kernel
def extract(targets: Array, ranks: Array, places: Array, slots: Array, out: Array) -> int:
    """Move the targets of ``ranks[r]`` to ``out[places[r]:]``, or drop them if ``out`` is empty.

    ``slots`` is an empty hash table. Returns how many targets are left.
    """
    for r in range(len(ranks)):
        slot = scatter(ranks[r], len(slots))
        while slots[slot] != EMPTY:
            slot = slot + 1 & len(slots) - 1
        slots[slot] = r
    left = len(targets)
    for i in range(len(targets) - 1, -1, -1):
        slot = scatter(targets[i].rank, len(slots))
        while slots[slot] != EMPTY and ranks[slots[slot]] != targets[i].rank:
            slot = slot + 1 & len(slots) - 1
        if slots[slot] != EMPTY:
            if len(out):
                _move(targets, i, out, places[slots[slot]])
                places[slots[slot]] += 1
            left -= 1
            _move(targets, left, targets, i)
    return left
