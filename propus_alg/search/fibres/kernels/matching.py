"""Step 3 of the join: scan the fibre of B once for each root, against all of the root's targets."""

import numba

from ....support.compiling import spliced
from ...spaces.kernels import OVERFLOW
from ...spaces.kernels.basics import inline, kernel, set_bit
from ...spaces.kernels.spectra import differences, powers
from ...spaces.tables import Array, Spectra
from ..tables import RANK_INVERSE, Fibres, Fingerprints, Lookup, Quotients, Scan
from .fibres import next_members, open_fibre
from .fingerprints import CELL_BITS, REACH, TOLERANCE, fingerprint, keep_marked
from .quotients import image_hash

NO_TARGET = -1


@inline
def _power_of_two(at_least: int, at_most: int) -> int:
    power = 64
    while power < min(at_least, at_most):
        power *= 2
    return power


@spliced
def _index_targets(
    prints: Fingerprints, lookup: Lookup, targets: Array, sizes: tuple[int, int, int], mask_bytes: int
) -> tuple[int, int]:
    """Enter each target in the one or two cells that its fingerprint may lie in; return the tables' masks."""
    cells = _power_of_two(512 * len(targets), 64 * len(lookup.marked))
    buckets = _power_of_two(2 * len(targets), len(lookup.heads))
    for word in range(cells // 64):
        lookup.marked[word] = 0
    for bucket in range(buckets):
        lookup.heads[bucket] = NO_TARGET
    for t in range(len(targets)):
        taken = fingerprint(prints, targets[t].a, sizes[0], mask_bytes)
        taken += fingerprint(prints, targets[t].d, sizes[2], mask_bytes)
        wanted = lookup.wanted[t] = (prints.whole - taken) >> 1
        low, high = (wanted - REACH) >> CELL_BITS, (wanted + REACH) >> CELL_BITS
        for cell in range(low, high + 1):
            set_bit(lookup.marked, cell & cells - 1)
            entry = 2 * t + cell - low
            lookup.following[entry] = lookup.heads[cell & buckets - 1]
            lookup.heads[cell & buckets - 1] = entry
    return cells - 1, buckets - 1


@spliced
def _is_family(spectra: Spectra, a: int, b: int, d: int, sizes: tuple[int, int, int]) -> bool:
    """By Parseval, one wrong difference count puts the spectrum off by at least 1 somewhere."""
    spectrum = powers(spectra, a, sizes[0]) + powers(spectra, b, sizes[1]) * 2 + powers(spectra, d, sizes[2])
    close = (spectrum <= spectra.order + 0.5) & (spectra.order - 0.5 <= spectrum)
    return close == (1 << spectra.classes) - 1


@spliced
def _steer_by_quotient(
    spectra: Spectra, quotients: Quotients, scan: Scan, targets: Array, sizes: tuple[int, int, int]
) -> None:
    """With few targets, most of the fibre can be passed over for its image in the quotient alone."""
    steered = len(targets) if len(targets) <= quotients.most_targets else 0
    scan.cursor[0].targets = steered
    for t in range(steered):
        room = (
            spectra.order - powers(spectra, targets[t].a, sizes[0]) - powers(spectra, targets[t].d, sizes[2])
        )
        scan.target_hashes[t] = image_hash(
            quotients, 0, differences(spectra, room * 0.5, sizes[1] ** 2, scan.floats)
        )


@kernel
def match_targets(
    spectra: Spectra,
    fibres: Fibres,
    prints: Fingerprints,
    quotients: Quotients,
    scan: Scan,
    lookup: Lookup,
    targets: Array,
    bounds: Array,
    sizes: tuple[int, int, int],
    salt: int,
    first_only: bool,
    out: Array,
) -> int:
    """Write the families (A, B, D) of each root's ``targets[bounds[r]:bounds[r + 1]]``; count them.

    With ``first_only``, stop after the first root that has any.
    """
    count, b, mask_bytes = 0, sizes[1], spectra.mask_bytes
    for r in range(len(bounds) - 1):
        group = targets[bounds[r] : bounds[r + 1]]
        cell_wrap, bucket_wrap = _index_targets(prints, lookup, group, sizes, mask_bytes)
        _steer_by_quotient(spectra, quotients, scan, group, sizes)
        open_fibre(fibres, scan, (numba.int64(group[0].rank) * RANK_INVERSE & 0xFFFFFFFF) ^ salt, b)
        while True:
            listed = next_members(fibres, quotients, scan)
            if listed == 0:
                break
            members = scan.members[:listed]
            for i in range(
                keep_marked(prints, lookup.marked, cell_wrap, members, b, mask_bytes, lookup.cells)
            ):
                member = scan.members[i]
                value = fingerprint(prints, member, b, mask_bytes)
                entry = lookup.heads[value >> CELL_BITS & bucket_wrap]
                while entry != NO_TARGET:
                    target = group[entry // 2]
                    close = abs(lookup.wanted[entry // 2] - value) <= TOLERANCE
                    if close and _is_family(spectra, target.a, member, target.d, sizes):
                        if count == len(out):
                            return OVERFLOW
                        out[count, 0], out[count, 1], out[count, 2] = target.a, member, target.d
                        count += 1
                    entry = lookup.following[entry]
        if first_only and count:
            break
    return count
