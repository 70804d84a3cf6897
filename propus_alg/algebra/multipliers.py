"""Groups of multipliers, and their orbits."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..support.errors import InputError, InputTypeError, LimitError
from .automorphisms import Automorphism, permutations_from_images
from .blocks import Block
from .indexing import require_same_group
from .values import SHOWN, Value, abridged, brief, check_table_size, read_only

if TYPE_CHECKING:
    from sympy.combinatorics import PermutationGroup

    from .groups import AbelianGroup
    from .typing import BlockLike, Element, ElementLike, Multiplier, MultiplierLike

MAX_MULTIPLIERS = 2**20


class MultiplierGroup(Value):
    r"""A group :math:`H` of automorphisms of :math:`G`; for :math:`G = \mathbb{Z}_v`, a group of units.

    Make one with :meth:`AbelianGroup.multiplier_group`. Blocks that are unions of :math:`H`-orbits are
    few enough to search when all blocks are not. Two multiplier groups are equal when they have the same
    elements, and ``<=`` tests for a subgroup.

    >>> H = pa.CyclicGroup(73).multiplier_group(8); H
    <8> = {1, 8, 64} in Z_73*
    >>> H.order, 64 in H, len(H.orbits())
    (3, True, 25)
    >>> H.generators, H.spec, H.permutations.shape, H.orbit_labels[:10]
    ((8,), '8', (3, 73), array([0, 1, 2, 3, 4, 5, 6, 7, 1, 8]))

    Reference: Balonin, Đoković and Karbovskiy, *Construction of symmetric Hadamard matrices of order 4v
    for v = 47, 73, 113*, section 2.
    """

    #: The group G on which the multipliers act.
    group: AbelianGroup
    _generators: tuple[Automorphism, ...]
    _members: frozenset[tuple[int, ...]]

    def __init__(self, group: AbelianGroup, generators: Iterable[MultiplierLike] = ()) -> None:
        needed: list[Automorphism] = []
        members = {group.automorphism(1).images}
        for generator in map(group.automorphism, generators):
            if generator.images not in members:
                needed.append(generator)
                _close(members, needed)
        vars(self).update(group=group, _generators=tuple(needed), _members=frozenset(members))

    @property
    def generators(self) -> tuple[Multiplier, ...]:
        """The generators given, less the redundant ones: integers, field elements or automorphisms."""
        return tuple(self.group._multiplier(generator.images) for generator in self._generators)

    @property
    def order(self) -> int:
        """The number of multipliers."""
        return len(self._members)

    @property
    def spec(self) -> str:
        """The generators as text that :func:`parse_multipliers` reads."""
        return ",".join(self.group._multiplier_spec(g.images) for g in self._generators) or "1"

    @cached_property
    def _listed(self) -> list[tuple[int, ...]]:
        identity = self.group.automorphism(1).images
        return [identity, *sorted(self._members - {identity}, key=lambda images: images[::-1])]

    @cached_property
    def permutations(self) -> np.ndarray:
        """One row for each multiplier, the identity first: the index of the image of each element."""
        check_table_size("the permutations of this multiplier group", self.order, self.group.order)
        return read_only(permutations_from_images(self.group, np.array(self._listed)))

    @cached_property
    def orbit_labels(self) -> np.ndarray:
        """The number of each element's orbit, the orbits being numbered from 0 by their least members."""
        least, previous = np.arange(self.group.order), None
        while previous is None or (least != previous).any():
            previous = least
            for generator in self._generators:
                step = generator.permutation
                for _ in range(self.order.bit_length()):  # doubling steps go round a whole cycle
                    least, step = np.minimum(least, least[step]), step[step]
        return read_only(np.unique(least, return_inverse=True)[1])

    def orbits(self) -> tuple[Block, ...]:
        """The orbits :math:`Hg`, in the order of their least members.

        >>> pa.CyclicGroup(7).multiplier_group(2).orbits()
        ({0} in Z_7, {1, 2, 4} in Z_7, {3, 5, 6} in Z_7)
        """
        count = int(self.orbit_labels.max()) + 1
        check_table_size("the orbits as blocks", count, self.group.order)
        return tuple(Block(self.group, self.orbit_labels == label) for label in range(count))

    def orbit(self, element: ElementLike) -> Block:
        """The orbit of one element.

        >>> pa.CyclicGroup(73).multiplier_group(8).orbit(2)
        {2, 16, 55} in Z_73
        """
        return self.union([element])

    def union(self, representatives: BlockLike) -> Block:
        """The union of the orbits of the given elements, which must lie in different orbits.

        >>> pa.CyclicGroup(13).multiplier_group(3).union([0, 2])
        {0, 2, 5, 6} in Z_13
        """
        chosen: dict[int, Element] = {}
        for index in self.group.block(representatives).indices:
            label, element = int(self.orbit_labels[index]), self.group.element(index)
            if label in chosen:
                raise InputError(f"{chosen[label]} and {element} represent the same orbit of {self}")
            chosen[label] = element
        return Block(self.group, np.isin(self.orbit_labels, list(chosen)))

    def representatives(self, block: Block | None = None) -> list[Element]:
        """The least member of each orbit, or of each orbit in ``block``: the inverse of :meth:`union`.

        >>> H = pa.CyclicGroup(13).multiplier_group(3)
        >>> H.representatives(), H.representatives(H.union([0, 6]))
        ([0, 1, 2, 4, 7], [0, 2])
        """
        least = np.unique(self.orbit_labels, return_index=True)[1]
        if block is not None:
            if not self.fixes(block):
                raise InputError(f"{block} is not a union of orbits of {self}")
            least = least[block.coefficients[least] == 1]
        return [self.group.element(index) for index in least]

    def fixes(self, block: Block) -> bool:
        """Whether the block is a union of orbits.

        >>> G = pa.CyclicGroup(7)
        >>> G.multiplier_group(2).fixes(G.block([0, 3, 5, 6]))
        True
        """
        if not isinstance(block, Block):
            raise InputTypeError(f"block must be a Block, such as G.block([1, 2, 4]), not {brief(block)}")
        require_same_group(self.group, block.group)
        return all(block.coefficients[g.permutation[block.indices]].all() for g in self._generators)

    def to_sympy(self) -> PermutationGroup:
        """The sympy ``PermutationGroup`` on the indices of the elements.

        >>> pa.CyclicGroup(7).multiplier_group(2).to_sympy().is_cyclic
        True
        """
        from sympy.combinatorics import Permutation, PermutationGroup

        generators = self._generators or [self.group.automorphism(1)]
        return PermutationGroup([Permutation(generator.permutation.tolist()) for generator in generators])

    def __len__(self) -> int:
        return self.order

    def __iter__(self) -> Iterator[Multiplier]:
        return map(self.group._multiplier, self._listed)

    def __contains__(self, multiplier: MultiplierLike) -> bool:
        try:
            return self.group.automorphism(multiplier).images in self._members
        except InputError:
            return False

    def __le__(self, other: MultiplierGroup) -> bool:
        if not isinstance(other, MultiplierGroup):
            return NotImplemented
        require_same_group(self.group, other.group)
        return self._members <= other._members

    def _key(self) -> Hashable:
        return "multipliers", self.group, self._members

    def __reduce__(self) -> tuple[Any, ...]:
        return MultiplierGroup, (self.group, self._generators)

    def _generator_images(self) -> list[tuple[int, ...]]:
        return [generator.images for generator in self._generators] or self._listed

    def _is_scalar(self) -> bool:
        return not any(isinstance(generator, Automorphism) for generator in self.generators)

    def __repr__(self) -> str:
        group, show = self.group, self.group._multiplier_text
        span = f"<{', '.join(map(show, self._generator_images()))}>"
        if not self._is_scalar():
            return f"{span} of order {self.order} in Aut({group})"
        ambient = f"{group}*" if group._is_ring else f"Aut({group})"
        size = f" (order {self.order})" if self.order > SHOWN else ""
        return f"{span} = {{{', '.join(abridged(self._listed, show))}}} in {ambient}{size}"

    def latex(self) -> str:
        group, show = self.group, self.group._multiplier_latex
        span = rf"\langle {', '.join(map(show, self._generator_images()))} \rangle"
        if self._is_scalar():
            span += r" = \{" + ", ".join(abridged(self._listed, show, r"\ldots")) + r"\}"
        if self._is_scalar() and group._is_ring:
            return rf"{span} \le {group.latex()}^*"
        return rf"{span} \le \operatorname{{Aut}}({group.latex()})"


def listed_generators(arguments: tuple[Any, ...]) -> Iterable[MultiplierLike]:
    """The arguments, or what a lone argument holds if it is a collection and not a matrix."""
    if len(arguments) != 1:
        return arguments
    [only] = arguments
    if isinstance(only, list | tuple):
        # A list of rows is one matrix, unless it is not square: then the rows are diagonals.
        first = np.array(only[0] if only else 1, dtype=object)
        return arguments if first.ndim == 1 and len(first) == len(only) else only
    is_collection = isinstance(only, set | frozenset | range | Block)
    return only if is_collection or (isinstance(only, np.ndarray) and only.ndim in (1, 3)) else arguments


def _close(members: set[tuple[int, ...]], generators: list[Automorphism]) -> None:
    """Add products with the generators to ``members`` until it is a group."""
    permutations = [generator.permutation.tolist() for generator in generators]
    queue = list(members)
    for images in queue:
        for permutation in permutations:
            product = tuple(permutation[index] for index in images)
            if product not in members:
                members.add(product)
                queue.append(product)
        if len(queue) > MAX_MULTIPLIERS:
            raise LimitError(f"these generators give more than {MAX_MULTIPLIERS:,} multipliers, the limit")
