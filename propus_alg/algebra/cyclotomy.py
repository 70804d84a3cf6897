"""Cyclotomy in a finite field: classes and numbers, Gauss periods, and Gauss and Jacobi sums."""

from math import gcd, lcm

import numpy as np

from ..support.arguments import integer
from ..support.errors import InputError
from .blocks import Block
from .cyclotomic_integers import CyclotomicInteger, checked_root_order
from .fields import as_field
from .groups import AbelianGroup
from .values import check_table_size


def cyclotomic_classes(field: AbelianGroup, e: int) -> tuple[Block, ...]:
    r"""The classes :math:`C_i = \{g^{ej+i}\}` for :math:`0 \le i < e`, in a field or in Z_p.

    Here :math:`e` divides :math:`q - 1`, and :math:`g` is ``field.primitive_element``: for a prime, the
    least primitive root.

    >>> pa.cyclotomic_classes(pa.CyclicGroup(13), 3)
    ({1, 5, 8, 12} in Z_13, {2, 3, 10, 11} in Z_13, {4, 6, 7, 9} in Z_13)

    Reference: Storer, *Cyclotomy and Difference Sets* (1967).
    """
    labels = _class_labels(field, e)
    check_table_size("the cyclotomic classes", e, field.order)
    return tuple(Block(field, labels == i) for i in range(e))


def cyclotomic_numbers(field: AbelianGroup, e: int) -> np.ndarray:
    r"""The :math:`e \times e` array of the numbers :math:`(i, j) = |(C_i + 1) \cap C_j|`.

    The classes are those of :func:`cyclotomic_classes`.

    >>> pa.cyclotomic_numbers(pa.CyclicGroup(13), 2)
    array([[2, 3],
           [3, 3]])
    """
    labels = _class_labels(field, e)
    check_table_size("the cyclotomic numbers", e, e)
    following = labels[field.add_indices(np.arange(field.order), 1)]
    both = (labels >= 0) & (following >= 0)
    return np.bincount(labels[both] * int(e) + following[both], minlength=e * e).reshape(e, e)


def gauss_periods(field: AbelianGroup, e: int) -> tuple[CyclotomicInteger, ...]:
    r"""The sums :math:`\sum_{x \in C_i} \zeta_p^{\mathrm{Tr}(x)}` over the :func:`cyclotomic_classes`.

    >>> pa.gauss_periods(pa.CyclicGroup(7), 2)
    (ζ7 + ζ7^2 + ζ7^4, ζ7^3 + ζ7^5 + ζ7^6)
    """
    field = as_field(field, "a Gauss period")
    return tuple(map(field.additive_character(), cyclotomic_classes(field, e)))


def gauss_sum(field: AbelianGroup, e: int, j: int = 1) -> CyclotomicInteger:
    r"""The Gauss sum :math:`\sum_{x \ne 0} \chi^j(x) \zeta_p^{\mathrm{Tr}(x)}`, exactly.

    Here :math:`\chi` is the multiplicative character of order :math:`e` that is :math:`\zeta_e^i` on the
    class :math:`C_i` of :func:`cyclotomic_classes`. The sum is −1 if :math:`\chi^j` is trivial.

    >>> pa.gauss_sum(pa.CyclicGroup(7), 2) ** 2, pa.gauss_sum(pa.FiniteField(9), 2)
    (-7, 3)
    """
    field = as_field(field, "a Gauss sum")
    labels = _class_labels(field, e)[1:]
    e, j, p = int(e), integer(j, "j"), field.characteristic
    n = checked_root_order(lcm(p, e // gcd(e, j)))
    exponents = labels * (j % e * n // e) + field.traces()[1:] * (n // p)
    return CyclotomicInteger(np.bincount(exponents % n, minlength=n))


def jacobi_sum(field: AbelianGroup, e: int, i: int = 1, j: int = 1) -> CyclotomicInteger:
    r"""The Jacobi sum :math:`\sum_{x \ne 0, 1} \chi^i(x) \chi^j(1 - x)`, with the χ of :func:`gauss_sum`.

    >>> J = pa.jacobi_sum(pa.CyclicGroup(13), 4)
    >>> J, J * J.conjugate()
    (3 - 2*ζ4, 13)
    """
    labels = _class_labels(field, e)
    e, i, j = int(e), integer(i, "i"), integer(j, "j")
    one_minus = field.add_indices(1, field.negation())
    exponents = (i % e * labels + j % e * labels[one_minus])[2:]
    return CyclotomicInteger(np.bincount(exponents % e, minlength=e))


def _class_labels(field: AbelianGroup, e: int) -> np.ndarray:
    """The class of each element, and −1 for zero."""
    field = as_field(field, "cyclotomy")
    e = integer(e, "e", minimum=1)
    if (field.order - 1) % e:
        raise InputError(f"e must divide q − 1 = {field.order - 1}, and {e} does not")
    return np.where(field.logarithms() < 0, -1, field.logarithms() % e)
