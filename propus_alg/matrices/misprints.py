"""Finding the one wrong sign that spoils a Hadamard matrix."""

import numpy as np

from ..families.hadamard import is_hadamard


def one_wrong_sign(matrix: np.ndarray) -> tuple[int, int] | None:
    """The entry whose negation makes the matrix Hadamard, if there is one."""
    if len(matrix) < 4:
        return None
    place = _odd_row_out(matrix), _odd_row_out(matrix.T)
    mended = matrix.copy()
    mended[place] *= -1
    return place if is_hadamard(mended) else None


def _odd_row_out(matrix: np.ndarray) -> int:
    """A row with one wrong sign is orthogonal to no other, so it is row 0 or alone clashes with row 0."""
    clashing = np.flatnonzero((matrix[1:] * matrix[0]).sum(axis=1))
    return int(clashing[0]) + 1 if len(clashing) == 1 else 0
