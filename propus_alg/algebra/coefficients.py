"""Arrays of integer coefficients, one for each element of a group: reading, multiplying and mapping them."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ..support.arguments import integer
from ..support.errors import InputError, LimitError
from .indexing import IndexedGroup
from .values import brief

MAX_PRODUCT_TERMS = 2**34


def height(coefficients: np.ndarray) -> int:
    """The greatest absolute value."""
    return max(int(coefficients.max()), -int(coefficients.min()))


def convolve(group: IndexedGroup, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The coefficients of a product in Z[G], exactly."""
    if np.count_nonzero(first) > np.count_nonzero(second):
        first, second = second, first
    v, support = group.order, np.flatnonzero(first)
    if len(support) * v > MAX_PRODUCT_TERMS:
        raise LimitError(
            f"this product in Z[{group}] has {len(support) * v:,} terms; the limit is {MAX_PRODUCT_TERMS:,}"
        )
    # Doubles are fast, and exact as long as no partial sum can reach 2^53.
    small = (len(support) * height(first) + 1) * height(second) < 2**53
    first, second = (factor.astype(np.float64 if small else object) for factor in (first, second))
    if len(group.factors) == 1 and 32 * len(support) > v:
        product = np.convolve(np.concatenate([second[1:], second]), first, "valid")
    elif v <= 1024:
        product = first[support] @ second[group._translations[support]]
    else:
        grid, axes = second.reshape(group.factors), tuple(range(len(group.factors)))
        product = np.zeros_like(second)
        for index in support:
            product += first[index] * np.roll(grid, group.coordinates()[index], axes).ravel()
    return product.astype(np.int64) if small else product


def push_forward(coefficients: np.ndarray, images: np.ndarray, size: int) -> np.ndarray:
    """For each of ``size`` indices, the exact sum of the coefficients that have it as their image."""
    fits = height(coefficients) * len(coefficients) < 2**62
    sums = np.zeros(size, np.int64 if fits else object)
    np.add.at(sums, images, coefficients.astype(sums.dtype))
    return sums


def exact_quotient(coefficients: np.ndarray, divisor: int, dividend: object) -> np.ndarray:
    """The coefficients of ``dividend``, divided by an integer that must divide them all."""
    if divisor == 0:
        raise ZeroDivisionError(f"cannot divide {brief(dividend)} by zero")
    coefficients = coefficients.astype(object)
    if (coefficients % divisor).any():
        raise InputError(f"{brief(dividend)} is not divisible by {brief(divisor)}")
    return coefficients // divisor


def symbol_names(group: IndexedGroup) -> list[str]:
    """The variables of the polynomial that stands for a ring element."""
    return ["x"] if len(group.factors) == 1 else [f"x{i + 1}" for i in range(len(group.factors))]


def coefficients_from(
    group: IndexedGroup, source: Any, symbols: Sequence[object] | None = None
) -> np.ndarray:
    """The coefficients that :meth:`AbelianGroup.ring_element` is given, in any of its forms."""
    coefficients = np.zeros(group.order, object)
    if isinstance(source, Integral):
        coefficients[0] = int(source)
    elif isinstance(source, Mapping):
        for element, coefficient in source.items():
            coefficients[group.index(element)] += _coefficient(coefficient)
    elif hasattr(source, "as_poly"):
        for exponents, coefficient in _laurent_terms(group, source.as_expr(), symbols):
            coefficients[group.index(exponents)] += coefficient
    elif hasattr(source, "__len__") and len(source) == group.order:
        coefficients[:] = [_coefficient(coefficient) for coefficient in source]
    else:
        raise InputError(
            f"an element of Z[{group}] is given by {group.order} coefficients, a dict, an integer "
            f"or a sympy polynomial, not by this {type(source).__name__}"
        )
    return coefficients


def _laurent_terms(
    group: IndexedGroup, expression: Any, symbols: Sequence[object] | None
) -> list[tuple[list[int], int]]:
    """The exponents, reduced, and the coefficient of each term of a sympy expression."""
    used = sorted({str(symbol) for symbol in expression.free_symbols})
    if symbols is None:
        names = used if len(used) == len(group.factors) == 1 else symbol_names(group)
    else:
        names = [str(symbol) for symbol in (symbols if np.iterable(symbols) else [symbols])]
        if not len(names) == len(set(names)) == len(group.factors):
            raise InputError(f"symbols must name one symbol for each factor of {group}, not {brief(symbols)}")
    if not set(used) <= set(names):
        allowed = "one symbol" if symbols is None and len(names) == 1 else ", ".join(names)
        advice = "; symbols= names others" if len(names) > 1 else ""
        raise InputError(
            f"an element of Z[{group}] is a polynomial in {allowed}, not in {', '.join(used)}{advice}"
        )
    terms = []
    for monomial, coefficient in expression.expand().as_coefficients_dict().items():
        exponents = dict.fromkeys(names, 0)
        for base, power in monomial.as_powers_dict().items():
            if base.is_Symbol and isinstance(power, Integral):
                exponents[str(base)] += int(power)
            elif base != 1:
                raise InputError(
                    f"{brief(expression)} is not a polynomial over Z: it has the factor {base**power}"
                )
        reduced = [exponents[name] % factor for name, factor in zip(names, group.factors, strict=True)]
        terms.append((reduced, _coefficient(coefficient)))
    return terms


def _coefficient(value: object) -> int:
    return integer(value, "a coefficient", any_size=True)
