"""Testing a target T in the quotients of G, where its image must be YY* for the image Y of some block."""

from typing import Any

from ....support.compiling import spliced
from ...spaces.kernels.basics import apply_map, has_bit, inline, kernel, scatter, set_bit
from ...spaces.tables import CLASS_LANES, Array
from ...spaces.vectors import load, total
from ..tables import Quotients, Scan


@inline
def image_hash(quotients: Quotients, which: int, counts: Any) -> int:
    """A linear hash of the image of T in one quotient."""
    return total(counts * load(quotients.salts, which * CLASS_LANES))


@spliced
def target_is_possible(quotients: Quotients, counts: Any) -> bool:
    """False only if no block B has BB* = T."""
    possible = True
    for which in range(len(quotients.salts)):
        place = scatter(
            image_hash(quotients, which, counts), quotients.bounds[which + 1] - quotients.bounds[which]
        )
        possible &= has_bit(quotients.norms, quotients.bounds[which] + place)
    return possible


@spliced
def outer_is_possible(quotients: Quotients, scan: Scan, outer: int, mask_bytes: int) -> bool:
    """False only if no block that agrees with ``outer`` modulo 2 in quotient 0 meets one of the targets."""
    parity = apply_map(quotients.parity_hash, 0, outer, mask_bytes)
    possible = False
    for t in range(scan.cursor[0].targets):
        place = scatter(scan.target_hashes[t] + parity, 64 * len(quotients.norms_with_parity))
        possible |= has_bit(quotients.norms_with_parity, place)
    return possible


@kernel
def mark_norms(left: Array, right: Array, hashes: Array, norms: Array, norms_with_parity: Array) -> None:
    """Mark the hash of YY* for every Y made of a row of ``left`` and a column of ``right``.

    Each holds the half's own hash, the hash of its parities, and then its factors of the cross term. The
    marks miss the cache, so they have short loops to themselves, in which many misses overlap.
    """
    for half in left:
        for j in range(len(hashes)):
            hashes[j] = half[0] + right[0, j]
        for k in range(2, len(half)):
            factor, row = half[k], right[k]
            for j in range(len(hashes)):
                hashes[j] += factor * row[j]
        for j in range(len(hashes)):
            set_bit(norms, scatter(hashes[j], 64 * len(norms)))
        for j in range(len(hashes) if len(norms_with_parity) else 0):
            set_bit(
                norms_with_parity, scatter(hashes[j] + (half[1] ^ right[1, j]), 64 * len(norms_with_parity))
            )
