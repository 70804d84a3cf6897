"""The characters of an abelian group, with exact values."""

from __future__ import annotations

from collections.abc import Hashable
from math import gcd, lcm
from typing import TYPE_CHECKING, Any

import numpy as np

from ..support.arguments import integer
from .blocks import Block
from .coefficients import push_forward
from .cyclotomic_integers import CyclotomicInteger, root_of_unity
from .group_ring import GroupRingElement
from .indexing import IndexedGroup, require_same_group
from .values import Value

if TYPE_CHECKING:
    from .groups import AbelianGroup
    from .typing import ElementLike


class Character(Value):
    r"""A homomorphism :math:`\chi` from a group to the roots of unity: see :meth:`AbelianGroup.character`.

    Call it on an element, or on a block or ring element for :math:`\chi(X) = \sum c_g \chi(g)`. The value is
    a :class:`CyclotomicInteger`. Characters can be multiplied and raised to powers.

    >>> G = pa.CyclicGroup(21); D = G.block([3, 6, 7, 12, 14])
    >>> χ = G.character(3); χ, χ.order
    (χ_3 of Z_21, 7)
    >>> χ(1), χ(D), χ(D) * χ(D).conjugate()
    (ζ7, 1 - ζ7 - ζ7^2 - ζ7^4, 4)
    >>> χ**2, χ.kernel()
    (χ_6 of Z_21, {0, 7, 14} in Z_21)
    """

    #: The group on which the character is defined.
    group: AbelianGroup
    #: The index of the element that numbers the character, which is its place in a power spectrum.
    index: int

    def __init__(self, group: AbelianGroup, index: int) -> None:
        vars(self).update(group=group, index=group._checked_index(index))

    @property
    def order(self) -> int:
        """The least positive power that is trivial."""
        return lcm(*(n // gcd(k, n) for k, n in self._frequencies()))

    def is_trivial(self) -> bool:
        """Whether every value is 1."""
        return self.index == 0

    def conjugate(self) -> Character:
        """The complex conjugate, which is the inverse."""
        return self**-1

    def kernel(self) -> Block:
        """The subgroup on which the character is 1."""
        return Block(self.group, self._exponents(self.group.coordinates()) == 0)

    def values(self) -> np.ndarray:
        """The value at each element, by index, as complex floating-point numbers."""
        return np.exp(2j * np.pi * self._exponents(self.group.coordinates()) / self.order)

    def _frequencies(self) -> list[tuple[int, int]]:
        """The pairs (k, n) for which the character is ζ_n^k on a standard generator."""
        return list(zip(self.group.coordinates()[self.index].tolist(), self.group.factors, strict=True))

    def _exponents(self, coordinates: np.ndarray) -> np.ndarray:
        """The m with χ(g) = ζ^m, for each row of coordinates, where ζ has the order of χ."""
        order = self.order
        return coordinates @ [k * order // n for k, n in self._frequencies()] % order

    def __call__(self, X: ElementLike | GroupRingElement | AbelianGroup) -> CyclotomicInteger:
        group = self.group
        if not isinstance(X, GroupRingElement | IndexedGroup):
            return root_of_unity(self.order, int(self._exponents(group.coordinates()[group.index(X)])))
        X = X if isinstance(X, GroupRingElement) else X._sum_of_elements()
        require_same_group(group, X.group)
        return CyclotomicInteger(
            push_forward(X.coefficients, self._exponents(group.coordinates()), self.order)
        )

    def __mul__(self, other: Character) -> Character:
        if not isinstance(other, Character):
            return NotImplemented
        require_same_group(self.group, other.group)
        return Character(self.group, int(self.group.add_indices(self.index, other.index)))

    def __pow__(self, exponent: int) -> Character:
        exponent = integer(exponent, "the exponent", any_size=True)
        return self.group.character([k * exponent % n for k, n in self._frequencies()])

    def _key(self) -> Hashable:
        return "character", self.group, self.index

    def __reduce__(self) -> tuple[Any, ...]:
        return Character, (self.group, self.index)

    def __repr__(self) -> str:
        label = self.group._element_text(self.index)
        return f"χ_{label if label.isdigit() or label[0] == '(' else f'({label})'} of {self.group}"

    def latex(self) -> str:
        return rf"\chi_{{{self.group._element_latex(self.index)}}}"
