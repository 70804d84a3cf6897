"""The propus array, filled with the matrices of four blocks."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import DTypeLike

from ..algebra import Block
from ..algebra.values import brief
from ..support.errors import InputError, LimitError
from .hadamard import check_hadamard, check_symmetric_hadamard

MAX_ARRAY_ORDER = 20_000


def propus_matrix(blocks: Sequence[Block], dtype: DTypeLike, check: bool = True) -> np.ndarray:
    """The array of the blocks A, B, C, D of one group, with A and D exchanged if only D is symmetric."""
    A, B, C, D = blocks
    dtype = signed_type(dtype)
    if D.is_symmetric() and not A.is_symmetric():
        A, D = D, A
    matrix = sign_array((A, B, C, D))
    if check:
        (check_symmetric_hadamard if A.is_symmetric() and B == C else check_hadamard)(matrix)
    return matrix.astype(dtype, order="C", copy=False)


def sign_array(blocks: Sequence[Block], R: np.ndarray | slice = np.s_[::-1]) -> np.ndarray:
    """The array of four blocks as ``int8``, unchecked. R permutes the indices by a map x -> t − x.

    In any group, reversing the indices is such a map. So by default R is the back-diagonal identity.
    """
    if (order := 4 * blocks[0].group.order) > MAX_ARRAY_ORDER:
        raise LimitError(f"a matrix of order {order:,} is past the limit of {MAX_ARRAY_ORDER:,}")
    A, B, C, D = sign_matrices(blocks)
    return np.block(
        [
            [-A, B[:, R], C[:, R], D[:, R]],
            [C[:, R], D[R], A, -B[R]],
            [B[:, R], A, -D[R], C[R]],
            [D[:, R], -C[R], B[R], A],
        ]
    )


def sign_matrices(blocks: Sequence[Block]) -> list[np.ndarray]:
    """For each block, the ``int8`` matrix that is −1 in row i, column j if x_j − x_i is in the block."""
    differences = blocks[0].group.difference_table().T
    return [block.sequence().astype(np.int8)[differences] for block in blocks]


def signed_type(dtype: DTypeLike) -> np.dtype:
    """The numpy type that the argument ``dtype`` names, if it can hold −1."""
    try:
        if np.dtype(dtype).kind in "ifcO":
            return np.dtype(dtype)
    except (TypeError, ValueError):
        pass
    raise InputError(f"dtype must be a numpy type that can hold -1, not {brief(dtype)}")
