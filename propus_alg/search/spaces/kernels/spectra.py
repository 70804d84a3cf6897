"""Power spectra P(χ) = |χ(X)|², one lane for each class of characters, and the way back to differences."""

from typing import Any

import numba

from ..tables import CLASS_LANES, Array, Spectra
from ..vectors import load, lowest_bit, multiply_add, store, truncated
from .basics import inline, kernel, subroutine, table_row

ALL_CLASSES = (1 << CLASS_LANES) - 1
ROUNDING_SHIFT = 1 << 10  # keeps values positive, where truncating is rounding down


@subroutine
def powers(spectra: Spectra, mask: int, size: int) -> Any:
    """The power spectrum of a block in float32."""
    real = load(spectra.real, 0) * 0
    imaginary = real
    while mask:
        orbit = lowest_bit(mask) + 1
        real = real + load(spectra.real, orbit * CLASS_LANES)
        imaginary = imaginary + load(spectra.imaginary, orbit * CLASS_LANES)
        size -= spectra.orbit_sizes[orbit]
        mask &= mask - 1
    real = multiply_add(load(spectra.real, 0), size, real)  # what is left of the size is the orbit {0}
    return real * real + imaginary * imaginary


@inline
def coarse_sums(spectra: Spectra, mask: int, size: int) -> Any:
    """The character sums of a block in int16, multiplied by ``spectra.scale``."""
    sums = load(spectra.coarse_one, 0) * size
    for byte in range(8):
        if byte == spectra.mask_bytes:
            break
        sums = sums + load(spectra.coarse, table_row(mask, byte) * 2 * CLASS_LANES)
    return sums


@inline
def coarse_ceiling(spectra: Spectra, room: Any) -> Any:
    """What ``squared_moduli(coarse_sums(X))`` cannot exceed if the spectrum of X is at most ``room``."""
    return truncated((room + spectra.slack) * spectra.scale**2)


@inline
def stored_differences(spectra: Spectra, stored: Array, at: int, trivial_power: int) -> Any:
    """The coefficients, one for each class, of the element of Z[G] whose spectrum is at ``stored[at:]``."""

    def add_row(row: int, so_far: Any) -> Any:
        return multiply_add(load(spectra.inverse, row * CLASS_LANES), stored[numba.uint64(at + row)], so_far)

    first = load(spectra.real, 0) * 0
    second, third, fourth = first, first, first + (trivial_power / spectra.order + 0.5 + ROUNDING_SHIFT)
    for row in range(0, spectra.classes, 4):  # four sums, to shorten the chain of dependent additions
        first, second = add_row(row, first), add_row(row + 1, second)
        third, fourth = add_row(row + 2, third), add_row(row + 3, fourth)
    return truncated((first + second) + (third + fourth)) - ROUNDING_SHIFT


@inline
def differences(spectra: Spectra, spectrum: Any, trivial_power: int, scratch: Array) -> Any:
    store(scratch, 0, spectrum)
    return stored_differences(spectra, scratch, 0, trivial_power)


@inline
def parities(spectra: Spectra, counts: Any) -> int:
    """One bit for each class: whether its count is odd."""
    return ((counts & 1) == 1) & ((1 << spectra.classes) - 1)


@kernel
def power_spectra(spectra: Spectra, masks: Array, size: int, out: Array) -> None:
    for i in range(len(masks)):
        store(out, i * CLASS_LANES, powers(spectra, masks[i], size))
