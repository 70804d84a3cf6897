"""The quotients of G on which H and σ act, and what a block looks like in each.

A quotient is known by its characters, which are a union of classes: it is an integer with one bit for each
class. The common quotient of two is then their ``&``. Class 0 is the trivial character.
"""

from collections.abc import Iterable
from functools import cached_property, reduce
from math import ceil, sqrt
from operator import and_, or_

import numpy as np

from ..spaces.setting import Setting
from ..spaces.tables import Array

Quotient = int
TRIVIAL: Quotient = 1
A, B, D = BLOCKS = range(3)
MOST_SYMMETRIES = 1024
MOST_SIGNS = 62  # of A and B together, which share a word


def largest(quotients: Iterable[Quotient]) -> tuple[Quotient, ...]:
    """Those that are not a quotient of another, the ones with most classes first."""
    kept: list[Quotient] = []
    for quotient in sorted(set(quotients), key=lambda q: (-q.bit_count(), q)):
        if all(quotient & other != quotient for other in kept):
            kept.append(quotient)
    return tuple(kept)


def new_classes(quotient: Quotient, below: Iterable[Quotient]) -> int:
    """The classes in none of the smaller quotients. If there is none, an old class stands in."""
    return quotient & ~reduce(or_, below) or 1 << quotient.bit_length() - 1


def reduced_by_label(operation: np.ufunc, values: Array, labels: Array) -> Array:
    """Combine the places of the last axis that have the same label."""
    sizes = np.bincount(labels)
    return operation.reduceat(values[..., np.argsort(labels, kind="stable")], np.cumsum(sizes) - sizes, -1)


def first_members(labels: Array) -> Array:
    return np.unique(labels, return_index=True)[1]


def orbit_minima(permutations: list[Array], size: int) -> Array:
    """For each point, the least point of its orbit."""
    least, previous = np.arange(size), None
    while previous is None or (least != previous).any():
        previous = least
        for step in permutations:
            least = np.minimum(least, least[step])
        least = least[least]
    return least


