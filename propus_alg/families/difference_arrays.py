"""The classical arrays that turn one, two or four ±1 matrices into a Hadamard matrix.

They take plain square arrays that are developed over one abelian group, such as circulants, and check
nothing. Such matrices commute, and the back-diagonal identity R makes each product XR symmetric.
"""

import numpy as np


def two_block_array(A: np.ndarray, B: np.ndarray) -> np.ndarray:
    """M with MMᵀ = I₂ ⊗ (AAᵀ + BBᵀ)."""
    return np.block([[A, B], [-B.T, A.T]])


def williamson_array(A: np.ndarray, B: np.ndarray, C: np.ndarray, D: np.ndarray) -> np.ndarray:
    """M with MMᵀ = I₄ ⊗ (A² + B² + C² + D²), for symmetric matrices: the product of quaternions."""
    return np.block([[A, B, C, D], [-B, A, -D, C], [-C, D, A, -B], [-D, -C, B, A]])


def goethals_seidel_array(A: np.ndarray, B: np.ndarray, C: np.ndarray, D: np.ndarray) -> np.ndarray:
    """M with MMᵀ = I₄ ⊗ (AAᵀ + BBᵀ + CCᵀ + DDᵀ). If A + Aᵀ = 2I, then M + Mᵀ = 2I."""
    BR, CR, DR = B[:, ::-1], C[:, ::-1], D[:, ::-1]
    RB, RC, RD = B[::-1], C[::-1], D[::-1]
    return np.block([[A, BR, CR, DR], [-BR, A, RD, -RC], [-CR, -RD, A, RB], [-DR, RC, -RB, A]])


def with_border(core: np.ndarray, t: int) -> np.ndarray:
    """Add t rows and columns to an array of t × t matrices of order v with MMᵀ = I ⊗ t((v + 1)I − J).

    The row sums of the matrices form S with SSᵀ = tI. Take Hadamard matrices K and C of order t, with C in
    the corner and each column of K repeated v times beside it. The rows below are orthogonal to these
    exactly if they begin with the rows of L = −SKᵀC/t, and C is chosen so that L has entries ±1.
    """
    v = len(core) // t
    S = core[::v].reshape(t, t, v).sum(axis=2, dtype=np.int64)
    K = np.array([[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]])[:t, :t]
    # For odd v, S has entries ±1. For even v, it is twice a signed permutation, and KᵀC has entries ±2.
    C = K if v % 2 else 1 - 2 * np.eye(t, dtype=np.int64)
    L = -S @ K.T @ C // t
    top, left = np.hstack([C, K.repeat(v, axis=1)]), L.repeat(v, axis=0)
    return np.block([[top.astype(core.dtype)], [left.astype(core.dtype), core]])
