"""Listing blocks outright: step 1 of the fibre join, and all three lists of the plain join."""

from ..tables import CLASS_LANES, Array, Listing, Spectra
from ..vectors import load, squared_moduli
from . import OVERFLOW
from .basics import apply_map, inline, kernel
from .spectra import ALL_CLASSES, coarse_ceiling, coarse_sums


@inline
def _is_least(listing: Listing, mask: int, holds_zero: int, mask_bytes: int) -> bool:
    for which in range(len(listing.images_of_zero)):
        if (
            apply_map(listing.maps, which, mask, mask_bytes) ^ holds_zero * listing.images_of_zero[which]
            < mask
        ):
            return False
    return True


@kernel
def list_blocks(
    spectra: Spectra, listing: Listing, base: int, base_size: int, fitting: Array, out: Array
) -> int:
    """Write the blocks base + head + tail that have the size, fit the ceiling and are their least image."""
    ceiling = coarse_ceiling(spectra, load(spectra.real, 0) * listing.ceiling)
    count = 0
    for h in range(len(listing.heads)):
        head = base ^ listing.heads[h]
        head_sums = coarse_sums(spectra, head, listing.size)
        for holds_zero in range(2):
            tail_size = listing.size - base_size - listing.head_sizes[h] - holds_zero
            if not 0 <= tail_size < len(listing.tail_bounds) - 1:
                continue
            kept = 0
            for t in range(listing.tail_bounds[tail_size], listing.tail_bounds[tail_size + 1]):
                fitting[kept] = head ^ listing.tails[t]
                sums = head_sums + load(listing.tail_sums, t * 2 * CLASS_LANES)
                kept += (squared_moduli(sums) <= ceiling) == ALL_CLASSES
            if count + kept > len(out):
                return OVERFLOW
            for i in range(kept):
                out[count] = fitting[i]
                count += _is_least(listing, fitting[i], holds_zero, spectra.mask_bytes)
    return count
