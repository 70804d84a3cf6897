"""Spence's recursion: order 2m^r(m + 1) from a conference core Q of order m.

Call symmetric quaternary A and B of order t a *pair* if, with * for the conjugate,

    AA* + mBB* = (m + 1)tI   and   AB* + BA* = 0.

A = (i), B = (1) is a pair. Since QJ = 0 and Q² = mI − J, each pair gives the pair J⊗B, I⊗A + Q⊗B of order mt.
With the conference matrix C that borders Q, the matrix I⊗A + C⊗B is quaternary of order (m + 1)t.
The case r = 0 is Paley II.

Source: Spence (1977), as stated in github.com/vatskishan03/Hadamard.
"""

from collections.abc import Iterator
from math import isqrt

import numpy as np

from .construction import COLLECTION, Construction, Kind, Recipe
from .pieces import bordered, identity, ones


def _recipes(k: int) -> Iterator[Recipe]:
    for m in range(5, isqrt(k) + 1, 4):
        r = 1
        while m**r * (m + 1) < k:
            r += 1
        if m**r * (m + 1) == k:
            yield Recipe([(Kind.CORE, m)], {"r": r})


def _build(Q: np.ndarray, r: int) -> np.ndarray:
    m = len(Q)
    B = np.ones((1, 1), dtype=np.complex64)
    A = 1j * B
    for _ in range(r):
        A, B = np.kron(ones(m), B), np.kron(identity(m), A) + np.kron(Q, B)
    return np.kron(identity(m + 1), A) + np.kron(bordered(Q, corner=0), B)


SPENCE = Construction("Spence", f"Spence (1977), as stated in {COLLECTION}", _recipes, _build)
