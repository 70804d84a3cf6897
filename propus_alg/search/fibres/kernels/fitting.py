"""The spectrum filter: which blocks D fit in the room that A leaves, |χ(D)|² ≤ v − |χ(A)|² for all χ."""

from typing import Any

import numba

from ....support.compiling import spliced
from ...spaces.kernels.basics import subroutine
from ...spaces.kernels.spectra import ALL_CLASSES, coarse_ceiling, coarse_sums
from ...spaces.tables import CLASS_LANES, Array, Spectra
from ...spaces.vectors import keep_apart, load, popcount, squared_moduli, store
from ..tables import TIGHT_CLASSES, Scan
from .permutes import can_pick, load_halves, next_piece, pick, store_chosen


@spliced
def note_tight_classes(spectra: Spectra, scan: Scan, room: Any) -> None:
    """Put the classes with the least room in ``scan.tight``, each with its ceiling."""
    store(scan.floats, 0, room)
    for t in range(TIGHT_CLASSES):
        tightest = 0
        for c in range(spectra.classes):
            tightest = c if scan.floats[c] < scan.floats[tightest] else tightest
        scan.tight[t, 0] = tightest
        scan.tight[t, 1] = (scan.floats[tightest] + spectra.piece_slack) * spectra.scale**2
        scan.floats[tightest] = spectra.order


@subroutine
def _keep_fitting_tight_classes(spectra: Spectra, tight: Array, members: Array, size: int) -> int:
    """Two thirds of the members fail at the four tightest classes, which are tested 32 members at a time."""
    keep_apart()
    tables, kept = spectra.piece_sums, 0
    pieces = len(tables) // spectra.classes
    w, x, y, z = tight[0, 0] * pieces, tight[1, 0] * pieces, tight[2, 0] * pieces, tight[3, 0] * pieces
    for i in range(0, len(members), 32):
        low, high = load_halves(members, i)
        at_w = at_x = at_y = at_z = low * 0 + int(spectra.scale) * size
        for piece in range(pieces):
            at_w = at_w + pick(load(tables, (w + piece) * CLASS_LANES), low)
            at_x = at_x + pick(load(tables, (x + piece) * CLASS_LANES), low)
            at_y = at_y + pick(load(tables, (y + piece) * CLASS_LANES), low)
            at_z = at_z + pick(load(tables, (z + piece) * CLASS_LANES), low)
            low, high = next_piece(low, high)
        chosen = (squared_moduli(at_w) <= tight[0, 1]) & (squared_moduli(at_x) <= tight[1, 1])
        chosen &= (squared_moduli(at_y) <= tight[2, 1]) & (squared_moduli(at_z) <= tight[3, 1])
        chosen &= (1 << min(32, len(members) - i)) - 1
        for lane in range(0, 32, 8):
            store_chosen(members, kept, load(members, i + lane), chosen >> lane & 255)
            kept += popcount(chosen >> lane & 255)
    return kept


@subroutine
def keep_fitting(spectra: Spectra, tight: Array, members: Array, size: int, room: Any) -> int:
    """Move to the front the members whose power spectrum fits in ``room``; count them."""
    keep_apart()
    count = _keep_fitting_tight_classes(spectra, tight, members, size) if can_pick() else len(members)
    ceiling, kept = coarse_ceiling(spectra, room), 0
    for i in range(count):
        member = members[i]
        members[numba.uint64(kept)] = member
        kept += (squared_moduli(coarse_sums(spectra, member, size)) <= ceiling) == ALL_CLASSES
    return kept
