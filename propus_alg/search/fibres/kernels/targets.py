"""Step 2 of the join: scan the fibre of D for each A, and file T = BB* under its root."""

from typing import Any

import numba

from ....support.compiling import spliced
from ...spaces.kernels import OVERFLOW
from ...spaces.kernels.basics import apply_map, kernel, subroutine, table_row
from ...spaces.kernels.spectra import (
    coarse_sums,
    differences,
    parities,
    powers,
    stored_differences,
)
from ...spaces.tables import CLASS_LANES, Array, Spectra
from ...spaces.vectors import (
    keep_apart,
    least,
    load,
    lowest_bit,
    multiply_add,
    squared_moduli,
    store,
    to_floats,
)
from ..tables import RANK_FACTOR, Fibres, Multipliers, Quotients, Scan
from .fibres import next_members, open_fibre
from .fitting import keep_fitting, note_tight_classes
from .quotients import target_is_possible


@spliced
def least_image(multipliers: Multipliers, root: int) -> tuple[int, int]:
    """The least image of a root under the multipliers, and which of them gives it."""
    best, mover = 1 << 32, 0
    width = multipliers.root_images.shape[1]
    for first in range(0, width, CLASS_LANES):
        images = load(multipliers.root_images, table_row(root, 0) * width + first)
        for byte in range(1, 4):
            images = images ^ load(multipliers.root_images, table_row(root, byte) * width + first)
        image = least(images)
        if image < best:
            best, mover = image, first + lowest_bit(images == image)
    return best, mover


@subroutine
def _find_roots(
    spectra: Spectra, quotients: Quotients, scan: Scan, members: int, sizes: tuple[int, int, int], room: Any
) -> int:
    """Put T mod 2 in ``scan.roots`` for each member D, and drop those whose T cannot be BB*; count the rest.

    One short loop for each stage lets the processor overlap consecutive members.
    """
    keep_apart()
    _, b, d = sizes
    for i in range(members):
        taken = to_floats(squared_moduli(coarse_sums(spectra, scan.members[i], d)))
        store(scan.floats, i * CLASS_LANES, multiply_add(taken, -0.5 / spectra.scale**2, room * 0.5))
    kept = 0
    for i in range(members):
        counts = stored_differences(spectra, scan.floats, i * CLASS_LANES, b * b)
        scan.members[numba.uint64(kept)] = scan.members[i]
        scan.roots[numba.uint64(kept)] = parities(spectra, counts)
        kept += target_is_possible(quotients, counts)
    return kept


@subroutine
def _file_targets(
    multipliers: Multipliers,
    scan: Scan,
    members: int,
    source: int,
    ranks: tuple[int, int],
    salt: int,
    mask_bytes: int,
    out: Array,
) -> int:
    """Move each pair (A, D) to its least root, and write those in the slice; count them."""
    keep_apart()
    for i in range(members):
        scan.roots[i], scan.movers[i] = least_image(multipliers, scan.roots[i])
    count = 0
    for i in range(members):
        rank = (scan.roots[i] ^ salt) * RANK_FACTOR & 0xFFFFFFFF
        if ranks[0] <= rank < ranks[1]:
            target = out[count]
            target.rank = rank
            target.a = apply_map(multipliers.maps, scan.movers[i], source, mask_bytes)
            target.d = apply_map(multipliers.maps, scan.movers[i], scan.members[i], mask_bytes)
            count += 1
    return count


@kernel
def collect_targets(
    spectra: Spectra,
    fibres: Fibres,
    multipliers: Multipliers,
    quotients: Quotients,
    scan: Scan,
    sources: Array,
    sizes: tuple[int, int, int],
    ranks: tuple[int, int],
    salt: int,
    out: Array,
) -> int:
    """Write every pair (A, D) with A in ``sources`` whose root's rank lies in ``ranks``; count them."""
    a, b, d = sizes
    count = 0
    for source in sources:
        room = spectra.order - powers(spectra, source, a)
        note_tight_classes(spectra, scan, room)
        open_fibre(
            fibres, scan, parities(spectra, differences(spectra, room, 2 * b * b + d * d, scan.floats)), d
        )
        while True:
            members = next_members(fibres, quotients, scan)
            if members == 0:
                break
            members = keep_fitting(spectra, scan.tight, scan.members[:members], d, room)
            members = _find_roots(spectra, quotients, scan, members, sizes, room)
            if count + members > len(out):
                return OVERFLOW
            count += _file_targets(
                multipliers, scan, members, source, ranks, salt, spectra.mask_bytes, out[count:]
            )
    return count
