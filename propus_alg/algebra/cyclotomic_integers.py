"""Exact sums of roots of unity: the values of characters."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from math import gcd, lcm
from numbers import Integral, Number
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from ..support.arguments import check_limit, integer
from ..support.errors import InputError, InputTypeError
from .coefficients import coefficients_from, convolve, exact_quotient, height
from .indexing import MAX_GROUP_ORDER, IndexedGroup
from .units import factorization
from .values import Value, brief, read_only, signed_sum, written_terms

if TYPE_CHECKING:
    import sympy

_cyclic_group = lru_cache(maxsize=8)(IndexedGroup)


class CyclotomicInteger(Value):
    r"""The number :math:`\sum_k c_k \zeta_n^k`, from n integers, where :math:`\zeta_n = e^{2\pi i/n}`.

    It has ``+``, ``-``, ``*``, ``**``, exact division by an integer, and exact ``==``, whatever the two
    values of n. ``complex()`` and ``abs()`` round it, and ``int()`` takes it if it is rational.

    >>> z = pa.CyclotomicInteger([0, 1, 1, 0, 1, 0, 0]); z
    ζ7 + ζ7^2 + ζ7^4
    >>> z + z.conjugate(), (2 * z + 1) ** 2 == -7, z.conductor
    (-1, True, 7)
    >>> round(complex(z).imag, 6)
    1.322876
    """

    #: The coefficient of each power of :math:`\zeta_n`, for the conductor n. Equal numbers have the same.
    coefficients: np.ndarray

    def __init__(self, coefficients: Sequence[SupportsIndex] | np.ndarray) -> None:
        if not isinstance(coefficients, Sequence | np.ndarray) or getattr(coefficients, "ndim", 1) != 1:
            raise InputTypeError(f"coefficients must be a list of integers, not {brief(coefficients)}")
        n = checked_root_order(len(coefficients))
        if not (isinstance(coefficients, np.ndarray) and coefficients.dtype.kind == "i"):
            coefficients = coefficients_from(_cyclic_group(n), coefficients)
        vars(self).update(coefficients=read_only(_normal_form(coefficients)))

    @property
    def conductor(self) -> int:
        r"""The least n for which the number lies in :math:`\mathbb{Z}[\zeta_n]`."""
        return len(self.coefficients)

    def conjugate(self) -> CyclotomicInteger:
        """The complex conjugate."""
        return self.galois_conjugate(-1)

    def galois_conjugate(self, t: int) -> CyclotomicInteger:
        r"""The image under :math:`\zeta_n \mapsto \zeta_n^t`, for t prime to the conductor n.

        >>> pa.root_of_unity(5).galois_conjugate(3)
        ζ5^3
        """
        t, n = integer(t, "t"), self.conductor
        if gcd(t, n) != 1:
            raise InputError(f"t must be prime to the conductor {n}, and {t} is not")
        return CyclotomicInteger(self.coefficients[np.arange(n) * pow(t, -1, n) % n])

    def to_sympy(self) -> sympy.Expr:
        """The same number as a sympy sum of exponentials.

        >>> (1 + 2 * pa.root_of_unity(5)).to_sympy()
        1 + 2*exp(2*I*pi/5)
        """
        import sympy

        turn = 2 * sympy.pi * sympy.I / self.conductor
        return sympy.Add(*(c * sympy.exp(k * turn) for k, c in enumerate(self._shortened().tolist()) if c))

    def _over(self, n: int) -> np.ndarray:
        """The coefficients of the powers of ζ_n, for a multiple n of the conductor."""
        coefficients = np.zeros(n, self.coefficients.dtype)
        coefficients[:: n // self.conductor] = self.coefficients
        return coefficients

    def _combine(self, other: object, operation: Callable[[Any, Any], np.ndarray]) -> CyclotomicInteger:
        if isinstance(other, Integral):
            other = CyclotomicInteger([int(other)])
        if not isinstance(other, CyclotomicInteger):
            return NotImplemented
        n = checked_root_order(lcm(self.conductor, other.conductor))
        return CyclotomicInteger(operation(self._over(n), other._over(n)))

    def __add__(self, other: CyclotomicInteger | SupportsIndex) -> CyclotomicInteger:
        return self._combine(other, np.add)

    def __sub__(self, other: CyclotomicInteger | SupportsIndex) -> CyclotomicInteger:
        return self._combine(other, np.subtract)

    def __rsub__(self, other: SupportsIndex) -> CyclotomicInteger:
        return (-self).__add__(other)

    def __mul__(self, other: CyclotomicInteger | SupportsIndex) -> CyclotomicInteger:
        return self._combine(other, lambda mine, theirs: convolve(_cyclic_group(len(mine)), mine, theirs))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> CyclotomicInteger:
        return CyclotomicInteger(-self.coefficients)

    def __truediv__(self, divisor: SupportsIndex) -> CyclotomicInteger:
        if not isinstance(divisor, Integral):
            return NotImplemented
        return CyclotomicInteger(exact_quotient(self.coefficients, int(divisor), self))

    def __pow__(self, exponent: int) -> CyclotomicInteger:
        exponent = integer(exponent, "the exponent", any_size=True)
        if exponent < 0 and self * self.conjugate() != 1:
            raise InputError(f"only a root of unity takes a negative exponent, and {brief(self)} is not one")
        base, power = self.conjugate() if exponent < 0 else self, CyclotomicInteger([1])
        for bit in f"{abs(exponent):b}":
            power = power * power * base if bit == "1" else power * power
        return power

    def __complex__(self) -> complex:
        if self.conductor in (1, 4):
            return complex(*self.coefficients[:2].tolist())
        coefficients = self._shortened()
        support = np.flatnonzero(coefficients)
        value = complex(coefficients[support].astype(float) @ np.exp(2j * np.pi * support / self.conductor))
        return complex(value.real) if self == self.conjugate() else value

    def __abs__(self) -> float:
        return abs(complex(self))

    def __index__(self) -> int:
        if self.conductor > 1:
            raise InputTypeError(f"{brief(self)} is not a rational integer")
        return int(self.coefficients[0])

    def __bool__(self) -> bool:
        return bool(self.coefficients.any())

    def _key(self) -> Hashable:
        return "cyclotomic", tuple(self.coefficients.tolist())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Number) and self.conductor == 1:
            return bool(other == int(self))
        if isinstance(other, complex) and self.conductor == 4:
            return self.coefficients[:2].tolist() == [other.real, other.imag]
        return super().__eq__(other)

    def __hash__(self) -> int:
        """Equal to the hash of the Python number that this equals, if there is one."""
        if self.conductor == 4 and height(self.coefficients) < 2**1023:
            return hash(complex(self))
        return hash(int(self)) if self.conductor == 1 else super().__hash__()

    def __reduce__(self) -> tuple[Any, ...]:
        return CyclotomicInteger, (self.coefficients,)

    def _shortened(self) -> np.ndarray:
        """Smaller coefficients for the same number: each regular p-gon of roots loses its median."""
        coefficients = self.coefficients
        for p in factorization(self.conductor).keys() - {2}:
            polygons = coefficients.reshape(p, -1)
            coefficients = (polygons - np.sort(polygons, axis=0)[p // 2]).ravel()
        return coefficients

    def __repr__(self) -> str:
        root = f"ζ{self.conductor}"
        return signed_sum(written_terms(self._shortened(), lambda k: root + f"^{k}" * int(k > 1), "*", "..."))

    def latex(self) -> str:
        root = rf"\zeta_{{{self.conductor}}}"
        terms = written_terms(self._shortened(), lambda k: root + f"^{{{k}}}" * int(k > 1), "", r"\cdots")
        return signed_sum(terms)


def root_of_unity(n: int, k: int = 1) -> CyclotomicInteger:
    r"""The exact number :math:`\zeta_n^k = e^{2\pi i k/n}`.

    >>> pa.root_of_unity(12) ** 3, pa.root_of_unity(6), sum(pa.root_of_unity(5, k) for k in range(5))
    (ζ4, -ζ3^2, 0)
    """
    coefficients = np.zeros(checked_root_order(n), np.int64)
    coefficients[integer(k, "k", any_size=True) % len(coefficients)] = 1
    return CyclotomicInteger(coefficients)


def checked_root_order(n: int) -> int:
    n = integer(n, "the order of the root of unity", minimum=1)
    check_limit(n, MAX_GROUP_ORDER, "the order of the root of unity")
    return n


def _normal_form(coefficients: np.ndarray) -> np.ndarray:
    """The coefficients in a basis of roots of unity, over the least n that will do.

    A root of unity is a product of roots of prime power order. It is in the basis if, for each prime p, its
    p-part lies less than (p − 1)/p of a turn from 1. This does not depend on n, so the basis of a subring is
    part of that of the ring. All relations come from the regular p-gons, whose vertices add up to 0, and
    each p-gon has one vertex too far round.
    """
    n = len(coefficients)
    # Each of at most 7 primes can double the height.
    coefficients = coefficients.astype(np.int64 if height(coefficients) < 2**52 else object)
    for p, e in factorization(n).items():
        q = p**e
        p_parts = np.arange(n) * pow(n // q, -1, q) % q
        polygons, too_far = coefficients.reshape(p, -1), p_parts.reshape(p, -1) >= q - q // p
        coefficients = (polygons - (polygons * too_far).sum(axis=0)).ravel()
    return coefficients[:: int(np.gcd.reduce(np.flatnonzero(coefficients), initial=n))].copy()
