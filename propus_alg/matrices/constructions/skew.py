"""Skew-Hadamard matrices K = I + S, which have Sᵀ = −S and so KKᵀ = I − S².

- Paley (1933): S borders the antisymmetric matrix χ(x − y) of GF(q), q ≡ 3 (mod 4); see ``paley``.
- Doubling, which is classical: K commutes with Kᵀ = 2I − K, so [[K, K], [−Kᵀ, Kᵀ]] is skew-Hadamard again.
- Szekeres, as stated in the SageMath manual: two unions of cyclotomic classes of GF(q) give a skew A and a
  symmetric B with ABᵀ = BAᵀ and AAᵀ + B² = 2(q + 1)I − 2J. A border of width 2 around [[A, B], [−B, A]]
  supplies the missing 2J.
"""

from collections.abc import Iterator

import numpy as np

from ...algebra.field_tables import FieldTables
from ...algebra.units import prime_power
from .construction import Construction, Kind, Recipe, trivial_recipes
from .paley import paley_recipes
from .pieces import bordered, identity, inner_part, of_differences, of_sums


def skew_core(K: np.ndarray) -> np.ndarray:
    """The skew-symmetric S, of order one less than K, with SSᵀ = kI − J."""
    return inner_part(K) - identity(len(K) - 1)


def _paley(q: int) -> np.ndarray:
    field = FieldTables(q)
    return bordered(identity(q) - of_differences(field.chi, field.factors), left=-1)


def _doubling_recipes(n: int) -> Iterator[Recipe]:
    if n % 8 == 0:
        yield Recipe([(Kind.SKEW, n // 2)])


def _doubled(K: np.ndarray) -> np.ndarray:
    return np.block([[K, K], [-K.T, K.T]])


def _szekeres_recipes(n: int) -> Iterator[Recipe]:
    q = n // 2 - 1
    if n % 4 == 0 and (power := prime_power(q)) and power[0] % 8 == 5 and power[1] % 4 != 0:
        yield Recipe(parameters={"q": q})


def _szekeres(q: int) -> np.ndarray:
    """Order 2(q + 1) from two unions of cyclotomic classes, for q = p^t with p ≡ 5 (mod 8) and 4 ∤ t."""
    field = FieldTables(q)
    classes = 4 if q % 8 == 5 else 8
    # Each function is +1 on half of the classes, those of β a quarter turn behind those of α.
    alpha, beta = (
        np.where((field.log + turn) % classes < classes // 2, 1, -1).astype(np.int8)
        for turn in (0, classes // 4)
    )
    A, B = of_differences(alpha, field.factors), of_sums(beta, field.factors)
    K = bordered(bordered(np.block([[A, B], [-B, A]]), left=-1), left=-1)
    K[1, q + 2 :], K[q + 2 :, 1] = -1, 1
    return K


SKEW_TRIVIAL = Construction(
    "trivial", "Sylvester", trivial_recipes, lambda n: np.array([[1, 1], [-1, 1]], dtype=np.int8)[:n, :n]
)
SKEW_PALEY = Construction("Paley", "Paley", paley_recipes, _paley)
SKEW_DOUBLING = Construction("doubling", "classical", _doubling_recipes, _doubled)
SZEKERES = Construction(
    "Szekeres", "Szekeres, as stated in the SageMath manual", _szekeres_recipes, _szekeres
)
