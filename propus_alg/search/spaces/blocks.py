"""Lists of the blocks of one size whose power spectrum fits under a ceiling, made in independent parts."""

from collections.abc import Callable
from functools import lru_cache
from typing import Literal

import numpy as np

from ...algebra import Automorphism
from .cases import Case, Fixing
from .kernels import OVERFLOW
from .space import Space
from .spectra import MAX_MULTIPLIERS, spectra_of
from .tables import (
    CLASS_LANES,
    Array,
    Listing,
    aligned,
    bits_of,
    in_lanes,
    linear_maps,
    masks_of,
    subset_totals,
)

TAIL_ATOMS = 10
PART_ATOMS = 20
_BORDER_SLACK = 1e-3  # the spectra allow for rounding in powers up to v, and this covers v + 1
_STRIDE = 0x9E3779B97F4A7C15  # odd, so that consecutive parts are a permutation and lie far apart

Kind = Literal["symmetric", "unmoved", "all"]


def with_room(fill: Callable[[Array], int], out: Array) -> Array:
    """Run a kernel that writes to ``out``, again with twice the room for as long as it overflows."""
    while (count := fill(out)) == OVERFLOW:
        out = np.empty((2 * len(out), *out.shape[1:]), out.dtype)
    return out[:count]


class BlockList:
    """Blocks built from atoms: the orbits of H, paired by the involution that must fix the block, if any.

    The kind says which are kept: one ``symmetric`` block for each orbit of the automorphisms that keep the
    twist, one ``unmoved`` block for each orbit of translation and negation, or ``all``.
    """

    def __init__(
        self, space: Space, size: int, kind: Kind, ceiling: float, fixing: Fixing, sigma: Automorphism
    ) -> None:
        self.space, self.size = space, size
        atoms = space.atoms(*fixing)
        masks, sizes = masks_of(atoms[:, 1:]), atoms @ space.orbit_sizes
        # Least images have their high bits clear, so parts differ in the low bits to be of even size.
        head_at = max(0, len(masks) - PART_ATOMS)
        tail_at = max(0, len(masks) - TAIL_ATOMS)
        self.parts = 1 << head_at
        self._base_masks, self._base_sizes = masks[:head_at], sizes[:head_at]

        spectra = spectra_of(space)
        tail_sizes = subset_totals(sizes[tail_at:])
        by_size = np.argsort(tail_sizes, kind="stable")
        tails = subset_totals(masks[tail_at:])[by_size]
        rows = 256 * np.arange(space.mask_bytes) + (tails[:, None] >> 8 * np.arange(space.mask_bytes) & 255)
        if kind == "symmetric":
            maps = space.symmetries_keeping(sigma)[:MAX_MULTIPLIERS]
        else:
            maps = space.moves_keeping(*fixing)[: None if kind == "unmoved" else 1]
        images = space.orbit_masks[maps[1:]]
        self._listing = Listing(
            size=size,
            ceiling=float(ceiling),
            heads=subset_totals(masks[head_at:tail_at]),
            head_sizes=subset_totals(sizes[head_at:tail_at]),
            tails=tails,
            tail_bounds=np.searchsorted(tail_sizes[by_size], np.arange(tail_sizes.max() + 2)),
            tail_sums=in_lanes(spectra.coarse[rows].sum(axis=1, dtype=np.int16), np.int16),
            maps=linear_maps(images[:, 1:]),
            images_of_zero=np.ascontiguousarray(images[:, 0]),
        )

    def part(self, number: int) -> Array:
        from .kernels.blocks import list_blocks

        chosen = bits_of(number * _STRIDE % self.parts, len(self._base_masks))
        base, base_size = int(chosen @ self._base_masks), int(chosen @ self._base_sizes)
        spectra, fitting = spectra_of(self.space), np.empty(1 << TAIL_ATOMS, np.int64)
        return with_room(
            lambda out: list_blocks(spectra, self._listing, base, base_size, fitting, out),
            np.empty(1 << 16, np.int64),
        )


_block_list = lru_cache(maxsize=6)(BlockList)


def block_list(case: Case, block: int, kind: Kind, fixing: Fixing) -> BlockList:
    """The candidates for a case's first, second or third block."""
    space, setting = case.space, case.setting
    ceiling = setting.n + _BORDER_SLACK * setting.bordered
    if block == 1 and setting.class_labels.max() == space.classes:  # then C has the spectrum of B
        ceiling /= 2
    return _block_list(space, case.sizes[block], kind, ceiling, fixing, setting.sigma)


def sources_of(case: Case) -> BlockList:
    """The candidates for a case's first block, which are the same for both joins."""
    return block_list(case, 0, "unmoved" if case.symmetric == "none" else "symmetric", case.fixing[0])


def spectra_of_blocks(space: Space, masks: Array, size: int) -> Array:
    """The power spectrum of each block, in float32."""
    from .kernels.spectra import power_spectra

    spectra = aligned((len(masks), CLASS_LANES), np.float32)
    power_spectra(spectra_of(space), masks, size, spectra)
    return spectra
