"""Mathon's conference core of order pq², for a prime power q ≡ 3 (mod 4) and a core C of order p = q + 2.

The core has p × p blocks, each indexed by the plane GF(q)². Number the q + 1 directions of the plane by the
nonzero d modulo p, and let ℓ_d be a linear form for each. With f = χ but f(0) = −1, block (i, j) is

    M[x, y] = C[i, j] · f(ℓ_d(x) + ℓ_−d(y)),    d = j − i ≠ 0.

The diagonal blocks are B[x, y] = ε(d) for the d with ℓ_d(x) = ℓ_d(y), where ε(−d) = −ε(d) = ±1.

- A row of blocks uses each direction once, so ΣMMᵀ = (q + 1)q²I. With B² = q²I − J that makes pq²I − J.
- Two rows meet in different directions, where the product of two blocks is ±J, and the signs add up to −1 as
  in C². The two remaining terms cancel: B multiplies M by ε(d)q from the left, and by ε(−d)q from the right.

Source: Mathon (1978), as stated in the SageMath manual.
"""

from collections.abc import Iterator

import numpy as np

from ...algebra.field_tables import FieldTables
from ...algebra.units import is_prime_power
from .construction import Construction, Kind, Recipe
from .paley import paley_matrix


def _recipes(m: int) -> Iterator[Recipe]:
    q = int(m ** (1 / 3))  # q³ < (q + 2)q² < (q + 1)³
    if m == (q + 2) * q * q and is_prime_power(q, 3, 4):
        yield Recipe([(Kind.CORE, q + 2)], {"q": q})


def _build(C: np.ndarray, q: int) -> np.ndarray:
    p, field = q + 2, FieldTables(q)
    first, second = np.divmod(np.arange(q * q), q)
    forms = dict(enumerate([second, *(field.add(first, field.multiply(c, second)) for c in range(q))], 1))
    f_of_sums = paley_matrix(q)[1:, 1:]
    B = sum(np.int8(np.sign(p - 2 * d)) * (form[:, None] == form) for d, form in forms.items())
    M = {d: f_of_sums[np.ix_(forms[d], forms[p - d])] for d in forms}
    return np.block([[B if i == j else C[i, j] * M[(j - i) % p] for j in range(p)] for i in range(p)])


MATHON = Construction("Mathon", "Mathon (1978)", _recipes, _build, fallback=True)
