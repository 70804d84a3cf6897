"""Where ``tests/data/counts.json`` is from, and its small rows again, with no help from the library.

A row names a group by its cyclic factors, generators of a multiplier group H, and the sizes of A, B and D.
``triples`` counts the propus families (A, B, D) of unions of H-orbits with A symmetric. ``classes`` counts
them up to a common multiplier, and up to negating B or D or translating it by an element that H fixes.

The small rows are from brute force. The large ones are from a separate search program, not the library,
which agreed with brute force on all 605 cases where both ran. The row for Z_5 × Z_5 is
the paper's result. Here every row with at most ``MOST_ORBITS`` orbits is counted afresh.
"""

import itertools
import json
from collections import defaultdict
from functools import cache
from math import gcd
from pathlib import Path

import numpy as np
import pytest

ROWS = json.loads((Path(__file__).parents[1] / "data" / "counts.json").read_text())
MOST_ORBITS = 19


class Space:
    """The unions of orbits in a group. A block is a string of bytes 0 and 1."""

    def __init__(self, factors, multipliers):
        self.factors, self.multipliers = factors, multipliers
        self.elements = np.array(list(itertools.product(*map(range, factors))))
        self.v = len(self.elements)
        least = np.arange(self.v)
        for _, k in itertools.product(range(self.v), multipliers):
            least = np.minimum(least, least[self.affine(k)])
        self.orbits = (np.unique(least)[:, None] == least).astype(np.int8)

    def affine(self, k, t=0):
        """The permutation x -> kx + t, where t is given by its position."""
        return np.ravel_multi_index((k * self.elements + self.elements[t]).T, self.factors, mode="wrap")

    def blocks(self, size, symmetric=False):
        """The blocks of a size, filed under their counts of non-zero differences."""
        choices = (np.arange(2 ** len(self.orbits))[:, None] >> np.arange(len(self.orbits)) & 1).astype(
            np.int8
        )
        blocks = choices[choices @ self.orbits.sum(axis=1) == size] @ self.orbits
        if symmetric:
            blocks = blocks[(blocks == blocks[:, self.affine(-1)]).all(axis=1)]
        counts = np.array([(blocks & blocks[:, self.affine(1, t)]).sum(axis=1) for t in range(1, self.v)]).T
        filed = defaultdict(list)
        for block, count in zip(blocks, counts.astype(np.int16), strict=True):
            filed[count.tobytes()].append(block.tobytes())
        return filed

    def solutions(self, sizes, symmetric=True):
        """Lists of blocks A, B and D such that any choice from them is a family. No family comes twice."""
        As, Bs, Ds = self.blocks(sizes[0], symmetric), self.blocks(sizes[1]), self.blocks(sizes[2])
        lam = sizes[0] + 2 * sizes[1] + sizes[2] - self.v
        for a, b in itertools.product(As, Bs):
            d = (lam - np.frombuffer(a, np.int16) - 2 * np.frombuffer(b, np.int16)).tobytes()
            if d in Ds:
                yield As[a], Bs[b], Ds[d]

    def count_classes(self, solutions):
        fixed = [t for t in range(self.v) if all(self.affine(k)[t] == t for k in self.multipliers)]
        moves = np.array([self.affine(sign, t) for sign in (1, -1) for t in fixed])
        units = [self.affine(k) for k in range(1, self.v) if gcd(k, self.v) == 1]

        def moved(block, permutation):
            return np.frombuffer(block, np.int8)[permutation].tobytes()

        @cache
        def least(block):
            return min(moved(block, move) for move in moves)

        triples = {
            triple
            for As, Bs, Ds in solutions
            for triple in itertools.product(As, set(map(least, Bs)), set(map(least, Ds)))
        }
        return len(
            {min((moved(A, u), least(moved(B, u)), least(moved(D, u))) for u in units) for A, B, D in triples}
        )


@pytest.mark.slow
def test_the_small_rows():
    checked = 0
    for row in ROWS:
        space = Space(row["group"], row["multipliers"])
        if len(space.orbits) <= MOST_ORBITS:
            solutions = list(space.solutions(row["sizes"]))
            assert sum(len(As) * len(Bs) * len(Ds) for As, Bs, Ds in solutions) == row["triples"], row
            assert "classes" not in row or space.count_classes(solutions) == row["classes"], row
            checked += 1
    assert checked >= 137


def test_the_correction_for_v_5():
    """(5; 1, 2, 2, 1; 1) has no family at all, though its sizes differ. The other set for v = 5 has some."""
    space = Space([5], [])
    assert not list(space.solutions((1, 2, 1), symmetric=False))
    assert list(space.solutions((2, 1, 2)))
