"""The plain three-list join. It needs no parity, so it serves even v, and it checks the fibre join.

Each list is cut into slices, and a unit of work joins one slice of each.
"""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ...algebra import CyclicGroup
from ...families import ParameterSet
from ..running.engine import Engine, Rehearsal
from ..running.run import Run, Stopped
from ..spaces.blocks import BlockList, Kind, block_list, sources_of, spectra_of_blocks, with_room
from ..spaces.cases import Case, Question, join_cases
from ..spaces.setting import Setting
from ..spaces.space import space_of
from ..spaces.spectra import spectra_of
from ..spaces.tables import Array, signed
from .costs import forecast

A_PARTS = 4
MOST_B_PARTS = 512

_latest: dict[int, tuple[Any, Any]] = {}  # the slices of A and of B that this process made last
_making = threading.Lock()


class Join(NamedTuple):
    case: Case
    kind: Kind  # of the lists of B and D
    a_parts: range
    b_parts: range
    d_parts: range


def _list(case: Case, kind: Kind, block: int) -> BlockList:
    if block == 0:
        return sources_of(case)
    # A plain case lists every D, and leaves its symmetry to the tally.
    return block_list(case, block, kind, () if case.setting.plain else case.fixing[block])


@lru_cache(maxsize=4)
def _hash_form(setting: Setting) -> tuple[Array, int]:
    """A random linear hash of XX* as a triangular form in the orbits of X, and the hash of G itself.

    Its weights are the same at g and σ(g), so C has the hash of B. That loses nothing, as σ fixes the sum
    AA* + BB* + CC* + DD*.
    """
    space, classes = space_of(setting.multipliers), setting.class_labels
    salts = np.append(0, np.random.default_rng(0).integers(1 << 63, size=classes.max()))[classes]
    by_difference = salts[space.group.difference_table()]
    form = space.over_orbits(space.over_orbits(by_difference).T)
    return np.ascontiguousarray(np.triu(form) + np.triu(form, 1)), int(salts.sum())


def _hashes(case: Case, masks: Array, block: int) -> Array:
    from .kernels import difference_hashes

    hashes = np.empty(len(masks), np.int64)
    difference_hashes(
        _hash_form(case.setting)[0], spectra_of(case.space).orbit_sizes, masks, case.sizes[block], hashes
    )
    return hashes


def _slice(unit: Join, block: int, stop: Array) -> tuple[Array, Array, Array]:
    """A slice of A with its spectra, or of B with a bit set of its keys. Units in a row share it."""
    from .kernels import mark_keys

    case, parts = unit.case, (unit.a_parts, unit.b_parts)[block]
    with _making:
        name, made = _latest.get(block, (None, None))
        if name != (case, unit.kind, parts):
            del made  # before its successor takes the memory
            _latest.pop(block, None)
            listed = [_list(case, unit.kind, block).part(part) for part in parts if not stop[0]]
            if stop[0]:
                raise Stopped
            masks = np.concatenate(listed)
            keys = _hashes(case, masks, block)
            if block == 0:
                wanted = signed(case.parameters.lam * _hash_form(case.setting)[1]) - keys
                made = masks, wanted, spectra_of_blocks(case.space, masks, case.sizes[0])
            else:
                order = np.argsort(2 * keys)
                made = masks[order], 2 * keys[order], np.zeros(len(keys) // 4 + 1, np.int64)
                mark_keys(made[1], made[2])
            _latest[block] = (case, unit.kind, parts), made
        return made


def join(unit: Join, stop: Array) -> list[Array]:
    """For each part of D, the families found, as rows of three masks."""
    from .kernels import join_lists

    case, stop = unit.case, np.require(stop, requirements="W")
    a_masks, a_wants, a_spectra = _slice(unit, 0, stop)
    b_masks, b_keys, b_marks = _slice(unit, 1, stop)
    tables = spectra_of(case.space), a_spectra, a_wants, b_keys, b_marks
    numbers = case.sizes[2], case.setting.n

    def hits(d_masks: Array) -> Array:
        d_keys, out = _hashes(case, d_masks, 2), np.empty((1 << 14, 3), np.int64)
        a, b, d = with_room(lambda out: join_lists(*tables, d_masks, d_keys, *numbers, stop, out), out).T
        return np.column_stack([a_masks[a], b_masks[b], d_masks[d]])

    return [hits(_list(case, unit.kind, 2).part(part)) for part in unit.d_parts]


@dataclass
class Place:
    """How far the search of a case has come."""

    salt: int
    b_parts: int  # in one slice of B
    done: int = 0  # parts of D, over all pairs of slices


class ListJoin:
    def __init__(self, run: Run[Case]) -> None:
        self.run, self.case = run, run.case
        self.a_parts, b_parts, self.d_parts = (_list(self.case, "all", block).parts for block in range(3))
        # For one family from a large space, a block is as good as its least translate, and far cheaper.
        self.kind: Kind = "unmoved" if run.exhaustive or b_parts <= MOST_B_PARTS else "all"
        part_bytes = (
            forecast(self.case, run.options).memory
            / b_parts
            * (2 if self.kind == "unmoved" else len(self.case.space.moves))
        )
        fitting = max(1, int(min(run.options.data_bytes / (part_bytes + 1), MOST_B_PARTS, b_parts)))
        self.at = run.position(Place(run.options.salt, 1 << fitting.bit_length() - 1))
        self.a_slices = -(-self.a_parts // A_PARTS)
        self.total = b_parts // self.at.b_parts * self.a_slices * self.d_parts

    def _units(self) -> Iterator[Join]:
        done, salt = self.at.done, self.at.salt
        length = max(1, int(self.run.workers.unit_seconds * 50))

        def parts(number: int, count: int) -> range:
            return range(salt + number * count, salt + (number + 1) * count)

        while done < self.total:
            slices, d = divmod(done, self.d_parts)
            b, a = divmod(slices, self.a_slices)
            d_parts = parts(0, self.d_parts)[d : d + length]
            yield Join(
                self.case,
                self.kind,
                parts(a, min(A_PARTS, self.a_parts)),
                parts(b, self.at.b_parts),
                d_parts,
            )
            done += len(d_parts)

    def search(self) -> None:
        try:
            for unit, found in self.run.map(join, self._units()):
                for hits in found:
                    self.run.record(hits)
                self.at.done += len(unit.d_parts)
                self.run.fraction_done = self.at.done / self.total
        finally:
            _latest.clear()


def _rehearsals(case: Case) -> list[Rehearsal]:
    if not case.setting.plain:
        G, parameters = CyclicGroup(8), ParameterSet(8, 4, 4, 3, bordered=True)
        return [
            Rehearsal(Question(G.multiplier_group(1), parameters, "A", True, G.automorphism(3), True), 1152)
        ]
    return [
        Rehearsal(Question(CyclicGroup(13).multiplier_group(1), ParameterSet(13, 6, 4, 6), "A", True), 4056)
    ]


LISTS = Engine("lists", join_cases, forecast, lambda run: ListJoin(run).search(), _rehearsals)
