"""Listing a fibre: the blocks X of a given size whose difference counts have given parities.

In each component the members lie on a *cycle* x, xu, xu², …, or on one of three where the root vanishes in
a split component. If those three are short they are strung together as one. A choice of one cycle for each
component is a *cell*, and a member of a cell is an XOR of one entry from each cycle. The vector loop runs
over the *inner* list and an odometer over the other cycles.
"""

from typing import Any

import numba

from ....support.compiling import spliced
from ...spaces.kernels.basics import apply_map, inline, kernel, subroutine
from ...spaces.tables import Array
from ...spaces.vectors import below, keep_apart, load, lowest_bit, popcount, store
from ..tables import BATCH, BLOCK, INNER_LIMIT, STRUNG_ORDER, TAPS, Fibres, OrbitSizes, Quotients, Scan
from .permutes import store_chosen
from .quotients import outer_is_possible


@spliced
def _vanishes(fibres: Fibres, scan: Scan, c: int) -> bool:
    """Whether the fibre holds both fields of this component whole."""
    return scan.projections[c] == 0 and fibres.halves[c, 0] != 0 and not scan.symmetric_only


@subroutine
def open_fibre(fibres: Fibres, scan: Scan, root: int, size: int) -> None:
    """Point ``scan`` at the fibre of ``root``, a bit for each class."""
    if size & 1:
        root ^= fibres.all_classes
    at = scan.cursor[0]
    at.size, at.cell, at.cells, at.in_cell = size, 0, 1, False
    for c in range(len(fibres.orders)):
        member, bits = 0, root
        while bits:
            member ^= fibres.square_roots[c, lowest_bit(bits)]
            bits &= bits - 1
        scan.projections[c] = member
        if _vanishes(fibres, scan, c) and fibres.orders[c] > STRUNG_ORDER:
            at.cells *= 3


@spliced
def _choose_cycles(fibres: Fibres, scan: Scan, cell: int) -> bool:
    """Set each cycle's start and length, cut by the translations and the negation that are still free.

    False if the cell is the negative of another one.
    """
    translations, negation = fibres.translations, True
    for c in range(len(fibres.orders)):
        start, half = scan.projections[c], 0
        if _vanishes(fibres, scan, c):
            if fibres.orders[c] <= STRUNG_ORDER:
                scan.starts[c], scan.lengths[c] = 0, 2 * fibres.orders[c] + 1
                continue
            cell, half = divmod(cell, 3)
            if half == 2 and negation:
                return False
            if half:
                start, negation = fibres.halves[c, half - 1], False
        length = 1
        if start != 0 and not scan.symmetric_only:
            fixing = translations & fibres.fixing_translations[c]
            length = fibres.orders[c] * (popcount(fixing) + 1) // (popcount(translations) + 1)
            translations = fixing
            if negation and length > 1:
                length, negation = length // 2 + 1, False
        scan.starts[c], scan.lengths[c] = start, length
    return True


@inline
def _unpack(taps: Array) -> tuple[int, ...]:
    """As numbers they stay in registers; an array would be read again after every store."""
    return taps[0], taps[1], taps[2], taps[3], taps[4], taps[5], taps[TAPS - 1]


@inline
def _make_entries(taps: tuple[int, ...], cycle: Array, j: int) -> Any:
    """Write and return eight entries of a cycle. Each is the XOR of seven earlier ones."""
    far = load(cycle, j - taps[0]) ^ load(cycle, j - taps[1]) ^ load(cycle, j - taps[2])
    near = load(cycle, j - taps[3]) ^ load(cycle, j - taps[4]) ^ load(cycle, j - taps[5])
    entries = far ^ near ^ load(cycle, j - taps[6])
    store(cycle, j, entries)
    return entries


@subroutine
def _recur(taps: Array, cycle: Array, begin: int, end: int) -> None:
    keep_apart()
    distances = _unpack(taps)
    for j in range(begin, end, 8):
        _make_entries(distances, cycle, j)


