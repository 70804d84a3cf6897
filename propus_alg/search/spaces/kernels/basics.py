"""How the search's kernels are compiled, and two structures they all use: byte tables and bit sets."""

from functools import partial
from typing import Any

import numba

from ....support import compiling
from ..tables import BYTE_TABLE, Array

kernel: Any = partial(compiling.kernel, **compiling.LEAN)
subroutine: Any = partial(compiling.helper, forceinline=False, **compiling.LEAN)
inline: Any = partial(compiling.helper, forceinline=True, **compiling.LEAN)


@inline
def table_row(mask: int, byte: int) -> int:
    """The row of a byte table that belongs to one byte of a mask."""
    return 256 * byte + (mask >> 8 * byte & 255)


@inline
def apply_map(maps: Array, which: int, mask: int, mask_bytes: int) -> int:
    """The image of a mask under one of a stack of F₂-linear maps."""
    image = 0
    for byte in range(8):  # a constant bound, so that the loop is unrolled
        if byte == mask_bytes:
            break
        image ^= maps[numba.uint64(which * BYTE_TABLE + table_row(mask, byte))]
    return image


@inline
def set_bit(bits: Array, position: int) -> None:
    bits[numba.uint64(position >> 6)] |= 1 << (position & 63)


@inline
def has_bit(bits: Array, position: int) -> bool:
    return bits[numba.uint64(position >> 6)] >> (position & 63) & 1 != 0


@inline
def scatter(key: int, places: int) -> int:
    """A place below ``places`` that depends on all of the low 32 bits of ``key``."""
    return ((key & 0xFFFFFFFF) * 0x2545F4914F6CDD1D >> 32 & 0xFFFFFFFF) * places >> 32
