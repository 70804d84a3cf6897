"""The kinds of difference family that give a Hadamard matrix, each with its array.

The ±1 matrices of t blocks satisfy ΣXXᵀ = 4nI + (tv − 4n)J. So they fill an array if 4n = tv, and an array
with a border if 4n = t(v + 1).
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..algebra import Block
from .array import propus_matrix, sign_matrices
from .difference_arrays import goethals_seidel_array, two_block_array, williamson_array, with_border
from .hadamard import check_hadamard, check_skew_hadamard

Blocks = Sequence[Block]


class FamilyKind(NamedTuple):
    """t blocks with 4n = t(v + border), which ``arrange`` can put in order for the array."""

    t: int
    border: bool
    array: Callable[[Blocks], np.ndarray]
    arrange: Callable[[Blocks], Blocks | None] = tuple
    check: Callable[[np.ndarray], None] = check_hadamard

    def fits(self, blocks: Blocks, n: int) -> bool:
        return len(blocks) == self.t and 4 * n == self.order(blocks) and self.arrange(blocks) is not None

    def order(self, blocks: Blocks) -> int:
        return self.t * (blocks[0].group.order + self.border)

    def matrix(self, blocks: Blocks) -> np.ndarray:
        core = self.array(self.arrange(blocks) or blocks)
        matrix = with_border(core, self.t) if self.border else core
        self.check(matrix)
        return matrix


def _filled(array: Callable[..., np.ndarray]) -> Callable[[Blocks], np.ndarray]:
    return lambda blocks: array(*sign_matrices(blocks))


def _all_symmetric(blocks: Blocks) -> Blocks | None:
    return blocks if all(block.is_symmetric() for block in blocks) else None


def _skew_first(blocks: Blocks) -> Blocks | None:
    for i, block in enumerate(blocks):
        for candidate in (block, block.complement()):
            if candidate.is_skew():
                return candidate, *blocks[:i], *blocks[i + 1 :]
    return None


def equal_pair_inside(blocks: Blocks) -> Blocks | None:
    """Four blocks as A, B, B, D: if possible with A or D symmetric, and then in the order given."""
    pairs = sorted(combinations(range(4), 2), key=lambda pair: pair != (1, 2))
    orders = []
    for i, j in pairs:
        if blocks[i] == blocks[j]:
            A, D = (block for k, block in enumerate(blocks) if k not in (i, j))
            orders.append((A, blocks[i], blocks[j], D))
    return max(orders, key=lambda order: order[0].is_symmetric() or order[3].is_symmetric(), default=None)


_ONE, _TWO, _FOUR = _filled(np.asarray), _filled(two_block_array), _filled(goethals_seidel_array)

#: The most special kind comes first.
KINDS = {
    "skew-type": FamilyKind(4, False, _FOUR, _skew_first, check_skew_hadamard),
    "Williamson": FamilyKind(4, False, _filled(williamson_array), _all_symmetric),
    "propus": FamilyKind(4, False, lambda blocks: propus_matrix(blocks, np.int8), equal_pair_inside),
    "Goethals-Seidel": FamilyKind(4, False, _FOUR),
    "bordered Goethals-Seidel": FamilyKind(4, True, _FOUR),
    "periodic Golay pair": FamilyKind(2, False, _TWO),
    "Legendre pair": FamilyKind(2, True, _TWO),
    "Menon difference set": FamilyKind(1, False, _ONE),
    "Paley-Hadamard difference set": FamilyKind(1, True, _ONE),
}
