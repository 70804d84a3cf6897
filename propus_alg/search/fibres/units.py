"""The units of work of the fibre join. Each names its case, so that any process can run it."""

import threading
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..spaces.blocks import sources_of, spectra_of_blocks, with_room
from ..spaces.cases import Case
from ..spaces.spectra import spectra_of
from ..spaces.tables import CLASS_LANES, Array, aligned
from .components import fibres_of
from .quotients import MOST_TARGETS, affordable_quotients, quotient_tables, steering_components
from .spectra import fingerprints_of, multipliers_of
from .tables import (
    BATCH,
    BLOCK,
    CURSOR,
    INNER_LIMIT,
    TARGET,
    TIGHT_CLASSES,
    WHEEL,
    Fibres,
    Lookup,
    Quotients,
    Scan,
)

# A cell has fewer than 2^34 members, so at most one of its cycles is longer than this, and that one leads.
_LONGEST_OUTER_CYCLE = 1 << 17
MOST_MEMBERS = BATCH + INNER_LIMIT + 32  # handed on at once, with room for a last vector
_building = threading.Lock()


@dataclass(frozen=True)
class Job:
    case: Case
    salt: int  # shuffles the ranks of the roots
    most_images: int  # the size up to which a quotient is worth listing

    def tables(self) -> tuple[Fibres, Quotients]:
        with _building:
            return _tables(self)

    def new_scan(self, stop: Array, symmetric_only: bool = False) -> Scan:
        fibres = self.tables()[0]
        count = len(fibres.orders)
        return Scan(
            symmetric_only=symmetric_only,
            stop=np.require(stop, requirements="W"),
            cursor=np.zeros(1, CURSOR),
            wheels=np.zeros(count, WHEEL),
            projections=np.zeros(count, np.int64),
            starts=np.zeros(count, np.int64),
            lengths=np.zeros(count, np.int64),
            cycles=aligned(
                int(np.minimum(2 * fibres.orders + 1, _LONGEST_OUTER_CYCLE).sum()) + 8 * count, np.int64
            ),
            inner=aligned(INNER_LIMIT + BLOCK + 8, np.int64),
            members=aligned(MOST_MEMBERS, np.int64),
            floats=aligned(MOST_MEMBERS * CLASS_LANES, np.float32),
            tight=np.zeros((TIGHT_CLASSES, 2), np.int64),
            roots=np.empty(MOST_MEMBERS, np.int64),
            movers=np.empty(MOST_MEMBERS, np.int64),
            target_hashes=np.zeros(MOST_TARGETS, np.int64),
        )


@lru_cache(maxsize=1)
def _tables(job: Job) -> tuple[Fibres, Quotients]:
    space = job.case.space
    quotients = affordable_quotients(space, job.case.sizes[1], job.most_images)
    steering = steering_components(space, quotients)
    return fibres_of(space, steering), quotient_tables(space, quotients, any(steering))


class ListSources(NamedTuple):
    case: Case
    parts: range


def list_sources(unit: ListSources, stop: Array) -> tuple[Array, Array]:
    """Step 1: the blocks A in some parts of their list, and how promising each is.

    The number of families with a given A goes roughly as the product of 1 − (P/v)² over its spectrum P.
    """
    space = unit.case.space
    masks = np.concatenate([sources_of(unit.case).part(part) for part in unit.parts])
    shares = spectra_of_blocks(space, masks, unit.case.sizes[0]) / space.v
    return masks, np.log(np.maximum(1 - shares * shares, 1e-3)).sum(axis=1)


class Collect(NamedTuple):
    job: Job
    sources: Array
    ranks: tuple[int, int]
    room: int


def collect(unit: Collect, stop: Array) -> Array:
    """Step 2: the targets of some blocks A."""
    from .kernels.targets import collect_targets

    case = unit.job.case
    fibres, quotients = unit.job.tables()
    tables = spectra_of(case.space), fibres, multipliers_of(case.space), quotients
    scan = unit.job.new_scan(stop, symmetric_only=case.symmetric == "both")
    sources = np.require(unit.sources, requirements=["A", "W"])
    return with_room(
        lambda out: collect_targets(*tables, scan, sources, case.sizes, unit.ranks, unit.job.salt, out),
        np.empty(unit.room + MOST_MEMBERS, TARGET),
    )


class Match(NamedTuple):
    job: Job
    targets: Array
    bounds: Array
    first_only: bool


def match(unit: Match, stop: Array) -> Array:
    """Step 3: the families that complete the targets of some roots, as rows of three masks."""
    from .kernels.matching import match_targets

    case = unit.job.case
    fibres, quotients = unit.job.tables()
    most = int(np.diff(unit.bounds).max())
    lookup = Lookup(
        marked=np.empty(min(1 << (8 * most).bit_length(), 1 << 14), np.int64),
        cells=aligned(MOST_MEMBERS, np.int32),
        heads=np.empty(1 << max(6, (2 * most).bit_length()), np.int32),
        following=np.empty(2 * most, np.int32),
        wanted=np.empty(most, np.int64),
    )
    tables = spectra_of(case.space), fibres, fingerprints_of(case.space), quotients
    scan = unit.job.new_scan(stop)
    roots = np.require(unit.targets, requirements="W"), np.require(unit.bounds, requirements=["A", "W"])
    return with_room(
        lambda out: match_targets(
            *tables, scan, lookup, *roots, case.sizes, unit.job.salt, unit.first_only, out
        ),
        np.empty((1 << 14, 3), np.int64),
    )
