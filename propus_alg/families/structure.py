"""Structure that makes the check of a large matrix cheap: n² comparisons in place of n³ products.

It is read from the entries and confirmed on all of them, so nothing is taken on trust from a construction.
"""

import numpy as np

# Comparisons go by square tiles, or by strips of rows, that fit in the cache.
_TILE, _STRIP = 256, 32


def has_transpose(matrix: np.ndarray, sign: int) -> bool:
    """Whether Mᵀ = sign·M off the diagonal."""
    tiles = [slice(start, start + _TILE) for start in range(0, len(matrix), _TILE)]
    for place, rows in enumerate(tiles):
        for columns in tiles[place:]:
            differs = sign * matrix[rows, columns] != matrix[columns, rows].T
            if rows == columns:
                np.fill_diagonal(differs, False)
            if differs.any():
                return False
    return True


def factors(matrix: np.ndarray) -> list[np.ndarray]:
    """Smaller matrices whose having orthogonal rows proves the same of this one, or an empty list.

    If block (i, j) is aᵢⱼBᵢ, the product of the block rows i and l is (Σⱼ aᵢⱼaₗⱼ)BᵢBₗᵀ. So it is enough that
    the matrix of the aᵢⱼ and each Bᵢ have orthogonal rows. A Kronecker product has all Bᵢ equal up to sign.
    """
    n = len(matrix)
    for k in (k for k in range(2, n // 2 + 1) if n % k == 0):
        blocks = matrix.reshape(k, n // k, k, n // k)
        a = blocks[:, 0, :, 0] * blocks[:, 0, :1, 0]
        # One row rules out nearly every k. A zero in the matrix of the aᵢⱼ would spoil the proof.
        if not a.all() or not (blocks[-1, -1] == a[-1, :, None] * blocks[-1, -1, 0]).all():
            continue
        if all(map(_repeats_first_block, blocks, a)):
            first, *others = blocks[:, :, 0]
            return [a, first, *(B for B in others if not _is_copy(B, first))]
    return []


def deciding_rows(matrix: np.ndarray) -> list[int]:
    """A few rows whose being orthogonal to all others proves that all rows are, or an empty list.

    Let a permutation of the rows have the same effect as one of the columns. It then preserves inner
    products, and one row from each of its cycles is enough. This looks for the rotation of Paley's matrices
    over a prime field, which have t × t blocks, each a circulant or back-circulant with a border.
    """
    n = len(matrix)
    for t in (t for t in (1, 2) if n % t == 0):
        blocks = matrix.reshape(t, n // t, t, n // t)
        for step in (1, -1):
            if all(_is_bordered_circulant(blocks[i, :, j], step) for i in range(t) for j in range(t)):
                return [start + row for start in range(0, n, n // t) for row in (0, 1)]
    return []


def _repeats_first_block(block_row: np.ndarray, signs: np.ndarray) -> bool:
    """Whether block j is the first block times signs[j]."""
    strips = (block_row[start : start + _STRIP] for start in range(0, len(block_row), _STRIP))
    return all((strip == signs[:, None] * strip[:, :1]).all() for strip in strips)


def _is_copy(B: np.ndarray, first: np.ndarray) -> bool:
    """Whether B is ±first or ±firstᵀ. A ±1 matrix with orthogonal rows has orthogonal columns too."""
    B = B * (B[0, 0] * first[0, 0])
    return np.array_equal(B, first) or (bool(first.all()) and np.array_equal(B, first.T))


def _is_bordered_circulant(block: np.ndarray, step: int) -> bool:
    """Whether the border is constant, and inside it each row is the one before, rotated by the step."""
    inner = block[1:, 1:]
    if (block[0, 1:] != block[0, 1]).any() or (block[1:, 0] != block[1, 0]).any():
        return False
    return all(np.array_equal(row, np.roll(inner[0], step * i)) for i, row in enumerate(inner))
