"""The layout of what is handed to the kernels of the fibre join."""

from typing import NamedTuple

import numpy as np

from ..spaces.tables import Array

TAPS = 7  # earlier entries of a cycle whose XOR is the next one
BLOCK = 2048  # entries of a long cycle made at a time
INNER_LIMIT = 4096  # a longer cycle is streamed through a window
STRUNG_ORDER = 15  # cycles no longer than this do not repay a cell of their own
TIGHT_CLASSES = 4
BATCH = 400  # members of the right size handed on at a time

# A root's rank is a bijective hash of it, so that an interval of ranks is a fair slice of the roots.
RANKS = 1 << 32
RANK_FACTOR = 0x9E3779B1
RANK_INVERSE = pow(RANK_FACTOR, -1, RANKS)

TARGET = np.dtype([("rank", "<u4"), ("a", "<i8"), ("d", "<i8")])

_CURSOR_FIELDS = "size cell cells in_cell lead to_come unmade block_begin block_end outer wheels targets"
CURSOR = np.dtype([(name, np.int64) for name in _CURSOR_FIELDS.split()], align=True)
WHEEL = np.dtype([(name, np.int64) for name in ("first", "last", "now")], align=True)


class OrbitSizes(NamedTuple):
    common: int  # the largest
    rare_orbits: Array  # a mask for each smaller size
    shortfalls: Array


class Fibres(NamedTuple):
    """The components, largest first; those of the steering quotient come last."""

    mask_bytes: int
    all_orbits: int
    all_classes: int
    translations: int  # a bit for each nonzero H-fixed element
    quotient_components: int
    orders: Array
    fixing_translations: Array
    square_roots: Array  # [component, class]: the component's part of the square root of a class sum
    halves: Array  # the identities of the two fields of a split component, else zeros
    steps: Array  # byte tables: multiplication by each generator u, and by u^8
    taps: Array
    warm_ups: Array
    sizes: OrbitSizes


class Multipliers(NamedTuple):
    maps: Array  # byte tables on masks
    root_images: Array  # a byte table on roots, with a column for each multiplier


class Fingerprints(NamedTuple):
    sums: Array  # byte tables of character sums, the imaginary part in the high 32 bits
    piece_sums: Array  # the same for the first character, by pieces of five bits: real, then imaginary
    scales: Array  # one for each character, then 0
    whole: int  # the fingerprint of the flat spectrum v


class Quotients(NamedTuple):
    """Bit sets of the hashes of all YY*. Quotient 0 also steers the scan of roots that have few targets."""

    salts: Array
    norms: Array
    bounds: Array  # of each quotient's bits in norms
    parity_hash: Array
    norms_with_parity: Array
    most_targets: int


class Scan(NamedTuple):
    """One thread's place in a fibre, and its working space."""

    symmetric_only: bool
    stop: Array
    cursor: Array
    wheels: Array
    projections: Array
    starts: Array
    lengths: Array
    cycles: Array
    inner: Array
    members: Array
    floats: Array  # a spectrum for each member
    tight: Array
    roots: Array
    movers: Array
    target_hashes: Array


class Lookup(NamedTuple):
    """One root's targets by fingerprint: a bit set of cells in front of a chained hash table."""

    marked: Array
    cells: Array  # of the members in hand
    heads: Array
    following: Array
    wanted: Array
