"""A dive as units of work. A process keeps the one dive that each search has under way."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from ...patterns.atoms import Array
from ...running.odds import Outcome
from .dives import Dive, Diver

HELP_SECONDS = 0.5
# The worker of a cluster is not told that a search has ended. It gives the memory back after so long, or
# sooner if another search wants it.
IDLE_SECONDS, SUPERSEDED_SECONDS = 60.0, 5.0


class Errand(NamedTuple):
    search: str  # a name for this run of it
    dive: Dive
    piece: int = 0


class Readiness(NamedTuple):
    filled: float | None  # the share of the pools that is made, once they have their shape
    memory: float
    pieces: int | None  # once it is ready. A dive that would not pay has none
    seconds: float  # spent so far
    forecast: float  # seconds for a family
    mark: int = 0  # of its margins
    repeats: bool = False  # whether it meets again what an earlier dive did
    filling: float = 0.0  # those of the seconds that the pools take


@dataclass
class _Kept:
    dive: Dive
    diver: Diver
    errands: int = 0
    last_used: float = 0.0
    timer: threading.Timer | None = None


_kept: dict[str, _Kept] = {}
_lock = threading.RLock()


def forget(search: str) -> None:
    with _lock:
        if kept := _kept.pop(search, None):
            kept.diver.close()
            if kept.timer:
                kept.timer.cancel()


def _forget_idle(seconds: float) -> None:
    with _lock:
        for search, kept in list(_kept.items()):
            if not kept.errands and time.monotonic() - kept.last_used >= seconds:
                forget(search)


@contextmanager
def _diver(errand: Errand, stop: Array) -> Iterator[Diver]:
    with _lock:
        kept = _kept.get(errand.search)
        if kept is None or kept.dive.number < errand.dive.number:
            forget(errand.search)
            _forget_idle(SUPERSEDED_SECONDS)
            kept = _kept[errand.search] = _Kept(errand.dive, Diver(errand.dive, stop))
        kept.errands += 1
    try:
        yield kept.diver
    finally:
        with _lock:
            kept.errands, kept.last_used = kept.errands - 1, time.monotonic()
            if kept.timer:
                kept.timer.cancel()
            if stop[0]:
                forget(errand.search)
            elif not kept.errands:
                kept.timer = threading.Timer(IDLE_SECONDS, _forget_idle, [IDLE_SECONDS / 2])
                kept.timer.daemon = True
                kept.timer.start()


def help_prepare(errand: Errand, stop: Array) -> Readiness:
    with _diver(errand, stop) as diver:
        ready, join = diver.crew.help(HELP_SECONDS), diver.join
        pieces = None if not ready else join.pieces if join else 0
        if join is None:
            return Readiness(None, 0, pieces, diver.seconds, errand.dive.rival)
        made = join.filled, join.memory, pieces, diver.seconds
        return Readiness(*made, join.forecast, diver.mark, diver.repeats, join.prospect.filling)


def search_piece(errand: Errand, stop: Array) -> Outcome:
    with _diver(errand, stop) as diver:
        return diver.search(errand.piece, stop)
