"""Fingerprints: the power at one character (or a weighted sum over a few), in 64-bit fixed point.

The conjugates of that one number are the rest of the spectrum, so two different spectra rarely come close.
Fingerprints are sorted into *cells*, and a bit set of cells dismisses nearly every block.
"""

import numba

from ....support.compiling import spliced
from ...spaces.kernels.basics import has_bit, inline, subroutine, table_row
from ...spaces.tables import BYTE_TABLE, Array
from ...spaces.vectors import keep_apart, load, multiply_add, store, to_floats, truncated
from ..tables import Fingerprints
from .permutes import can_pick, load_halves, next_piece, pick

# Rounding moves a block's fingerprint and a target's each by less than 2^34.3 ...
TOLERANCE = 3 << 34
# ... and in float32 a block's, which is below 2^60, by less than 2^38.2 more. A cell is twice this reach.
REACH = (1 << 39) - 1
CELL_BITS = 40


@inline
def _power(prints: Fingerprints, character: int, mask: int, size: int, mask_bytes: int) -> int:
    packed = prints.scales[character] * size
    for byte in range(8):
        if byte == mask_bytes:
            break
        packed += prints.sums[numba.uint64(character * BYTE_TABLE + table_row(mask, byte))]
    real, imaginary = packed << 32 >> 32, packed >> 32
    return real * real + imaginary * imaginary


@subroutine
def fingerprint(prints: Fingerprints, mask: int, size: int, mask_bytes: int) -> int:
    value, character = 0, 0
    while prints.scales[character]:  # ended by a zero, or LLVM would turn this short loop into gathers
        value += _power(prints, character, mask, size, mask_bytes)
        character += 1
    return value


@spliced
def _cells_by_picking(prints: Fingerprints, members: Array, size: int, out: Array) -> None:
    """The cells of 32 members at a time, by tables of five bits that fit in registers."""
    tables, pieces = prints.piece_sums, len(prints.piece_sums) // 2
    for i in range(0, len(members), 32):
        low, high = load_halves(members, i)
        imaginary = low * 0
        real = imaginary + prints.scales[0] * size
        for piece in range(pieces):
            real = real + pick(load(tables, 64 * piece), low)
            imaginary = imaginary + pick(load(tables, 64 * piece + 32), low)
            low, high = next_piece(low, high)
        x, y = to_floats(real), to_floats(imaginary)
        store(out, i, truncated(multiply_add(x, x, y * y) * 2.0**-CELL_BITS))


@inline
def _sift(prints: Fingerprints, marked: Array, wrap: int, members: Array, size: int, mask_bytes: int) -> int:
    kept = 0
    for i in range(len(members)):
        if has_bit(marked, _power(prints, 0, members[i], size, mask_bytes) >> CELL_BITS & wrap):
            members[numba.uint64(kept)] = members[i]
            kept += 1
    return kept


@subroutine
def keep_marked(
    prints: Fingerprints, marked: Array, wrap: int, members: Array, size: int, mask_bytes: int, cells: Array
) -> int:
    """Move to the front the members whose fingerprint lies in a marked cell; count them."""
    keep_apart()
    if prints.scales[1]:
        for i in range(len(members)):
            cells[i] = fingerprint(prints, members[i], size, mask_bytes) >> CELL_BITS
    elif can_pick():
        _cells_by_picking(prints, members, size, cells)
    elif mask_bytes <= 5:  # unused bytes have tables of zeros, and a constant width unrolls
        return _sift(prints, marked, wrap, members, size, 5)
    elif mask_bytes <= 7:
        return _sift(prints, marked, wrap, members, size, 7)
    else:
        return _sift(prints, marked, wrap, members, size, 8)
    kept = 0
    for i in range(len(members)):
        if has_bit(marked, cells[i] & wrap):
            members[numba.uint64(kept)] = members[i]
            kept += 1
    return kept
