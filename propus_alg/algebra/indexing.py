"""The elements of a product of cyclic groups, numbered from 0, and its operation on those numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import suppress
from functools import cached_property
from math import lcm, prod
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from ..support.arguments import integer
from ..support.errors import InputError, InputTypeError, LimitError
from .values import Value, brief, check_table_size, read_only

if TYPE_CHECKING:
    from .typing import Element, ElementLike

MAX_GROUP_ORDER = 2**20


class IndexedGroup(Value):
    """The part of :class:`AbelianGroup` that knows nothing of blocks or multipliers."""

    #: The orders of the cyclic factors.
    factors: tuple[int, ...]
    #: The number of elements, :math:`v`.
    order: int

    def __init__(self, *factors: SupportsIndex) -> None:
        if not factors:
            raise InputError("a group needs at least one cyclic factor, as in AbelianGroup(5, 5)")
        orders = tuple(integer(n, "the order of a factor", minimum=min(len(factors), 2)) for n in factors)
        vars(self).update(factors=orders, order=checked_order(prod(orders)))

    @property
    def spec(self) -> str:
        """The group as text that :func:`parse_group` reads, such as ``47`` or ``5x5``."""
        return "x".join(map(str, self.factors))

    @property
    def exponent(self) -> int:
        """The greatest order of an element."""
        return lcm(*self.factors)

    def element(self, index: SupportsIndex) -> Element:
        """The element with the given index."""
        index = self._checked_index(index)
        return index if len(self.factors) == 1 else tuple(self.coordinates()[index].tolist())

    def index(self, element: ElementLike) -> int:
        """The index of an element. Coordinates out of range are refused, not reduced."""
        return self._index(element)

    def _index(self, element: Any) -> int:
        if isinstance(element, Value):  # an element of a prime field would pass for an integer
            coordinates = []
        elif len(self.factors) == 1 and not isinstance(element, tuple | list):
            coordinates = [element]
        elif isinstance(element, tuple | list) or np.ndim(element) == 1:
            coordinates = list(element)
        else:
            coordinates = []
        if len(coordinates) != len(self.factors):
            form = "integers" if len(self.factors) == 1 else f"tuples of {len(self.factors)} integers"
            raise InputTypeError(f"{brief(element)} is not in {self}, whose elements are {form}")
        index = 0
        for coordinate, factor in zip(coordinates, self.factors, strict=True):
            coordinate = integer(coordinate, f"an element of {self}" if self._is_ring else "a coordinate")
            if not 0 <= coordinate < factor:
                raise InputError(
                    f"{brief(element)} is out of range for {self}: {coordinate} is not in 0..{factor - 1}"
                )
            index = index * factor + coordinate
        return index

    def _checked_index(self, index: object) -> int:
        index = integer(index, "an index")
        if not 0 <= index < self.order:
            raise InputError(
                f"the index {index} is out of range for {self}: it is not in 0..{self.order - 1}"
            )
        return index

    def coordinates(self) -> np.ndarray:
        """The coordinates of all elements, one row for each index."""
        return self._coordinates

    @cached_property
    def _coordinates(self) -> np.ndarray:
        return read_only(np.stack(np.unravel_index(np.arange(self.order), self.factors), axis=-1))

    @cached_property
    def _basis(self) -> np.ndarray:
        """The indices of the standard generators (1, 0, ...), (0, 1, ...), ..."""
        return self._encode(np.eye(len(self.factors), dtype=np.intp))

    def _encode(self, coordinates: np.ndarray) -> np.ndarray:
        """The indices of rows of coordinates, reduced modulo the factors."""
        return np.asarray(np.ravel_multi_index(tuple(np.moveaxis(coordinates, -1, 0)), self.factors, "wrap"))

    def add_indices(self, first: ArrayLike, second: ArrayLike) -> np.ndarray:
        """The indices of the sums of elements given by index; arrays broadcast as in numpy.

        >>> pa.AbelianGroup(2, 4).add_indices([1, 3, 7], 5)
        array([6, 4, 0])
        """
        total: Any = 0
        for column, factor in zip(self.coordinates().T, self.factors, strict=True):
            total = total * factor + (column[np.asarray(first)] + column[np.asarray(second)]) % factor
        return total

    def negation(self) -> np.ndarray:
        """The index of :math:`-x_i`, for each i.

        >>> pa.CyclicGroup(5).negation()
        array([0, 4, 3, 2, 1])
        """
        return self._negation

    @cached_property
    def _negation(self) -> np.ndarray:
        return read_only(self._encode(-self.coordinates()))

    def addition_table(self) -> np.ndarray:
        """The index of :math:`x_i + x_j` in row i, column j.

        >>> pa.CyclicGroup(3).addition_table().tolist()
        [[0, 1, 2], [1, 2, 0], [2, 0, 1]]
        """
        return self._table(np.arange(self.order))

    def difference_table(self) -> np.ndarray:
        """The index of :math:`x_i - x_j` in row i, column j.

        >>> pa.CyclicGroup(3).difference_table().tolist()
        [[0, 2, 1], [1, 0, 2], [2, 1, 0]]
        """
        return self._table(self.negation())

    def _table(self, columns: np.ndarray) -> np.ndarray:
        check_table_size(f"the operation of {self}", self.order, self.order)
        return self.add_indices(np.arange(self.order)[:, None], columns)

    @cached_property
    def _translations(self) -> np.ndarray:
        """Row t rearranges coefficients into their translate by t. Kept, so only for small groups."""
        return np.ascontiguousarray(self.difference_table().T)

    def __len__(self) -> int:
        return self.order

    def __iter__(self) -> Iterator[Element]:
        return map(self.element, range(self.order))

    def __contains__(self, element: object) -> bool:
        with suppress(InputError):
            return self._index(element) >= 0
        return False

    @property
    def _is_ring(self) -> bool:
        """Whether multipliers are themselves elements, so that they form the group written G*."""
        return len(self.factors) == 1

    def _element_text(self, index: int) -> str:
        return str(self.element(index))

    def _element_latex(self, index: int) -> str:
        return self._element_text(index)

    def _key(self) -> Hashable:
        return "group", self.factors

    def __repr__(self) -> str:
        return " × ".join(f"Z_{factor}" for factor in self.factors)

    def latex(self) -> str:
        return r" \times ".join(rf"\mathbb{{Z}}_{{{factor}}}" for factor in self.factors)


def checked_order(order: int) -> int:
    if order > MAX_GROUP_ORDER:
        size = f"{order:,}" if order < 10**30 else "more than 10^30"
        raise LimitError(f"a group of order {size} is past the limit of {MAX_GROUP_ORDER:,} elements")
    return order


def require_same_group(first: IndexedGroup, second: IndexedGroup) -> None:
    if first != second:
        names = (first, second) if repr(first) != repr(second) else (first.spec, second.spec)
        raise InputTypeError("cannot mix elements of different groups: {} and {}".format(*names))