class Quotients:
    """The classes of characters of a setting, and the quotients that they form."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self.group = setting, setting.group
        self.atom_sizes = [np.bincount(labels) for labels in setting.atom_labels]
        self.atom_members = [first_members(labels) for labels in setting.atom_labels]
        leaders, self.class_sizes = np.unique(self._character_orbits(), return_counts=True)
        self.classes = len(leaders)
        self.whole: Quotient = (1 << self.classes) - 1
        self._phases = self._phases_at(leaders, np.arange(self.group.order))
        # Whether every character of class c is 1 on the class i of elements, at [c, i].
        self._trivial_on = reduced_by_label(np.logical_and, self._phases == 0, setting.class_labels)
        columns = np.packbits(self._trivial_on.T, axis=1, bitorder="little")
        self._vanishing = {int.from_bytes(column.tobytes(), "little") for column in columns}
        self._cosets: dict[Quotient, Array] = {}
        self._entries: dict[tuple[Quotient, int], Entries] = {}

    def _phases_at(self, characters: Array, elements: Array) -> Array:
        """The character k sends x to exp(2πi·phase/exponent). Characters are numbered like elements."""
        coordinates, exponent = self.group.coordinates(), self.group.exponent
        scaled = coordinates[characters] * (exponent // np.array(self.group.factors))
        return scaled @ coordinates[elements].T % exponent

    def _character_orbits(self) -> Array:
        group, everything = self.group, np.arange(self.group.order)
        units = group.exponent // np.array(group.factors)
        # χ∘h is the character whose coordinates are the phases of χ at the images of the generators.
        duals = [
            group._encode(self._phases_at(everything, np.array(h.images)) // units)
            for h in (*self.setting.multipliers._generators, self.setting.sigma)
        ]
        return orbit_minima([*duals, group.negation()], group.order)

    def members(self, quotient: Quotient) -> Array:
        """The numbers of the quotient's classes."""
        packed = np.frombuffer(quotient.to_bytes(self.classes // 8 + 1, "little"), np.uint8)
        return np.flatnonzero(np.unpackbits(packed, bitorder="little"))

    def order(self, quotient: Quotient) -> int:
        return int(self.class_sizes[self.members(quotient)].sum())

    def just_below(self, quotient: Quotient) -> tuple[Quotient, ...]:
        """The largest proper quotients: each comes from making one more class of elements zero."""
        return largest(smaller for zero in self._vanishing if (smaller := quotient & zero) != quotient)

    @cached_property
    def signed(self) -> Quotient | None:
        """The quotient of half the order, if the last stage can start from it and solve for signs.

        With a twist, B does not count twice. With several involutions, too many equations vanish modulo 2.
        """
        if self.setting.twisted or sum(factor % 2 == 0 for factor in self.group.factors) != 1:
            return None
        half = next(q for q in self.just_below(self.whole) if 2 * self.order(q) == self.group.order)
        return half if self.entries(half, A).count + self.entries(half, B).count <= MOST_SIGNS else None

    def smallest(self) -> list[Quotient]:
        """The least quotient that has each class, those with fewest classes first."""
        least = {
            reduce(and_, (zero for zero in self._vanishing if zero >> c & 1)) for c in range(1, self.classes)
        }
        return sorted(least, key=lambda q: (q.bit_count(), q))

    def cosets(self, quotient: Quotient) -> Array:
        """The least member of each element's coset."""
        if quotient not in self._cosets:
            in_kernel = self._trivial_on[self.members(quotient)].min(axis=0)[self.setting.class_labels]
            everything = least = np.arange(self.group.order)
            while len(missing := np.flatnonzero(in_kernel & (least != 0))):
                step = self.group.add_indices(everything, missing[0])
                for _ in range(self.group.exponent.bit_length()):  # doubling steps go round a whole cycle
                    least, step = np.minimum(least, least[step]), step[step]
            self._cosets[quotient] = least
        return self._cosets[quotient]

    def entries(self, quotient: Quotient, block: int) -> "Entries":
        if (quotient, block) not in self._entries:
            self._entries[quotient, block] = Entries(self, quotient, block)
        return self._entries[quotient, block]

    @cached_property
    def characters(self) -> Array:
        """χ(x) at [c, x], for one character of each class."""
        exponent = self.group.exponent
        return np.exp(2j * np.pi * np.arange(exponent) / exponent)[self._phases]

    @cached_property
    def class_means(self) -> Array:
        """The mean of the characters of class c on the class i of elements, at [c, i]."""
        labels = self.setting.class_labels
        return reduced_by_label(np.add, self.characters.real, labels) / np.bincount(labels)

    @cached_property
    def parts(self) -> list[Array]:
        """For each block, at [class, part, atom], the four numbers whose squares add up to its power.

        They are the real and imaginary parts of χ(B) and χ(σB). For A and D the last two are zero.
        """
        tables = []
        for block, labels in enumerate(self.setting.atom_labels):
            values = reduced_by_label(np.add, self.characters, labels)
            twisted = values[:, labels[self.setting.permutation[self.atom_members[block]]]] * (block == B)
            tables.append(np.stack([values.real, values.imag, twisted.real, twisted.imag], axis=1))
        return tables

    @cached_property
    def power_moments(self) -> tuple[Array, Array]:
        """The mean and the variance of a random block's power at [block, class], if its parts are normal."""
        covariances = np.array([parts @ parts.transpose(0, 2, 1) / 4 for parts in self.parts])
        return np.trace(covariances, axis1=2, axis2=3), 2 * (covariances**2).sum(axis=(2, 3))

    def fixed_elements(self, block: int) -> Array:
        """The elements by which this block can be translated alone."""
        return self.atom_members[block][self.atom_sizes[block] == 1]

    def symmetries(self, block: int, elements: Array) -> Array:
        """The images of some elements under maps that change one block and leave a family a family."""
        signed = [elements, self.group.negation()[elements]]
        if block == B and self.setting.twisted:
            signed += [self.setting.permutation[images] for images in signed]
        shifts = self.fixed_elements(block)[: MOST_SYMMETRIES // len(signed), None, None]
        return self.group.add_indices(shifts, np.array(signed)).reshape(-1, len(elements))


class Entries:
    """The image of a block in a quotient G/N says how many of its elements each coset holds.

    That number is the same for all the cosets that one atom meets, and those form an *entry*. An atom adds
    its *weight* to the value of its entry.
    """

    def __init__(self, quotients: Quotients, quotient: Quotient, block: int) -> None:
        labels, sizes = quotients.setting.atom_labels[block], quotients.atom_sizes[block]
        self.kernel_order = quotients.group.order // quotients.order(quotient)
        #: An element of each entry, and the entry of each atom and of each element.
        self.elements, self.of_atom = np.unique(
            reduced_by_label(np.minimum, quotients.cosets(quotient), labels), return_inverse=True
        )
        self.of_element = self.of_atom[labels]
        self.count = len(self.elements)
        self.cosets = np.bincount(self.of_element) // self.kernel_order
        self.weights = sizes // self.cosets[self.of_atom]
        # In signs, a value y is |N| − 2y. That is a mean of character sums, and none of those exceeds 2√n.
        self.lowest = max(0, ceil(self.kernel_order / 2 - sqrt(quotients.setting.n) - 1e-9))

    @cached_property
    def odds(self) -> Array:
        """The chance that a random block has the value y at the entry e, at [e, y]."""
        odds = np.zeros((self.count, self.kernel_order + 1))
        if self.kernel_order == 1:
            return odds + 0.5
        odds[:, 0] = 1
        for entry, weight in zip(self.of_atom.tolist(), self.weights.tolist(), strict=True):
            odds[entry, weight:] += odds[entry, :-weight]
        return odds / odds.sum(axis=1, keepdims=True)

    @cached_property
    def entropy(self) -> float:
        """log₂ of the number of likely images."""
        odds = self.odds[self.odds > 0]
        return float(-odds @ np.log2(odds))

    def loads(self, smaller: "Entries") -> tuple[Array, Array]:
        """For each entry, the one it falls into in a smaller quotient, and how many times it counts there."""
        slots = smaller.of_element[self.elements]
        return slots, self.cosets // smaller.cosets[slots]
