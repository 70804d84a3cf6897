"""The H-invariant part of F₂[G] for odd v, split into the components in which fibres are cycles.

The parity of a block's size is its component at the trivial character. The rest is the ring of elements of
even weight, where bit i of a mask stands for the orbit O_i plus |O_i|·{0}, and the identity is all ones.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from math import gcd

import numpy as np

from ...algebra.units import factorization
from ..spaces.space import Space
from ..spaces.tables import Array, bits_of, linear_maps, masks_of, signed
from .tables import TAPS, Fibres, OrbitSizes

SHORT_CYCLE = 128  # listed by table alone


class EvenRing:
    def __init__(self, space: Space) -> None:
        self.space, self.bits = space, space.orbits - 1
        self.one = signed((1 << self.bits) - 1)
        n, representatives = space.orbits, space.representatives
        # counts[i, j, k] is the number of ways to write the representative of O_k as a sum from O_i and O_j.
        partners = space.labels[space.group.add_indices(representatives[:, None], space.group.negation())]
        places = (space.labels * n + partners) * n + np.arange(n)[:, None]
        counts = np.bincount(places.ravel(), minlength=n**3).reshape(n, n, n)
        odd_times_orbit = space.orbit_sizes[1:, None] % 2 * space.orbit_masks[1:]
        self._products = masks_of(counts[1:, 1:, 1:] % 2) ^ odd_times_orbit ^ odd_times_orbit.T
        self.doubling = space.labels[space.group.add_indices(representatives, representatives)]

    def apply(self, columns: Array, x: int) -> Array:
        """The image of x under the linear map that sends bit i to ``columns[i]``."""
        return np.bitwise_xor.reduce(columns[bits_of(x, self.bits) == 1], axis=0)

    def times_each_bit(self, x: int) -> Array:
        return self.apply(self._products, x)

    def multiply(self, x: int, y: int) -> int:
        return int(self.apply(self.times_each_bit(x), y))

    def power(self, x: int, exponent: int, identity: int) -> int:
        squares, by_x = self._products.diagonal(), self.times_each_bit(x)
        for digit in f"{exponent:b}":
            identity = int(self.apply(squares, identity))
            identity = int(self.apply(by_x, identity)) if digit == "1" else identity
        return identity

    def conjugate(self, x: int) -> int:
        return int(self.apply(self.space.orbit_masks[self.space.negation[1:]], x))

    def primitive_idempotents(self) -> list[int]:
        """Every union of ⟨H, 2⟩-orbits is idempotent; refining the identity by them leaves the fields."""
        least = np.arange(self.space.orbits)
        for _ in range(self.bits):
            least = np.minimum(least, least[self.doubling])
        parts = [self.one]
        for union in masks_of(least[1:] == np.unique(least[1:])[:, None]):
            inside = [self.multiply(union, part) for part in parts]
            parts = [
                piece
                for part, half in zip(parts, inside, strict=True)
                for piece in (half, part ^ half)
                if piece
            ]
        return parts

    def dimension(self, idempotent: int) -> int:
        basis: list[int] = []
        for x in self.times_each_bit(idempotent).view(np.uint64).tolist():
            for known in basis:
                x = min(x, x ^ known)
            basis += [x] if x else []
        return len(basis)


@dataclass(frozen=True)
class Component:
    """A part eR that conjugation maps to itself, with its cyclic group U = {u : uu* = e}."""

    identity: int
    order: int
    generator: int
    halves: tuple[int, int] = (0, 0)
    taps: tuple[int, ...] = ()


def _components(ring: EvenRing) -> Iterator[Component]:
    real = 0
    for field in ring.primitive_idempotents():
        mirror = ring.conjugate(field)
        if field < mirror:
            yield _with_generator(ring, field ^ mirror, 2 ** ring.dimension(field) - 1, (field, mirror))
        elif field == mirror and all(ring.conjugate(x) == x for x in ring.times_each_bit(field)):
            real ^= field  # U is trivial in all of these, so they can travel together
        elif field == mirror:
            yield _with_generator(ring, field, 2 ** (ring.dimension(field) // 2) + 1, (0, 0))
    if real:
        yield Component(real, 1, real)


def _with_generator(ring: EvenRing, e: int, order: int, halves: tuple[int, int]) -> Component:
    """U is the image of x → x*/x, so a few random x give a generator."""
    chance = random.Random(order)
    unit_group_exponent = order if halves[0] else order * (order - 2)
    primes = factorization(order)
    while True:
        x = ring.multiply(e, signed(chance.getrandbits(ring.bits)))
        u = ring.multiply(ring.conjugate(x), ring.power(x, unit_group_exponent - 1, e))
        if ring.multiply(u, ring.conjugate(u)) == e and all(
            ring.power(u, order // p, e) != e for p in primes
        ):
            break
    if order <= SHORT_CYCLE:
        return Component(e, order, u, halves)
    exponent, taps = _sparse_recurrence(ring, e, u, order)
    return Component(e, order, ring.power(u, exponent, e), halves, taps)


def _sparse_recurrence(ring: EvenRing, e: int, u: int, order: int) -> tuple[int, tuple[int, ...]]:
    """Find a generator g = u^k for which every cycle x_j = x·g^j obeys a short recurrence of seven terms.

    The traces g^a + g^−a lie in a field of only about |U| elements, so four with small a add up to zero for
    one k or another. Raised to the eighth power, that relation links entries a whole vector apart.
    """
    from .kernels.fibres import list_powers

    steps = linear_maps(np.array([ring.times_each_bit(u), ring.times_each_bit(ring.conjugate(u))]))
    trials = min(max(order >> 16, 32), 1024)
    for reach in count(int((24 * order / trials) ** 0.25) + 3, 2):
        powers = np.empty((2, 2 * trials * reach), np.int64)
        list_powers(steps, e, ring.space.mask_bytes, powers)
        traces = powers[0] ^ powers[1]
        low, high = np.triu_indices(reach, 1)
        for k in (k for k in range(1, 2 * trials, 2) if gcd(k, order) == 1):
            sums = traces[k * (low + 1)] ^ traces[k * (high + 1)]
            ordered = np.sort(sums)
            for repeated in ordered[1:][ordered[1:] == ordered[:-1]][:1]:
                pairs = np.flatnonzero(sums == repeated)[:2]
                terms = np.concatenate([low[pairs], high[pairs]]) + 1
                distances = np.concatenate([terms.max() + terms, terms.max() - terms])
                return k, tuple(sorted((8 * distances).tolist(), reverse=True)[:TAPS])
    raise AssertionError("unreachable")


@lru_cache(maxsize=4)
def decomposition(space: Space) -> tuple[EvenRing, list[Component]]:
    ring = EvenRing(space)
    return ring, sorted(_components(ring), key=lambda component: -component.order)


def fibres_of(space: Space, in_quotient: list[bool]) -> Fibres:
    """The tables for listing fibres. ``in_quotient`` marks the components that steer a scan."""
    ring, components = decomposition(space)
    components = [
        component for _, component in sorted(zip(in_quotient, components, strict=True), key=lambda x: x[0])
    ]
    by_identity = np.array([ring.times_each_bit(component.identity) for component in components])
    halved_classes = space.class_members[:, ring.doubling[1:]]
    warm_ups = np.array([component.taps[0] if component.taps else SHORT_CYCLE for component in components])
    steps = [ring.power(c.generator, exponent, c.identity) for c in components for exponent in (1, 8)]
    sizes = np.unique(space.orbit_sizes[1:])
    return Fibres(
        mask_bytes=space.mask_bytes,
        all_orbits=ring.one,
        all_classes=(1 << space.classes) - 1,
        translations=signed((1 << len(space.fixed_orbits) - 1) - 1),
        quotient_components=sum(in_quotient),
        orders=np.array([component.order for component in components]),
        fixing_translations=masks_of(by_identity[:, space.fixed_orbits[1:] - 1] == 0),
        square_roots=np.ascontiguousarray(
            np.bitwise_xor.reduce(by_identity[:, None] * halved_classes, axis=2)
        ),
        halves=np.array([component.halves for component in components]),
        steps=linear_maps(np.array([ring.times_each_bit(step) for step in steps])),
        taps=np.array([component.taps or (0,) * TAPS for component in components]),
        warm_ups=warm_ups,
        sizes=OrbitSizes(
            int(sizes[-1]), masks_of(space.orbit_sizes[1:] == sizes[:-1, None]), sizes[-1] - sizes[:-1]
        ),
    )
