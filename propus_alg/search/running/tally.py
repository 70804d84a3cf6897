"""Sorting the hits of a join into classes, and counting the triples in each.

Two triples are equivalent if they differ by a common automorphism that permutes the H-orbits, and by
negating and translating single blocks (by H-fixed elements, so that they stay unions of orbits). With a
twist, the automorphism must commute with it, and *symmetric* means fixed by −σ for A and by σ for D.
"""

from typing import NamedTuple

import numpy as np

from ...algebra import Automorphism
from ...families import PropusFamily
from ..spaces.cases import Case, Symmetric
from ..spaces.space import Space
from ..spaces.tables import Array

Key = tuple[int, int, int]
_BATCH = 1024


class _Images(NamedTuple):
    """What the equivalences make of some blocks of one size. Each array has a row for each block."""

    least: Array  # a mask for each symmetry
    distinct: Array  # how many blocks the moves give
    symmetric: Array  # how many of those are symmetric
    representative: Array  # the orbit indicators of a symmetric one, or else of the block itself


def _images(space: Space, symmetries: Array, masks: Array, size: int, mirror: Automorphism) -> _Images:
    from ..spaces.kernels.images import least_images

    blocks = space.indicators(masks, size)
    moved = np.empty((len(blocks), len(space.moves)), np.int64)
    least = np.empty((len(blocks), len(symmetries)), np.int64)
    least_images(blocks, symmetries, np.ascontiguousarray(space.orbit_masks[space.moves].T), moved, least)
    # The second half of the moves only negates the first, which keeps a block's symmetry.
    half = len(space.moves) // 2
    mirrored = blocks @ space.orbit_masks[space.on_orbits(mirror.permutation)[space.moves[:half]]].T
    is_symmetric = moved[:, :half] == mirrored
    fixing = (moved == moved[:, :1]).sum(axis=1)
    representative = np.empty_like(blocks)
    np.put_along_axis(representative, space.moves[is_symmetric.argmax(axis=1)], blocks, axis=1)
    return _Images(least, len(space.moves) // fixing, 2 * is_symmetric.sum(axis=1) // fixing, representative)


class Tally:
    """The classes found for one multiplier group and parameter set, each known by its least masks."""

    def __init__(self, case: Case, condition: Symmetric) -> None:
        self._space, self._sizes, self._condition = case.space, case.parameters.sizes, condition
        self._setting, self._symmetries = case.setting, case.space.symmetries_keeping(case.setting.sigma)
        self._mirrors = [case.multipliers.group.automorphism(-1)] * 3
        if not case.setting.plain:
            self._mirrors[::2], self._condition = case.fixing[0] + case.fixing[2], "both"
        self.triples: dict[Key, int] = {}
        self._families: dict[Key, PropusFamily] = {}

    def _images(self, triples: Array) -> list[_Images]:
        blocks = zip(triples.T, self._sizes, self._mirrors, strict=True)
        return [_images(self._space, self._symmetries, *block) for block in blocks]

    def _classes(self, hits: Array) -> dict[Key, int]:
        """The class of each triple of masks, and how many triples in it meet the condition on symmetry."""
        a, b, d = self._images(hits)
        pairs = {
            "A": a.symmetric * d.distinct,
            "D": a.distinct * d.symmetric,
            "both": a.symmetric * d.symmetric,
            "either": a.symmetric * d.distinct + a.distinct * d.symmetric - a.symmetric * d.symmetric,
            "none": a.distinct * d.distinct,
        }
        classes = {}
        for hit, count in enumerate((b.distinct * pairs[self._condition]).tolist()):
            if count:
                images = set(zip(*(block.least[hit].tolist() for block in (a, b, d)), strict=True))
                classes[min(images)] = len(images) * count
        return classes

    def add(self, hits: Array, at_most_one: bool) -> bool:
        """Record the hits that meet the condition, or only the least class among them. True if any is new."""
        found: dict[Key, int] = {}
        for first in range(0, len(hits), _BATCH):
            found |= self._classes(hits[first : first + _BATCH])
        before = len(self.triples)
        self.triples.update(sorted(found.items())[:1] if at_most_one else found)
        return len(self.triples) > before

    def families(self) -> list[PropusFamily]:
        """One family of each class, verified exactly, its blocks symmetric where a translation allows."""
        space, new = self._space, list(self.triples.keys() - self._families.keys())
        for first in range(0, len(new), _BATCH):
            keys = new[first : first + _BATCH]
            members = [block.representative[:, space.labels] for block in self._images(np.array(keys))]
            for key, *rows in zip(keys, *members, strict=True):
                self._families[key] = self._setting.family(*rows)
        return [self._families[key] for key in sorted(self.triples)]
