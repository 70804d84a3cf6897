"""Random twists with multiplier groups that they normalise, for a group with too many automorphisms to list.

An automorphism is a permutation here. It acts on each Sylow subgroup by itself, so samples are put together
from a stock for each prime.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from ...algebra import AbelianGroup
from ...algebra.units import factorization, prime_power
from ..spaces.tables import Array

STOCK = 40  # tori of a Sylow subgroup, for each factor after the first
USES = 6  # of a torus, on average, while the stock grows


class Torus(NamedTuple):
    """An involution, and some automorphisms that commute with each other and with their conjugates by it."""

    sigma: Array
    multipliers: dict[int, list[Array]]  # by order, which is a prime power


def _powers(permutation: Array) -> list[Array]:
    powers, identity = [np.arange(len(permutation))], np.arange(len(permutation)).tobytes()
    while (power := permutation[powers[-1]]).tobytes() != identity:
        powers.append(power)
    return powers


class _Sylow:
    def __init__(self, factors: tuple[int, ...], random: np.random.Generator) -> None:
        self._group, self._random, self._moduli = AbelianGroup(*factors), random, np.array(factors)[:, None]

    def _permutation(self, matrix: Array) -> Array:
        return self._group._encode(self._group.coordinates() @ matrix.T)

    def _is_invertible(self, matrix: Array) -> bool:
        return np.count_nonzero(self._permutation(matrix) == 0) == 1

    def _matrix(self, diagonal: bool) -> Array:
        moduli = self._moduli
        while True:
            matrix = self._random.integers(moduli, size=(len(moduli),) * 2) * (
                moduli // np.gcd(moduli, moduli.T)
            )
            matrix = np.diag(matrix.diagonal()) if diagonal else matrix % moduli
            if self._is_invertible(matrix):
                return matrix

    def _polynomial_in(self, matrix: Array) -> Array:
        while True:
            value = np.zeros_like(matrix)
            for coefficient in self._random.integers(self._moduli.max(), size=len(matrix)):
                value = (value @ matrix + coefficient * np.eye(len(matrix), dtype=int)) % self._moduli
            if self._is_invertible(value):
                return value

    def torus(self) -> Torus:
        """Units of the ring that one automorphism c generates, where σ commutes with c or inverts it."""
        random, kind = (
            self._random,
            self._random.choice(["diagonal", "commuting", "inverted"], p=[0.3, 0.35, 0.35]),
        )
        diagonal, c = kind == "diagonal" or len(self._moduli) == 1, self._matrix(diagonal=False)

        def unit() -> Array:
            return self._permutation(self._matrix(diagonal=True) if diagonal else self._polynomial_in(c))

        powers = _powers(unit())
        sigma = powers[0 if len(powers) % 2 else len(powers) // 2]
        sigma = self._group.negation()[sigma] if random.random() < 0.5 else sigma
        if kind == "inverted" and not diagonal:  # each of two involutions inverts their product
            g = self._permutation(self._matrix(diagonal=False))
            c = self._group.coordinates()[sigma[g[sigma[np.argsort(g)]]][self._group._basis]].T
        multipliers: dict[int, list[Array]] = defaultdict(list)
        for powers in map(
            _powers, [*([] if diagonal else [self._permutation(c)] * 3), unit(), unit(), unit()]
        ):
            for p, exponent in factorization(len(powers)).items():
                for order in (p**k for k in range(1, exponent + 1)):
                    multipliers[order] += [powers[len(powers) // order * k] for k in range(1, order) if k % p]
        return Torus(sigma, multipliers)


@lru_cache(maxsize=1024)
def _torus(factors: tuple[int, ...], salt: int, number: int) -> Torus:
    return _Sylow(factors, np.random.default_rng([salt, number, *factors])).torus()


def sylow_factors(group: AbelianGroup) -> list[tuple[int, ...]]:
    """The factors for each prime. The group's own must be prime powers, sorted by their primes."""
    by_prime = defaultdict(list)
    for factor in group.factors:
        by_prime[prime_power(factor)[0]].append(factor)  # type: ignore[index]
    return [tuple(factors) for factors in by_prime.values()]


def _product(permutations: list[Array]) -> Array:
    whole = np.zeros(1, int)
    for permutation in permutations:
        whole = (whole[:, None] * len(permutation) + permutation).ravel()
    return whole


def samples(group: AbelianGroup, salt: int) -> Iterator[tuple[Array, list[Array]]]:
    """Without end, a twist and the generators of an abelian group that it normalises."""
    random, sylows = np.random.default_rng([salt, 0, *group.factors]), sylow_factors(group)
    for made in count():
        stocks = [min(8 + made // USES, 8 + STOCK * (len(factors) - 1)) for factors in sylows]
        tori = [
            _torus(factors, salt, int(random.integers(stock)))
            for factors, stock in zip(sylows, stocks, strict=True)
        ]
        sigma, generators = _product([torus.sigma for torus in tori]), []
        # A multiplier of even order has many short orbits, which seldom leave a family.
        orders = [order for torus in tori for order in torus.multipliers for _ in range(1 + 7 * (order % 2))]
        for _ in range((0, 1, 1, 1, 1, 2, 2, 2, 3)[random.integers(9)] if orders else 0):
            order, parts = orders[random.integers(len(orders))], []
            for torus in tori:
                choices = [h for r, found in torus.multipliers.items() if order % r == 0 for h in found]
                moved = choices and random.random() < 0.8
                parts.append(choices[random.integers(len(choices))] if moved else np.arange(len(torus.sigma)))
            h = _product(parts)
            generators += [h, sigma[h[sigma]]]
        yield sigma, generators
