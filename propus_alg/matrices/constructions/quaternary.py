"""Symmetric quaternary matrices. Each gives a real matrix of twice its order, and so do their products.

For L = X + iY with X and Y real and symmetric, L·conj(L) = X² + Y² + i(YX − XY). So L·conj(L) = kI says that
X and Y commute and X² + Y² = kI, and then

    [[X + Y, X − Y], [X − Y, −X − Y]]² = 2(X² + Y²)⊗I₂ = 2kI.

A Kronecker product of such L is another, so real orders n and n′ that arise in this way give nn′/2.

Sources: Turyn, as stated in github.com/vatskishan03/Hadamard; Paley (1933) for the two series.
"""

from collections.abc import Iterator

import numpy as np

from ...algebra.field_tables import FieldTables
from ...algebra.units import is_prime_power
from .construction import COLLECTION, Construction, Kind, Recipe, product_recipes
from .pieces import bordered, identity, of_differences, of_sums


def quaternary(real: np.ndarray, imaginary: np.ndarray) -> np.ndarray:
    return real + np.complex64(1j) * imaginary


def real_form(construction: Construction) -> Construction:
    """Follow a quaternary construction with Turyn's map X + iY ↦ [[X + Y, X − Y], [X − Y, −X − Y]]."""

    def recipes(n: int) -> Iterator[Recipe]:
        if n % 4 == 0:
            yield from construction.recipes(n // 2)

    def build(*inputs: np.ndarray, **parameters: int) -> np.ndarray:
        L = construction.build(*inputs, **parameters)
        X, Y = L.real.astype(np.int8), L.imag.astype(np.int8)
        return np.block([[X + Y, X - Y], [X - Y, -X - Y]])

    return Construction(construction.name, construction.source, recipes, build, construction.fallback)


def _conference_recipes(k: int) -> Iterator[Recipe]:
    if k % 4 == 2:
        yield Recipe([(Kind.CORE, k - 1)])


def _conference(Q: np.ndarray) -> np.ndarray:
    """C + iI, where C borders Q and C² = (k − 1)I. Its real form is Paley's second construction."""
    return quaternary(bordered(Q, corner=0), identity(len(Q) + 1))


def _folded_paley_recipes(k: int) -> Iterator[Recipe]:
    if is_prime_power(2 * k - 1, 3, 4):
        yield Recipe(parameters={"q": 2 * k - 1})


def _folded_paley(q: int) -> np.ndarray:
    """Paley's first matrix folded to order (q + 1)/2.

    U borders χ(x + y), and V borders χ(xy − 1) with −1 for 0, both on the nonzero squares. They are the
    blocks of Paley's matrix between squares and non-squares, so they commute and U² + V² = (q + 1)I.
    """
    field = FieldTables(q)
    squares = field.power(np.arange(0, q - 1, 2))
    below = field.chi[field.subtract(squares, 1)]
    U = bordered(of_differences(field.chi[field.add(squares, 1)]))
    V = bordered(of_sums(np.where(below == 0, -1, below)))
    return quaternary((U + V) // 2, (U - V) // 2)


PALEY_II = Construction("Paley II", "Paley", _conference_recipes, _conference)
FOLDED_PALEY = Construction("folded Paley I", "Paley", _folded_paley_recipes, _folded_paley)
QUATERNARY_PRODUCT = Construction(
    "quaternary product",
    f"Turyn, as stated in {COLLECTION}",
    lambda k: product_recipes(Kind.QUATERNARY, k),
    np.kron,
)
