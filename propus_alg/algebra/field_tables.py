"""GF(q) as tables of powers and logarithms, which is all that the series and the constructions need.

``FiniteField`` asks galois for its modulus. Importing galois and making a first field takes far longer
than building any matrix of order up to 2000, so a request for one matrix uses these tables instead.
"""

import numpy as np
from numpy.typing import ArrayLike

from .groups import AbelianGroup
from .units import factorization, least_primitive_root


class FieldTables:
    """GF(q) for odd q, with vectorized arithmetic on the numbers 0, …, q − 1.

    These are the indices of the group with the cyclic ``factors``, and an element's coordinates are its
    coefficients as a polynomial in the primitive element g. If q is prime, g is its least primitive root.
    """

    def __init__(self, q: int) -> None:
        self.q = q
        [(self.p, degree)] = factorization(q).items()
        self.factors = (self.p,) * degree
        self._group = AbelianGroup(*self.factors)
        self._powers = self._powers_of_primitive_element()
        #: The exponent k with x = g^k, and 0 for x = 0.
        self.log = np.zeros(q, dtype=np.int64)
        self.log[self._powers] = np.arange(q - 1)
        #: The quadratic character.
        self.chi = (1 - 2 * (self.log % 2)).astype(np.int8)
        self.chi[0] = 0

    def power(self, k: ArrayLike) -> np.ndarray:
        """The element g^k."""
        return self._powers[np.mod(k, self.q - 1)]

    def add(self, x: ArrayLike, y: ArrayLike) -> np.ndarray:
        return self._group.add_indices(x, y)

    def subtract(self, x: ArrayLike, y: ArrayLike) -> np.ndarray:
        return self.add(x, self._group.negation()[np.asarray(y)])

    def multiply(self, x: ArrayLike, y: ArrayLike) -> np.ndarray:
        x, y = np.asarray(x), np.asarray(y)
        return np.where((x == 0) | (y == 0), 0, self.power(self.log[x] + self.log[y]))

    def _powers_of_primitive_element(self) -> np.ndarray:
        """The list 1, g, g², … under the first rule g^degree = c that gives g the order q − 1."""
        if self.q == self.p:
            return powers_of(np.arange(self.p) * least_primitive_root(self.p) % self.p)
        coordinates = self._group.coordinates()
        leading, rest = np.divmod(np.arange(self.q), self.q // self.p)
        # A constant c cannot work: the order of g would divide degree·(p − 1).
        candidates = coordinates[self.p :]
        for c in candidates[candidates[:, -1] != 0]:
            powers = powers_of(self._group._encode(coordinates[rest * self.p] + leading[:, None] * c))
            if 1 not in powers[1:]:
                return powers
        raise AssertionError("every finite field has a primitive polynomial")


def powers_of(times_g: np.ndarray) -> np.ndarray:
    """The indices of 1, g, …, g^(q−2), from the permutation of the q indices that multiplies by g."""
    powers, step = np.array([1]), times_g
    while len(powers) < len(times_g) - 1:
        powers, step = np.concatenate([powers, step[powers]]), step[step]
    return powers[: len(times_g) - 1]
