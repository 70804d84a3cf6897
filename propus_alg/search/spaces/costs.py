"""A model of what one case costs and how many classes it should hold. It needs no trial run."""

from dataclasses import dataclass
from functools import lru_cache
from math import exp, lgamma, log, pi, sqrt

import numpy as np

from ..fibres.pool import BYTES_PER_TARGET
from .cases import Case
from .space import Space
from .tables import Array

# Seconds on one core, fitted to the runs in benchmarks/search.py.
PER_MEMBER = 0.65e-9
PER_FIBRE = 1e-6
PER_CANDIDATE = 2.3e-9  # a block of the right size
PER_TARGET = 1.5e-7
PER_LISTED = 1e-8
PER_PAIR = 2e-9
PER_CASE = 5e-3

# The share of blocks that the spectrum filter lets through, for each class of characters.
SYMMETRIC_PASS = 0.94
PAIR_PASS = 0.88
B_PASS = 0.91
# What taking flat blocks and full roots first gains, less what working in rounds loses.
HEAD_START = 2


@dataclass(frozen=True)
class Costs:
    sources: float  # blocks A
    fibre: float  # members scanned in one fibre
    targets: float
    roots: float
    classes: float
    listing_seconds: float
    collecting_seconds: float
    matching_seconds: float
    memory: float

    @property
    def seconds(self) -> float:
        return self.listing_seconds + self.collecting_seconds + self.matching_seconds

    @property
    def first_seconds(self) -> float:
        """To the first family: shares x of the blocks A and y of the roots hold x·y of the classes."""
        hits = self.classes * HEAD_START
        if hits <= 1:
            return self.seconds
        x = min(1, max(1 / hits, sqrt(self.matching_seconds / (self.collecting_seconds + 1e-9) / hits)))
        return self.listing_seconds + x * self.collecting_seconds + self.matching_seconds / (x * hits)


def _power_moments(space: Space, size: int, symmetric: bool) -> tuple[Array, Array]:
    """Mean and variance of a random block's power at each class of characters, if χ(X) were normal."""
    atoms = np.eye(space.orbits)
    if symmetric:
        atoms = np.vstack([atoms[0], space.class_members])
    sums, sizes = space.characters @ atoms.T, atoms @ space.orbit_sizes
    sums = sums - np.outer(sums @ sizes, sizes) / (sizes @ sizes)  # the size of the block is given
    spread = max(size * (space.v - size), 1) / (space.v * (space.v - 1))
    real, imaginary = spread * (sums.real**2).sum(axis=1), spread * (sums.imag**2).sum(axis=1)
    return real + imaginary, 2 * (real**2 + imaginary**2)


def expected_triples(case: Case) -> float:
    """The number of triples, if random blocks had independent powers at different classes of characters.

    At each class the powers must add up to v exactly. That has the chance of their sum's density at v, taken
    to be a gamma density, times the volume of a cell of the lattice of spectra.
    """
    space, v = case.space, case.space.v
    symmetric = case.symmetric != "none", False, case.symmetric == "both"
    a, b, d = (_power_moments(space, *block) for block in zip(case.sizes, symmetric, strict=True))
    mean, variance = a[0] + 2 * b[0] + d[0] + 1e-9, a[1] + 4 * b[1] + d[1] + 1e-9
    shape, rate = mean**2 / variance, mean / variance
    log_density = (shape * np.log(rate * v) - rate * v - log(v)).sum() - sum(map(lgamma, shape))
    _, log_cell = np.linalg.slogdet(space.characters.real @ space.class_members.T)
    # The sizes settle the sum over all characters, so one of the conditions comes free.
    free = sqrt(2 * pi * (space.character_class_sizes**2 @ variance)) / np.gcd.reduce(space.class_sizes)
    return exp(sum(map(log, case.block_counts)) + log_cell + log_density) * free


@lru_cache(maxsize=1024)
def costs_of(case: Case, fibres: bool) -> Costs:
    space = case.space
    a_blocks, b_blocks, d_blocks = case.block_counts
    moves = len(np.unique(space.moves, axis=0))
    multipliers, m = len(space.symmetries), space.classes
    a_symmetries = moves if case.symmetric == "none" else multipliers
    d_moves = 1 if case.symmetric == "both" else moves
    sources = max(1, a_blocks * SYMMETRIC_PASS**m / a_symmetries)
    classes = expected_triples(case) / (
        multipliers * moves * d_moves * (moves if case.symmetric == "none" else 1)
    )
    listing = PER_CASE + min(a_blocks, 1e7 if case.symmetric == "none" else a_blocks) * PER_LISTED
    if not fibres:
        b_list, d_list = b_blocks * B_PASS**m / moves, space.block_counts[case.sizes[2]] / moves
        listing += (b_blocks + d_list * moves) * PER_LISTED
        return Costs(sources, 0, 0, 0, classes, listing, 0, sources * d_list * PER_PAIR, 48 * b_list)

    # Where the sizes of the classes allow, the size of a block settles one parity.
    all_roots = 2.0 ** (m - bool((space.class_sizes // 2 % 2).any()))
    fibre = max(1, 2.0 ** (space.orbits - 1 - m) / moves)
    d_fibre, d_candidates = (1, 1) if case.symmetric == "both" else (fibre, d_blocks / all_roots / moves)
    targets = sources * d_candidates * PAIR_PASS**m
    roots = all_roots / multipliers * -np.expm1(-targets * multipliers / all_roots)
    return Costs(
        sources=sources,
        fibre=fibre,
        targets=targets,
        roots=roots,
        classes=classes,
        listing_seconds=listing,
        collecting_seconds=sources * _scan_seconds(d_fibre, 4 * d_candidates) + targets * PER_TARGET,
        matching_seconds=roots * _scan_seconds(fibre, b_blocks / all_roots / moves),
        memory=targets * BYTES_PER_TARGET,
    )


def _scan_seconds(members: float, candidates: float) -> float:
    return PER_FIBRE + members * PER_MEMBER + candidates * PER_CANDIDATE
