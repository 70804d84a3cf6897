"""Pruning by quotients: tables of all YY*, where Y is the image of a block B in a quotient of G."""

from collections.abc import Iterator
from functools import cached_property
from math import prod

import numpy as np

from ..spaces.space import Space
from ..spaces.tables import Array, in_lanes, linear_maps
from .components import decomposition
from .tables import Quotients

BITS_PER_IMAGE = 16
MAX_HALF = 1 << 17  # rows in the table of half an image
MOST_TARGETS = 48  # with more, nearly every part of a fibre suits one of them


class Quotient:
    """G/K, for the kernel K of a class of characters. An image has one value on each H-orbit of cosets."""

    def __init__(self, space: Space, kernel_orbits: Array, size: int) -> None:
        self.space, self.size = space, size
        self.kernel_orbits = kernel_orbits
        kernel = np.flatnonzero(kernel_orbits[space.labels])
        self._kernel_order = len(kernel)
        cosets = space.group.add_indices(space.representatives[:, None], kernel)
        self.image_of = np.unique(space.labels[cosets].min(axis=1), return_inverse=True)[1]
        members = self.image_of == np.arange(self.image_of.max() + 1)[:, None]
        self.orbit_sizes = members @ space.orbit_sizes // len(kernel)
        self.multiplicities = space.orbit_sizes // self.orbit_sizes[self.image_of]
        self.values = [_subset_sums(self.multiplicities[inside]) for inside in members]
        chance = np.random.default_rng(len(kernel))
        self._negation = np.empty(len(members), int)
        self._negation[self.image_of] = self.image_of[space.negation]
        self._salts, self._parity_salts = chance.integers(1 << 32, size=(2, len(members)))
        self._salts = self._salts[np.minimum(np.arange(len(members)), self._negation)]
        self._salts[0] = self._parity_salts[0] = 0  # the size settles the value at 0

    @cached_property
    def images(self) -> float:
        """How many images have the size of B."""
        counts = np.ones(1)
        for values, orbit_size in zip(self.values, self.orbit_sizes, strict=True):
            counts = np.convolve(counts, np.bincount(values * orbit_size))
        return float(counts[self.size])

    @property
    def halves_fit(self) -> bool:
        return all(prod(map(len, self.values[side::2])) <= MAX_HALF for side in (0, 1))

    @property
    def class_salts(self) -> Array:
        """The hash of an image of T is the sum of these times T's coefficients."""
        return self._salts[self.image_of[self.space.class_leaders]] * self.space.class_sizes

    @property
    def parity_hashes(self) -> Array:
        """For each bit of a mask, the hash of its orbit's image modulo 2."""
        return (self._parity_salts[self.image_of] * (self.multiplicities % 2))[1:]

    def _form(self) -> Array:
        """The hash of YY* as a quadratic form in the values of Y."""
        space, count = self.space, len(self.values)
        images = self.image_of[space.labels]
        form = np.zeros((count, count), np.int64)
        for i, element in enumerate(np.unique(images, return_index=True)[1]):
            salts = self._salts[images[space.group.add_indices(element, space.group.negation())]]
            np.add.at(form[i], images, salts)
        return form // self._kernel_order * self.orbit_sizes[:, None]

    def halves(self) -> Iterator[tuple[Array, Array]]:
        """Tables of left and of right halves, any two of which make an image of the right size."""
        form = self._form()
        tables, sizes = [], []
        for side in (0, 1):
            values = np.stack(np.meshgrid(*self.values[side::2]), axis=-1).reshape(
                -1, len(self.values[side::2])
            )
            own = (values @ form[side::2, side::2] * values).sum(axis=1)
            parity = np.bitwise_xor.reduce(values % 2 * self._parity_salts[side::2], axis=1)
            cross = values if side else 2 * values @ form[0::2, 1::2]
            tables.append(np.column_stack([own, parity, cross]).astype(np.int32))  # hashes are modulo 2^32
            sizes.append(values @ self.orbit_sizes[side::2])
        for size in np.unique(sizes[0]):
            yield tables[0][sizes[0] == size], tables[1][sizes[1] == self.size - size]


def _subset_sums(numbers: Array) -> Array:
    sums = {0}
    for number in numbers.tolist():
        sums |= {known + number for known in sums}
    return np.array(sorted(sums))


def affordable_quotients(space: Space, size: int, most_images: float) -> list[Quotient]:
    """The largest proper quotients whose images can be listed, the one with most orbits first."""
    kernels = np.unique(space.character_kernels, axis=0)
    quotients = [Quotient(space, kernel, size) for kernel in kernels if kernel.sum() > 1 and most_images >= 1]
    quotients = [q for q in quotients if q.halves_fit and q.images <= most_images]
    largest = [
        q
        for q in quotients
        if sum((other.kernel_orbits <= q.kernel_orbits).all() for other in quotients) == 1
    ]
    return sorted(largest, key=lambda q: -len(q.values))


def steering_components(space: Space, quotients: list[Quotient]) -> list[bool]:
    """Which components the first quotient settles. None, unless a long cycle is left for the inner loop."""
    ring, components = decomposition(space)
    if quotients:
        hashes = quotients[0].parity_hashes
        seen = [any(ring.apply(hashes, x) for x in ring.times_each_bit(c.identity)) for c in components]
        if not seen[0] and components[0].order >= 32:
            return seen
    return [False] * len(components)


def quotient_tables(space: Space, quotients: list[Quotient], steering: bool) -> Quotients:
    from .kernels.quotients import mark_norms

    words = [int(q.images) * BITS_PER_IMAGE // 64 + 64 for q in quotients]
    bounds = np.cumsum([0, *words])
    norms = np.zeros(bounds[-1], np.int64)
    with_parity = np.zeros(words[0] if steering else 0, np.int64)
    for which, quotient in enumerate(quotients):
        filters = norms[bounds[which] : bounds[which + 1]], with_parity[: 0 if which else None]
        for left, right in quotient.halves():
            mark_norms(left, np.ascontiguousarray(right.T), np.empty(len(right), np.int32), *filters)
    salts = np.array([q.class_salts for q in quotients], np.int64).reshape(len(quotients), space.classes)
    parity_hashes = quotients[0].parity_hashes if steering else np.zeros(space.orbits - 1, np.int64)
    return Quotients(
        salts=in_lanes(salts.astype(np.int32), np.int32),
        norms=norms,
        bounds=64 * bounds,
        parity_hash=linear_maps(parity_hashes[None]),
        norms_with_parity=with_parity,
        most_targets=MOST_TARGETS if steering else 0,
    )
