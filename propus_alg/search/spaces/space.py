"""The space of a search: the unions of H-orbits in G, their characters and their symmetries."""

from functools import cached_property, lru_cache

import numpy as np

from ...algebra import Automorphism, MultiplierGroup
from ...support.errors import LimitError
from .tables import CLASS_LANES, Array, bits_of, masks_of

MAX_ORDER = 1500  # past this, 16-bit character sums no longer round to exact difference counts
MAX_CLASSES = CLASS_LANES
MAX_ORBITS = 2 * MAX_CLASSES + 1


def check_order(v: int, limit: int = MAX_ORDER) -> None:
    if v > limit:
        raise LimitError(f"the group has order {v:,}, and the search's limit is {limit:,}")


class Space:
    """Blocks that are unions of orbits of a multiplier group H.

    Orbits are numbered by their least elements, so {0} is orbit 0. A *class* is an orbit of ⟨H, −1⟩ other
    than {0}: differences are constant on classes, and there are equally many classes of characters.
    """

    def __init__(self, multipliers: MultiplierGroup) -> None:
        self.multipliers, self.group = multipliers, multipliers.group
        self.v = self.group.order
        check_order(self.v)
        self.labels: Array = multipliers.orbit_labels
        _, self.representatives, self.orbit_sizes = np.unique(
            self.labels, return_index=True, return_counts=True
        )
        self.orbits = len(self.representatives)
        self.negation = self.on_orbits(self.group.negation())
        leaders, class_of = np.unique(np.minimum(np.arange(self.orbits), self.negation), return_inverse=True)
        self.class_leaders, self.class_of = leaders[1:], class_of - 1
        self.classes = len(self.class_leaders)
        self.mask_bytes = max(1, -(-(self.orbits - 1) // 8))
        if self.classes > MAX_CLASSES:
            raise LimitError(
                f"{self.group} has {self.orbits} orbits under the multipliers <{multipliers.spec}>, "
                f"which make {self.classes} up to negation. The search's limit is {MAX_ORBITS} orbits "
                f'and {MAX_CLASSES} up to negation: choose a larger multiplier group, or "auto"'
            )

    def on_orbits(self, permutations: Array) -> Array:
        """Permutations of the elements that respect the orbits, as permutations of the orbits."""
        return self.labels[permutations[..., self.representatives]]

    def over_orbits(self, values: Array) -> Array:
        """Sum the last axis, indexed by elements, over each orbit."""
        starts = np.cumsum(self.orbit_sizes) - self.orbit_sizes
        return np.add.reduceat(values[..., np.argsort(self.labels, kind="stable")], starts, axis=-1)

    def atoms(self, *involutions: Automorphism) -> Array:
        """Whether orbit i lies in atom c, at [c, i], for blocks that some commuting involutions also fix.

        The atom {0} is left out.
        """
        least = np.arange(self.orbits)
        for involution in involutions:
            least = np.minimum(least, least[self.on_orbits(involution.permutation)])
        return least == np.unique(least)[1:, None]

    @cached_property
    def class_members(self) -> Array:
        """Whether orbit i lies in class c, at [c, i]."""
        return self.class_of == np.arange(self.classes)[:, None]

    @cached_property
    def class_masks(self) -> Array:
        return masks_of(self.class_members[:, 1:])

    @cached_property
    def class_sizes(self) -> Array:
        return self.class_members @ self.orbit_sizes

    @cached_property
    def _character_classes(self) -> tuple[Array, Array]:
        exponent, coordinates = self.group.exponent, self.group.coordinates()
        phases = (coordinates * (exponent // np.array(self.group.factors))) @ coordinates.T % exponent
        roots = np.exp(2j * np.pi * np.arange(exponent) / exponent)
        sums = np.concatenate([self.over_orbits(roots[rows]) for rows in np.array_split(phases[1:], 16)])
        # Two characters are in one class when their real parts agree on all orbits.
        leaders, sizes, left = [], [], np.arange(len(sums))
        while len(left):
            same = np.abs(sums.real[left] - sums.real[left[0]]).max(axis=1) < 1e-7
            leaders.append(left[0])
            sizes.append(same.sum())
            left = left[~same]
        return sums[leaders], np.array(sizes)

    @property
    def characters(self) -> Array:
        """χ(orbit i) at [c, i], for one nontrivial character χ of each class c."""
        return self._character_classes[0]

    @property
    def character_class_sizes(self) -> Array:
        return self._character_classes[1]

    @cached_property
    def character_kernels(self) -> Array:
        """Whether the characters of class c are 1 on all of orbit i, at [c, i]."""
        return np.abs(self.characters - self.orbit_sizes) < 1e-7

    @cached_property
    def symmetries(self) -> Array:
        """The automorphisms of G that permute the orbits, up to H and −1, the identity first."""
        try:
            automorphisms = self.group.automorphisms()
        except LimitError:
            automorphisms = self.group.scalar_automorphisms()
        images = self.on_orbits(automorphisms)
        return self._up_to_negation(
            images[(self.labels[automorphisms] == images[:, self.labels]).all(axis=1)]
        )

    def symmetries_keeping(self, sigma: Automorphism) -> Array:
        """The :attr:`symmetries` that commute with a twist on the orbits."""
        twist = self.on_orbits(sigma.permutation)
        if (twist == self.symmetries[0]).all():
            return self.symmetries
        commuting = self.symmetries[(self.symmetries[:, twist] == twist[self.symmetries]).all(axis=1)]
        # The twist itself is missing if only the scalars could be listed.
        return self._up_to_negation(np.concatenate([commuting, twist[commuting]]))

    def _up_to_negation(self, images: Array) -> Array:
        distinct = {min(image.tobytes(), self.negation[image].tobytes()): image for image in images[::-1]}
        return np.array(sorted(distinct.values(), key=np.ndarray.tolist))

    @cached_property
    def fixed_orbits(self) -> Array:
        """The orbits of one element. Translation by such an element permutes the orbits."""
        return np.flatnonzero(self.orbit_sizes == 1)

    @cached_property
    def moves(self) -> Array:
        """What may be done to one block alone: the H-fixed translations, with and without negation."""
        sums = self.group.add_indices(self.representatives[self.fixed_orbits, None], self.representatives)
        return np.concatenate([self.labels[sums], self.negation[self.labels[sums]]])

    def moves_keeping(self, *involutions: Automorphism) -> Array:
        """The :attr:`moves` after which a block is still fixed by these: they fix the translation."""
        shifts, kept = self.representatives[self.fixed_orbits], np.ones(len(self.fixed_orbits), bool)
        for involution in involutions:
            kept &= involution.permutation[shifts] == shifts
        return self.moves[np.tile(kept, 2)]

    @cached_property
    def orbit_masks(self) -> Array:
        """The mask of each orbit: 0 for {0}, which has no bit."""
        return np.concatenate([[0], 1 << np.arange(self.orbits - 1)])

    def indicators(self, masks: Array, size: int) -> Array:
        """For the blocks with these masks and this size, whether each holds each orbit."""
        others = bits_of(masks, self.orbits - 1)
        return np.column_stack([size - others @ self.orbit_sizes[1:], others]).astype(bool, order="C")


@lru_cache(maxsize=256)
def block_counts(space: Space, *involutions: Automorphism) -> list[int]:
    """For each size, the number of unions of orbits that the involutions fix."""
    counts = np.array([1] + [0] * space.v, object)
    for size in [1, *space.atoms(*involutions) @ space.orbit_sizes]:
        counts[size:] = counts[size:] + counts[:-size]
    return counts.tolist()


@lru_cache(maxsize=64)
def space_of(multipliers: MultiplierGroup) -> Space:
    return Space(multipliers)
