"""Order 4(q + 2) for a prime power q ≡ 5 (mod 8), from a skew-Hadamard matrix of order k + 1 = (q + 3)/2.

The matrix L built here is quaternary, of order 2(q + 2). Inside a border it has 2 × 2 blocks U⊗J₂ + V⊗D₂,
whose two parts multiply separately, and each part has the product 2(q + 2)I with its conjugate:

- The D₂ part is 2[[G, −iI], [−iI, conj G]]. Here G = ((1 + i)M + (1 − i)N)/2 for Turyn's circulants with
  M² + N² = qI, so G·conj(G) = (q/2)I, and 4(q/2 + 1) = 2(q + 2).
- The J₂ part is [[(1 + i)I, −2S], [2S, (i − 1)I]]. The skew core has S² = J − kI, which gives (4k + 2)I − 4J
  on the diagonal, and the border adds 4J.

Sources: Yamada (1989), who credits Kiyasu; the symmetric form is from github.com/vatskishan03/Hadamard.
"""

from collections.abc import Iterator

import numpy as np

from ...algebra.units import is_prime_power
from ...families.series import turyn_pair
from .construction import COLLECTION, Construction, Kind, Recipe
from .pieces import D2, J2, identity, of_differences
from .quaternary import quaternary
from .skew import skew_core


def _recipes(k: int) -> Iterator[Recipe]:
    q = k // 2 - 2
    if k % 2 == 0 and is_prime_power(q, 5, 8):
        yield Recipe([(Kind.SKEW, (q + 3) // 2)], {"q": q})


def _build(K: np.ndarray, q: int) -> np.ndarray:
    M, N = map(of_differences, turyn_pair(q))
    I = identity(len(M))
    G = quaternary(M + N, M - N) / 2
    upper = np.kron(quaternary(I, I) / 2, J2) + np.kron(G, D2)
    lower = np.kron(quaternary(-I, I) / 2, J2) + np.kron(G.conj(), D2)
    across = -quaternary(np.kron(skew_core(K), J2), np.kron(I, D2))
    e = np.ones((1, q + 1), dtype=np.complex64)
    one = e[:, :1]
    return np.block(
        [
            [-one, -e, -one, 1j * e],
            [-e.T, upper, -1j * e.T, across],
            [-one, -1j * e, one, e],
            [1j * e.T, across.T, e.T, lower],
        ]
    )


YAMADA_KIYASU = Construction(
    "Yamada-Kiyasu", f"Yamada and Kiyasu; the symmetric form is from {COLLECTION}", _recipes, _build
)
