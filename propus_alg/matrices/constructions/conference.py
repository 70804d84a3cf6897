"""Conference matrices: zero on the diagonal and ±1 elsewhere, with CCᵀ = (n − 1)I.

A core has Q² = (n − 1)I − J and QJ = 0, so a border of ones makes it a symmetric conference matrix. For a
skew-Hadamard K = I + C we have KKᵀ = I + CCᵀ, so C is an antisymmetric one. Both facts are classical.
"""

from collections.abc import Iterator

from .construction import Construction, Kind, Recipe, trivial_recipes
from .pieces import bordered, identity, ones


def _core_recipes(n: int) -> Iterator[Recipe]:
    if n % 4 == 2:
        yield Recipe([(Kind.CORE, n - 1)])


def _skew_recipes(n: int) -> Iterator[Recipe]:
    if n % 4 == 0:
        yield Recipe([(Kind.SKEW, n)])


TRIVIAL_CONFERENCE = Construction("trivial", "", trivial_recipes, lambda n: ones(n) - identity(n))
BORDERED_CORE = Construction("bordered core", "", _core_recipes, lambda Q: bordered(Q, corner=0))
SKEW_PART = Construction("skew part", "", _skew_recipes, lambda K: K - identity(len(K)))