@subroutine
def _list_cycle(fibres: Fibres, c: int, member: int, out: Array, length: int) -> None:
    """Write the first entries of the cycle through ``member``: by table until the recurrence has enough."""
    if member == 0:  # zero alone, or with the cycles of the two fields strung after it
        out[0] = 0
        for j in range(1, length):
            out[j] = (
                fibres.halves[c, j - 1]
                if j <= 2
                else apply_map(fibres.steps, 2 * c, out[j - 2], fibres.mask_bytes)
            )
        return
    warm_up = min(length, fibres.warm_ups[c])
    for j in range(min(warm_up, 8)):
        out[j] = member
        member = apply_map(fibres.steps, 2 * c, member, fibres.mask_bytes)
    for j in range(8, warm_up):  # eight chains at once, by the eighth power
        out[j] = apply_map(fibres.steps, 2 * c + 1, out[numba.uint64(j - 8)], fibres.mask_bytes)
    _recur(fibres.taps[c], out, warm_up, length)


@spliced
def _open_cell(fibres: Fibres, scan: Scan) -> None:
    """Divide the cycles between the inner list and the odometer. The longest leads, and may be streamed."""
    at, lengths = scan.cursor[0], scan.lengths
    free = len(lengths) - (fibres.quotient_components if at.targets else 0)
    lead = 0
    for c in range(free):
        if lengths[c] > lengths[lead]:
            lead = c
    at.lead, at.wheels, at.unmade = lead, 0, False
    at.outer = fibres.all_orbits if at.size & 1 else 0
    at.block_begin, at.block_end = 0, min(lengths[lead], INNER_LIMIT)
    at.to_come = lengths[lead] - at.block_end
    _list_cycle(fibres, lead, scan.starts[lead], scan.inner, at.block_end)
    used = 0
    for c in range(len(lengths)):
        if c == lead:
            continue
        cycle = scan.cycles[used:]
        _list_cycle(fibres, c, scan.starts[c], cycle, lengths[c])
        inner = at.block_end
        if c < free and lengths[c] > 1 and inner < INNER_LIMIT // 4 and inner * lengths[c] <= INNER_LIMIT:
            for i in range(lengths[c] - 1, -1, -1):
                for j in range(inner):
                    scan.inner[numba.uint64(i * inner + j)] = scan.inner[j] ^ cycle[i]
            at.block_end *= lengths[c]
            continue
        at.outer ^= cycle[0]
        if lengths[c] > 1:
            wheel = scan.wheels[at.wheels]
            wheel.first, wheel.last, wheel.now = used, used + lengths[c] - 1, used
            at.wheels += 1
            used += (lengths[c] + 7) & -8


@spliced
def _next_block(fibres: Fibres, scan: Scan) -> bool:
    """Slide the window along a long leading cycle. False at its end."""
    at = scan.cursor[0]
    if at.to_come == 0:
        return False
    history, end, count = fibres.warm_ups[at.lead], at.block_end, min(at.to_come, BLOCK)
    for j in range(0, history, 8):
        store(scan.inner, j, load(scan.inner, end - history + j))
    alone = at.wheels == 0 and at.targets == 0 and len(fibres.sizes.rare_orbits) == 0
    at.unmade = alone and count == BLOCK
    if not at.unmade:
        _recur(fibres.taps[at.lead], scan.inner, history, history + count)
    at.block_begin, at.block_end, at.to_come = history, history + count, at.to_come - count
    return True


@spliced
def _turn_odometer(scan: Scan) -> bool:
    """Step to the next XOR of the outer cycles. False when it is back at the first."""
    at = scan.cursor[0]
    for w in range(at.wheels):
        wheel = scan.wheels[w]
        before = wheel.now
        wheel.now = wheel.first if before == wheel.last else before + 1
        at.outer ^= scan.cycles[before] ^ scan.cycles[wheel.now]
        if before != wheel.last:
            return True
    return False


@inline
def _orbit_counts(size: int, orbit_size: int) -> tuple[int, int]:
    """The fewest equal orbits that make up the size, perhaps with {0}, and how many numbers of them do."""
    fewest = (size + orbit_size - 2) // orbit_size
    return fewest, size // orbit_size - fewest + 1


