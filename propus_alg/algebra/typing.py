"""Names for what the functions accept, for annotations. Integers may be Python's, numpy's or sympy's."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol, SupportsIndex, TypeAlias

import numpy as np

from .automorphisms import Automorphism
from .blocks import Block
from .field_elements import FieldElement
from .group_ring import GroupRingElement
from .groups import AbelianGroup
from .multipliers import MultiplierGroup


class SympyExpression(Protocol):
    """A sympy expression or ``Poly``. Naming sympy's own classes would import it."""

    def as_expr(self) -> object: ...


class GaloisPolynomial(Protocol):
    """A ``galois.Poly``."""

    @property
    def coeffs(self) -> np.ndarray: ...


#: A group, the order of a cyclic group, or text such as ``"5x5"`` or ``"GF(49)"``.
GroupLike: TypeAlias = AbelianGroup | SupportsIndex | str

#: An element as a group returns it.
Element: TypeAlias = int | tuple[int, ...] | FieldElement

#: An integer, a list of coordinates, or an element of a field, ours or galois's.
ElementLike: TypeAlias = SupportsIndex | Sequence[SupportsIndex] | np.ndarray | FieldElement

#: A block, its elements, or a ring element with coefficients 0 and 1.
BlockLike: TypeAlias = Block | Iterable[ElementLike] | GroupRingElement

#: A multiplier as a group returns it.
Multiplier: TypeAlias = int | FieldElement | Automorphism

#: A unit, an integer matrix or its diagonal, an automorphism, or a non-zero element of a field.
MultiplierLike: TypeAlias = ElementLike | Sequence[Sequence[SupportsIndex]] | Automorphism | str

#: A multiplier group, its generator, or several generators.
MultiplierGroupLike: TypeAlias = MultiplierGroup | MultiplierLike | Iterable[MultiplierLike]

#: A ring element, an integer, all the coefficients, a dict of some, or a sympy Laurent polynomial.
RingElementLike: TypeAlias = (
    GroupRingElement
    | SupportsIndex
    | Sequence[SupportsIndex]
    | np.ndarray
    | Mapping[int, int]
    | Mapping[tuple[int, ...], int]
    | Mapping[FieldElement, int]
    | SympyExpression
)

#: What a ring element can be added to or multiplied by. A group stands for the sum of its elements.
RingOperand: TypeAlias = GroupRingElement | AbelianGroup | SupportsIndex

#: Text such as ``"x^2 + 1"``, the coefficients from the highest, or a sympy or galois polynomial.
PolynomialLike: TypeAlias = str | Sequence[SupportsIndex] | np.ndarray | SympyExpression | GaloisPolynomial
