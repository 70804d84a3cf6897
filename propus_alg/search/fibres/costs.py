"""What the fibre join costs on one case."""

from dataclasses import dataclass
from functools import lru_cache
from math import sqrt

import numpy as np

from ..running.forecast import Estimate
from ..running.options import Options
from ..spaces.cases import Case
from ..spaces.costs import HEAD_START, census_of
from .pool import BYTES_PER_TARGET

# Seconds on one core, fitted to the runs in benchmarks/search.py.
PER_MEMBER = 0.65e-9
PER_FIBRE = 1e-6
PER_CANDIDATE = 2.3e-9  # a block of the right size
PER_TARGET = 1.5e-7
# The share of pairs (A, D) that the spectrum filter lets through, for each class of characters.
PAIR_PASS = 0.88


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


@lru_cache(maxsize=1024)
def costs_of(case: Case) -> Costs:
    space, (moves, sources, classes, listing) = case.space, census_of(case)
    _, b_blocks, d_blocks = case.block_counts
    multipliers, m = len(space.symmetries), space.classes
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


def forecast(case: Case, options: Options) -> Estimate:
    costs = costs_of(case)
    return Estimate(costs.seconds, costs.first_seconds, int(costs.memory), costs.classes)
