"""A model of how many blocks and classes one case should hold. It needs no trial run."""

from functools import lru_cache
from math import exp, lgamma, log, pi, sqrt
from typing import NamedTuple

import numpy as np

from .cases import Case
from .space import Space
from .tables import Array

# Seconds on one core, fitted to the runs in benchmarks/search.py.
PER_LISTED = 1e-8
PER_CASE = 5e-3
# The share of symmetric blocks that the spectrum filter lets through, for each class of characters.
SYMMETRIC_PASS = 0.94
# What taking flat blocks and full roots first gains, less what working in rounds loses.
HEAD_START = 2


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


class Census(NamedTuple):
    """What the model expects of a case, whichever join searches it."""

    moves: int  # the distinct translations and negations of one block
    sources: float  # blocks A
    classes: float
    listing_seconds: float  # for the blocks A


@lru_cache(maxsize=1024)
def census_of(case: Case) -> Census:
    space, a_blocks = case.space, case.block_counts[0]
    moves, multipliers = len(np.unique(space.moves, axis=0)), len(space.symmetries)
    anyhow = case.symmetric == "none"
    class_size = multipliers * moves * (1 if case.symmetric == "both" else moves) * (moves if anyhow else 1)
    return Census(
        moves=moves,
        sources=max(1, a_blocks * SYMMETRIC_PASS**space.classes / (moves if anyhow else multipliers)),
        classes=expected_triples(case) / class_size,
        listing_seconds=PER_CASE + min(a_blocks, 1e7 if anyhow else a_blocks) * PER_LISTED,
    )
