"""Order (q − 1)² for a prime power q ≡ 3 (mod 4), from a conference core Q of order m = q − 2.

On the k = (q − 1)/2 nonzero squares of GF(q), Szekeres's circulants A = −χ(y/x + 1) and S = χ(y/x − 1) are
symmetric and antisymmetric, with AJ = J, SJ = 0 and

    A² − S² = qI − 2J.

So [[A, S], [−S, −A]] ⊗ Q is symmetric with the square (qI − 2J) ⊗ (mI − J) on its diagonal. Its zeros are
filled from I and J, which commute with Q, and 1 + m rows of border bring the square to (qm + 1)I = (q − 1)²I.
The result is regular, and its diagonal is constant.

Source: Wallis and Whiteman (1972), Theorem 16, as stated in the SageMath manual. Kline noted that Gritsenko's
core of order 65 then gives order 4356, doi:10.5281/zenodo.24379586.
"""

from collections.abc import Iterator
from math import isqrt

import numpy as np

from ...algebra.field_tables import FieldTables
from ...algebra.units import is_prime_power
from .construction import Construction, Kind, Recipe
from .pieces import bordered, identity, of_differences, ones


def _recipes(n: int) -> Iterator[Recipe]:
    q = isqrt(n) + 1
    if n == (q - 1) ** 2 and is_prime_power(q, 3, 4):
        yield Recipe([(Kind.CORE, q - 2)], {"q": q})


def _build(Q: np.ndarray, q: int) -> np.ndarray:
    k, m, field = (q - 1) // 2, q - 2, FieldTables(q)
    squares = field.power(2 * np.arange(k))
    A = -of_differences(field.chi[field.add(squares, 1)])
    S = of_differences(field.chi[field.subtract(squares, 1)])
    I, J = identity(m), ones(m)

    main, filling = np.kron(A, Q), np.kron(ones(k), I)
    across = np.kron(S, Q) + np.kron(identity(k), J + I) - filling
    edge = np.hstack([np.tile(Q - I, k), np.tile(Q + I, k)])
    inner = np.block([[filling + main, across], [across.T, filling - main]])
    H = bordered(np.block([[J, edge], [edge.T, inner]]))
    H[0, -k * m :] = H[-k * m :, 0] = -1
    return H


WALLIS_WHITEMAN = Construction(
    "Wallis-Whiteman", "Wallis and Whiteman (1972)", _recipes, _build, fallback=True
)
