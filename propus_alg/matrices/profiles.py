"""The 4-profile of a Hadamard matrix, taken for each pair of rows. Importing this module imports numba.

For four rows, |Σ_c h_ic h_jc h_kc h_lc| does not change when rows or columns are negated or columns are
permuted. Its distribution over all k and l tells pairs (i, j) apart, which no count over three rows can.
"""

from collections.abc import Callable

import numpy as np

from ..support.compiling import kernel


def pair_profiles(signs: np.ndarray, report: Callable[[float], None]) -> np.ndarray:
    """A symmetric array with a 64-bit hash of the profile of each pair of rows.

    ``report`` is told from time to time what fraction of the work is done.
    """
    n = len(signs)
    bits = np.zeros((n, -(-n // 64) * 64), bool)
    bits[:, :n] = signs < 0
    words = np.ascontiguousarray(np.packbits(bits, axis=1).view(np.uint64).T)
    # A sum of random weights hashes a multiset. A product with m minus signs has the sum n − 2m.
    weights = np.random.default_rng(0).integers(2**64, size=n + 1, dtype=np.uint64)
    weights = weights[abs(n - 2 * np.arange(n + 1))]
    sums = np.zeros((n, n), np.uint64)
    for i in range(n):
        _add_quadruples(words, weights, i, sums)
        report(((i + 1) / n) ** 4)
    return sums + sums.T


@kernel
def _add_quadruples(words: np.ndarray, weights: np.ndarray, i: int, sums: np.ndarray) -> None:
    """Add the weight of each set of rows i > j > k > l to its six pairs. Column r of ``words`` is row r."""
    minus_signs = np.empty(i, np.uint64)
    by_last_row = np.empty(i, np.uint64)
    for j in range(i):
        by_last_row[:j] = 0
        for k in range(j):
            minus_signs[:k] = 0
            for w in range(len(words)):
                word = words[w]
                three = word[i] ^ word[j] ^ word[k]
                for l in range(k):
                    minus_signs[l] += _bit_count(three ^ word[l])
            total, row = np.uint64(0), sums[k]
            for l in range(k):
                weight = weights[minus_signs[l]]
                total += weight
                row[l] += weight
                by_last_row[l] += weight
            sums[i, j] += total
            by_last_row[k] += total
        for l in range(j):
            sums[i, l] += by_last_row[l]
            sums[j, l] += by_last_row[l]


@kernel
def _bit_count(x: np.uint64) -> np.uint64:
    """The compiler knows this idiom, and makes it one instruction."""
    x -= (x >> np.uint64(1)) & np.uint64(0x5555555555555555)
    x = (x & np.uint64(0x3333333333333333)) + ((x >> np.uint64(2)) & np.uint64(0x3333333333333333))
    x = (x + (x >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return (x * np.uint64(0x0101010101010101)) >> np.uint64(56)