@subroutine
def _make_and_keep(
    taps: Array, cycle: Array, begin: int, outer: int, size: int, orbit_size: int, out: Array, kept: int
) -> int:
    """``_recur`` and ``_keep_right_size`` in one loop: the first waits on loads, the second on arithmetic."""
    keep_apart()
    distances = _unpack(taps)
    fewest, choices = _orbit_counts(size, orbit_size)
    for j in range(begin, begin + BLOCK, 8):
        masks = _make_entries(distances, cycle, j) ^ outer
        chosen = below(popcount(masks) - fewest, choices)
        store_chosen(out, kept, masks, chosen)
        kept += popcount(chosen)
    return kept


@inline
def _sift(block: Array, outer: int, size: int, sizes: OrbitSizes, kinds: int, out: Array, kept: int) -> int:
    """A member's orbits must add up to the size, or to one less so that the orbit {0} makes it up."""
    fewest, choices = _orbit_counts(size, sizes.common)
    rare, shortfall = (sizes.rare_orbits[0], sizes.shortfalls[0]) if kinds else (0, 0)

    def right_size(masks: Any) -> int:
        if kinds == 0:
            return below(popcount(masks) - fewest, choices)
        # The masks tell LLVM that these are short products.
        missing = (
            size - popcount(masks) * (sizes.common & 0xFFFF) + popcount(masks & rare) * (shortfall & 0xFFFF)
        )
        for r in range(1, kinds):
            missing = missing + popcount(masks & sizes.rare_orbits[r]) * (sizes.shortfalls[r] & 0xFFFF)
        return below(missing, 2)

    whole = len(block) & -8
    for j in range(0, whole, 8):
        masks = load(block, j) ^ outer
        chosen = right_size(masks)
        store_chosen(out, kept, masks, chosen)
        kept += popcount(chosen)
    masks = load(block, whole) ^ outer
    chosen = right_size(masks) & (1 << len(block) - whole) - 1
    store_chosen(out, kept, masks, chosen)
    return kept + popcount(chosen)


@subroutine
def _keep_right_size(block: Array, outer: int, size: int, sizes: OrbitSizes, out: Array, kept: int) -> int:
    """Append ``outer`` XOR each entry of the block, where that has the right size."""
    keep_apart()
    kinds = len(sizes.rare_orbits)  # the common values get loops of their own
    if kinds == 0:
        return _sift(block, outer, size, sizes, 0, out, kept)
    if kinds == 1:
        return _sift(block, outer, size, sizes, 1, out, kept)
    if kinds == 2:
        return _sift(block, outer, size, sizes, 2, out, kept)
    return _sift(block, outer, size, sizes, kinds, out, kept)


@subroutine
def next_members(fibres: Fibres, quotients: Quotients, scan: Scan) -> int:
    """Put the next members of the open fibre in ``scan.members`` and count them; 0 at the end.

    Every member appears at least once up to negation and H-fixed translations.
    """
    at, kept = scan.cursor[0], 0
    while kept < BATCH and not scan.stop[0]:
        if at.in_cell:
            if at.unmade:
                taps, common = fibres.taps[at.lead], fibres.sizes.common
                kept = _make_and_keep(
                    taps, scan.inner, at.block_begin, at.outer, at.size, common, scan.members, kept
                )
            elif at.targets == 0 or outer_is_possible(quotients, scan, at.outer, fibres.mask_bytes):
                block = scan.inner[at.block_begin : at.block_end]
                kept = _keep_right_size(block, at.outer, at.size, fibres.sizes, scan.members, kept)
            at.in_cell = _turn_odometer(scan) or _next_block(fibres, scan)
        elif at.cell == at.cells:
            break
        else:
            at.in_cell = _choose_cycles(fibres, scan, at.cell)
            at.cell += 1
            if at.in_cell:
                _open_cell(fibres, scan)
    return kept


@kernel
def list_powers(steps: Array, start: int, mask_bytes: int, out: Array) -> None:
    """Fill each row of ``out`` with ``start`` and its repeated images under one of the maps."""
    for which in range(len(out)):
        member = start
        for j in range(out.shape[1]):
            out[which, j] = member
            member = apply_map(steps, which, member, mask_bytes)
