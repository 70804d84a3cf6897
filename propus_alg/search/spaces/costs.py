"""A model of how many blocks and classes one case should hold. It needs no trial run."""

from functools import lru_cache
from math import exp, lgamma, log, pi, prod, sqrt
from typing import NamedTuple

import numpy as np

from .cases import Case, Fixing
from .space import Space
from .tables import Array

# Seconds on one core, fitted to the runs in benchmarks/search.py.
PER_LISTED = 1e-8
PER_CASE = 5e-3
# The share of symmetric blocks that the spectrum filter lets through, for each class of characters.
SYMMETRIC_PASS = 0.94
# What taking flat blocks and full roots first gains, less what working in rounds loses.
HEAD_START = 2


def _power_moments(space: Space, size: int, fixing: Fixing) -> tuple[Array, Array]:
    """Mean and variance of a random block's power at each class of characters, if χ(X) were normal."""
    atoms = np.vstack([np.eye(space.orbits)[0], space.atoms(*fixing)])
    sums, sizes = space.characters @ atoms.T, atoms @ space.orbit_sizes
    sums = sums - np.outer(sums @ sizes, sizes) / (sizes @ sizes)  # the size of the block is given
    spread = max(size * (space.v - size), 1) / (space.v * (space.v - 1))
    real, imaginary = spread * (sums.real**2).sum(axis=1), spread * (sums.imag**2).sum(axis=1)
    return real + imaginary, 2 * (real**2 + imaginary**2)


def expected_triples(case: Case) -> float:
    """The number of triples, if random blocks had independent powers at different classes of characters.

    At each class the powers must add up to n exactly. That has the chance of their sum's density at n, taken
    to be a gamma density, times the volume of a cell of the lattice of spectra.
    """
    space, n = case.space, case.setting.n
    a, b, d = (_power_moments(space, *block) for block in zip(case.sizes, case.fixing, strict=True))
    # The power of C at a class is that of B at its partner, and the two classes share one equation.
    partner, classes = _twisted_characters(case), np.arange(space.classes)
    alone, kept = partner == classes, partner >= classes
    mean = (a[0] + (b[0] + b[0][partner]) + d[0] + 1e-9)[kept]
    variance = (a[1] + np.where(alone, 4 * b[1], b[1] + b[1][partner]) + d[1] + 1e-9)[kept]
    shape, rate = mean**2 / variance, mean / variance
    log_density = (shape * np.log(rate * n) - rate * n - log(n)).sum() - sum(map(lgamma, shape))
    members = space.atoms(case.setting.sigma, space.group.automorphism(-1))
    _, log_cell = np.linalg.slogdet(space.characters.real[kept] @ members.T)
    # The sizes settle the sum over all characters, so one of the conditions comes free.
    weights = (space.character_class_sizes * (2 - alone))[kept]
    free = sqrt(2 * pi * (weights**2 @ variance)) / np.gcd.reduce(members @ space.orbit_sizes)
    return exp(sum(map(log, case.block_counts)) + log_cell + log_density) * free


def _twisted_characters(case: Case) -> Array:
    """For each class of characters χ, the class of χ∘σ."""
    values = case.space.characters.real
    twisted = values[:, case.space.on_orbits(case.setting.permutation)]
    return np.abs(twisted[:, None] - values).max(axis=2).argmin(axis=1)


def distinct_moves(space: Space, fixing: Fixing) -> int:
    """How many of the moves that keep a block's symmetry differ on its atoms."""
    atom_of = np.append(0, 1 + space.atoms(*fixing).argmax(axis=0)[1:])
    return len(np.unique(atom_of[space.moves_keeping(*fixing)], axis=0))


class Census(NamedTuple):
    """What the model expects of a case, whichever join searches it."""

    moves: int  # the distinct translations and negations of one block
    sources: float  # blocks A
    classes: float
    listing_seconds: float  # for the blocks A


@lru_cache(maxsize=1024)
def census_of(case: Case) -> Census:
    space, a_blocks = case.space, case.block_counts[0]
    moves, multipliers = distinct_moves(space, ()), len(space.symmetries_keeping(case.setting.sigma))
    anyhow = case.symmetric == "none"
    class_size = multipliers * moves * (1 if case.symmetric == "both" else moves) * (moves if anyhow else 1)
    if not case.setting.plain:
        class_size = multipliers * prod(distinct_moves(space, fixing) for fixing in case.fixing)
    return Census(
        moves=moves,
        sources=max(1, a_blocks * SYMMETRIC_PASS**space.classes / (moves if anyhow else multipliers)),
        classes=expected_triples(case) / class_size,
        listing_seconds=PER_CASE + min(a_blocks, 1e7 if anyhow else a_blocks) * PER_LISTED,
    )
