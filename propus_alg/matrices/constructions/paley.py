"""Paley's first construction: order q + 1 for a prime power q ≡ 3 (mod 4).

Let χ be the quadratic character of GF(q), and Q the matrix χ(x − y). Then QJ = 0 and QQᵀ = qI − J, because
(x − z)/(y − z) takes every value but 1 once as z varies. As χ(−1) = −1, Q is antisymmetric, and so

    (Q − I)(Q − I)ᵀ = (q + 1)I − J.

A border of ones supplies the missing J. Negating y makes the matrix symmetric.

Source: Paley (1933).
"""

from collections.abc import Iterator

import numpy as np

from ...algebra.field_tables import FieldTables
from ...algebra.units import is_prime_power
from .construction import Construction, Recipe
from .pieces import bordered, of_sums


def paley_recipes(n: int) -> Iterator[Recipe]:
    if is_prime_power(n - 1, 3, 4):
        yield Recipe(parameters={"q": n - 1})


def paley_matrix(q: int) -> np.ndarray:
    """The bordered matrix χ(x + y), with −1 for χ(0)."""
    field = FieldTables(q)
    return bordered(of_sums(np.where(field.chi == 0, -1, field.chi), field.factors))


PALEY_I = Construction("Paley I", "Paley", paley_recipes, paley_matrix)
