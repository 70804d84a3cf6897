"""The propus array with a twist, and the border that it takes when n = v + 1.

Let P be the permutation matrix of the twist σ. Then AP is symmetric because σ(A) = −A, and the blocks B and
C = σ(B) change places under transposition, so the array times I₄ ⊗ P is symmetric.

The twisted array is due to Russo and Vincent (*Hunting Hadamards*, 2026), for cyclic groups of odd order. The
border is that of Wallis and Whiteman, in the symmetric form of github.com/vatskishan03/Hadamard.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import DTypeLike

from ..algebra import Automorphism, Block
from .array import sign_array, signed_type
from .hadamard import check_symmetric_hadamard
from .twists import is_identity

_K = np.kron([[1, 1], [1, -1]], [[1, 1], [1, -1]]).astype(np.int8)


def twisted_matrix(
    blocks: Sequence[Block], sigma: Automorphism, bordered: bool, dtype: DTypeLike, check: bool = True
) -> np.ndarray:
    """The symmetric Hadamard matrix of the blocks A, B, C, D of a twisted or bordered family."""
    dtype = signed_type(dtype)
    matrix = _core(blocks, sigma)
    if bordered:
        if (abs(_corner(matrix)) != 1).any():
            matrix = _core([blocks[0].complement(), *blocks[1:]], sigma)
        edge = np.repeat(_K, sigma.group.order, axis=1)
        matrix = np.block([[_corner(matrix), edge], [edge.T, matrix]])
    if check:
        check_symmetric_hadamard(matrix)
    return matrix.astype(dtype, order="C", copy=False)


def _core(blocks: Sequence[Block], sigma: Automorphism) -> np.ndarray:
    if is_identity(sigma):
        return sign_array(blocks)
    group = sigma.group
    columns = (group.order * np.arange(4)[:, None] + sigma.permutation).ravel()
    # R must commute with P, so it is negation itself and not the reversal of indices.
    return sign_array(blocks, group.negation())[:, columns]


def _corner(core: np.ndarray) -> np.ndarray:
    """−KSK/4, where S holds the row sums of the sixteen blocks, makes the border orthogonal to the core."""
    v = len(core) // 4
    row_sums = core[::v].reshape(4, 4, v).sum(axis=2)
    return (-_K @ row_sums @ _K // 4).astype(np.int8)
