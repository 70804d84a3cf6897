"""The tables that only the fibre join needs: fingerprints of spectra, and the multipliers on roots."""

from functools import lru_cache
from math import sqrt

import numpy as np

from ..spaces.space import Space
from ..spaces.spectra import HEADROOM, MAX_MULTIPLIERS, fixed_point
from ..spaces.tables import byte_table, in_lanes, linear_maps
from .tables import Fingerprints, Multipliers

# A fingerprint has about 24 good bits, and a class of characters tells blocks apart by about 2.
FINGERPRINT_CLASSES = 12


@lru_cache(maxsize=4)
def fingerprints_of(space: Space) -> Fingerprints:
    """Take one character from each of the largest sets of Galois conjugates, which share a kernel."""
    _, leaders, conjugates = np.unique(space.character_kernels, axis=0, return_index=True, return_counts=True)
    order = np.argsort(-conjugates, kind="stable")
    needed = np.searchsorted(np.cumsum(conjugates[order]), FINGERPRINT_CLASSES) + 1
    chosen = leaders[order[:needed]]
    # Unrelated weights, so that the powers at different characters cannot trade places.
    weights = np.sqrt(np.arange(len(chosen)) + np.pi)
    scales = (2**31 / (HEADROOM * sqrt(space.v)) * np.sqrt(weights / weights.sum())).astype(np.int64)
    sums = np.zeros((len(chosen), 8 * 256), np.int64)
    for row, character, scale in zip(sums, chosen, scales, strict=True):
        real, imaginary = fixed_point(space, space.characters[character], scale)
        row[: len(real)] = (imaginary << 32) + real
    by_piece = [
        part.reshape(-1, 32) for part in fixed_point(space, space.characters[chosen[0]], scales[0], 5)
    ]
    piece_sums = np.stack(by_piece, axis=1).astype(np.int32)
    whole = space.v * int((scales**2).sum())
    return Fingerprints(
        sums.ravel(), in_lanes(piece_sums.reshape(-1, 32), np.int32), np.append(scales, 0), whole
    )


@lru_cache(maxsize=4)
def multipliers_of(space: Space) -> Multipliers:
    symmetries = space.symmetries[:MAX_MULTIPLIERS]
    # Spare lanes repeat the multipliers, and the first lane wins a tie.
    lanes = np.resize(np.arange(len(symmetries)), -(-len(symmetries) // 32) * 32)
    class_images = 1 << space.class_of[symmetries[lanes][:, space.class_leaders]]
    root_images = byte_table(class_images.T, np.bitwise_xor, 4).astype(np.int32)
    return Multipliers(linear_maps(space.orbit_masks[symmetries[:, 1:]]), in_lanes(root_images, np.int32))
