"""Tables of character sums in float32 and in 16-bit fixed point."""

from functools import lru_cache
from math import sqrt

import numpy as np

from .space import Space
from .tables import (
    Array,
    Spectra,
    byte_table,
    in_lanes,
)

# Fixed-point sums wrap around beyond this multiple of √v. A block of a family stays within √v.
HEADROOM = 1.5
# Any set of multipliers merges roots correctly; more than this would cost more than it saves.
MAX_MULTIPLIERS = 1024


def fixed_point(space: Space, characters: Array, scale: int, bits: int = 8) -> tuple[Array, Array]:
    """The real and imaginary parts of χ(X) − |X|, times ``scale``, in tables for each few bits of a mask.

    Counting each orbit O as χ(O) − |O| makes the orbit {0}, which has no bit, drop out.
    """
    terms = (characters - space.orbit_sizes).T[1:] * scale
    sums = byte_table(terms, np.add, -(-len(terms) // bits), bits)
    return np.rint(sums.real).astype(np.int64), np.rint(sums.imag).astype(np.int64)


@lru_cache(maxsize=4)
def spectra_of(space: Space) -> Spectra:
    v, classes = space.v, space.classes
    scale = int(2**15 / (HEADROOM * sqrt(v)))
    pairs = np.stack(fixed_point(space, space.characters, scale), axis=-1).reshape(256 * space.mask_bytes, -1)
    coarse = np.zeros((len(pairs) + 1, 64), np.int16)
    coarse[:-1, : 2 * classes] = pairs.astype(np.int16)
    coarse[-1, : 2 * classes : 2] = scale
    coarse = in_lanes(coarse, np.int16)

    # A spectrum P belongs to the element whose coefficient at g is the mean of P(χ)·χ(g) over all χ.
    mean_values = (space.characters.real / space.orbit_sizes)[:, space.class_leaders]
    inverse = np.zeros((classes + 3, classes))
    inverse[:classes] = space.character_class_sizes[:, None] * mean_values / v

    real, imaginary = fixed_point(space, space.characters, scale, 5)
    piece_sums = ((imaginary << 16) + real).T.reshape(-1, 32).astype(np.int32)

    def slack(units: float) -> float:
        """How far a power up to v can move if both parts of the character sum are off by so many units."""
        error = sqrt(2) * units / scale
        return 2 * sqrt(v) * error + error**2 + 2e-5 * v

    return Spectra(
        order=v,
        classes=classes,
        mask_bytes=space.mask_bytes,
        orbit_sizes=space.orbit_sizes.astype(np.int64),
        real=in_lanes(space.characters.real.T, np.float32),
        imaginary=in_lanes(space.characters.imag.T, np.float32),
        inverse=in_lanes(inverse, np.float32),
        coarse=coarse[:-1],
        coarse_one=coarse[-1],
        piece_sums=in_lanes(piece_sums, np.int32),
        scale=float(scale),
        slack=slack(space.mask_bytes / 2),
        piece_slack=slack(len(real) / 32 / 2 + 1),  # a negative real part borrows 1 from the imaginary
    )
