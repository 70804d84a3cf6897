"""One search under way: its clock, its progress bar, what it has found, and when all that is saved."""

import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any, Generic, Protocol, TypeVar

from ...algebra import MultiplierGroup
from ...families import ParameterSet, PropusFamily
from ..spaces.cases import Case, Symmetric
from ..spaces.tables import Array
from .checkpoint import Checkpoint
from .options import Options
from .tally import Tally
from .workers import Workers

SAVE_SECONDS = 10.0

Report = Callable[[float, float | None, str], None]  # how much is done, out of what, and a line of detail


class CaseLike(Protocol):
    """One run of an engine. ``str`` names it in the progress line, and ``to_dict`` in a checkpoint."""

    @property
    def multipliers(self) -> MultiplierGroup: ...

    @property
    def parameters(self) -> ParameterSet | None:
        """``None`` if the case stands for every parameter set."""

    def to_dict(self) -> dict[str, Any]: ...


CaseT = TypeVar("CaseT", bound=CaseLike)
Position = TypeVar("Position")


class Stopped(Exception):
    """Time ran out or the user interrupted, at a point where the state is consistent."""


class Found(Exception):
    """A search for one family has it."""


@contextmanager
def deferred_interrupt() -> Iterator[threading.Event]:
    """Turn the first Ctrl-C into a flag, to stop between two steps. A second one acts at once."""
    interrupted = threading.Event()
    previous = signal.getsignal(signal.SIGINT)
    if (
        threading.current_thread() is not threading.main_thread()
        or previous is not signal.default_int_handler
    ):
        yield interrupted
        return

    def defer(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, previous)

    signal.signal(signal.SIGINT, defer)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, previous)


class Run(Generic[CaseT]):
    """An engine's view of the search. For the progress line it may set ``fraction_done`` and ``detail``."""

    def __init__(
        self,
        cases: list[CaseT],
        symmetric: Symmetric,
        exhaustive: bool,
        options: Options,
        workers: Workers,
        checkpoint: Checkpoint | None,
        report: Report,
        interrupted: threading.Event,
    ) -> None:
        self.options, self.workers, self.checkpoint = options, workers, checkpoint
        self.exhaustive, self._condition = exhaustive, symmetric
        self._report, self._interrupted = report, interrupted
        self._started = time.monotonic()
        self._save_at = self._started + SAVE_SECONDS
        self._not_before = self._started
        self._tallies: dict[tuple[str, tuple[int, ...]], Tally] = {}
        self.fraction_done, self.detail = 0.0, ""

        saved = checkpoint.state if checkpoint else {}
        # The order of the cases rests on estimates, so a resumed search takes it from the checkpoint.
        by_name = {str(case.to_dict()): case for case in cases}
        self.cases = [by_name[str(name)] for name in saved["cases"]] if saved else cases
        self.finished_cases: int = saved.get("finished_cases", 0)
        self._saved_position: dict[str, Any] = saved.get("position", {})
        self._position: Any = None
        self._handed_in = [PropusFamily.from_dict(family) for family in saved.get("families", [])]
        self._unwritten = bool(self._handed_in)
        self._earlier_seconds: float = saved.get("seconds", 0.0)
        for multipliers, sizes, classes in saved.get("classes", []):
            case = next(
                c
                for c in cases
                if isinstance(c, Case)
                and (c.multipliers.spec, list(c.parameters.sizes)) == (multipliers, sizes)
            )
            self._tally(case).triples.update({(a, b, d): triples for a, b, d, triples in classes})
            self._unwritten = True

    @property
    def case(self) -> CaseT:
        return self.cases[self.finished_cases]

    @property
    def seconds(self) -> float:
        return self._earlier_seconds + time.monotonic() - self._started

    @property
    def classes(self) -> int:
        return len(self._handed_in) + sum(len(tally.triples) for tally in self._tallies.values())

    @property
    def triples(self) -> int:
        return sum(sum(tally.triples.values()) for tally in self._tallies.values())

    def families(self) -> list[PropusFamily]:
        return self._handed_in + [family for tally in self._tallies.values() for family in tally.families()]

    def _tally(self, case: Case) -> Tally:
        key = case.multipliers.spec, case.parameters.sizes
        if key not in self._tallies:
            self._tallies[key] = Tally(case, self._condition)
        return self._tallies[key]

    def position(self, start: Position) -> Position:
        """The engine's place in this case: as it was saved, or else ``start``.

        It is a dataclass of JSON values. The engine changes it in place, and every save writes it down.
        """
        self._position = start
        self._position = replace(self._position, **self._saved_position)
        return self._position

    def map(self, work: Callable[..., Any], units: Iterable[Any]) -> Iterator[Any]:
        """Yield ``(unit, work(unit, stop))`` in the order of the units, which need not end. It polls."""
        return self.workers.map(work, units, self.poll)

    def record(self: "Run[Case]", hits: Array) -> None:
        """Take in rows of three masks, in the joins' order. Raises ``Found`` if one family is enough."""
        in_order = hits[:, ::-1] if self.case.symmetric == "D" else hits
        if len(hits) and self._tally(self.case).add(in_order, at_most_one=not self.exhaustive):
            self._note_new_family()

    def record_family(self, family: PropusFamily) -> None:
        """Take in a family from an engine that counts no classes. Raises ``Found`` if one is enough."""
        self._handed_in.append(family)
        self._note_new_family()

    def _note_new_family(self) -> None:
        self._unwritten = True
        self._save_at = min(self._save_at, self._not_before)
        if not self.exhaustive:
            raise Found

    def finish_case(self) -> None:
        self.finished_cases += 1
        self._position, self._saved_position = None, {}
        self.fraction_done, self.detail = 0.0, ""

    def poll(self) -> None:
        """Call only where the position and the logs agree."""
        now, limit = time.monotonic(), self.options.time_limit
        if self._interrupted.is_set() or (limit is not None and now - self._started >= limit):
            raise Stopped
        if now >= self._save_at:
            self.save()
        if self.exhaustive:
            done = self.finished_cases + self.fraction_done
            self._report(done, len(self.cases), f"{self.case}: {self.classes} classes")
        else:
            self._report(
                now - self._started, limit, f"{self.case}: {self.detail}" if self.detail else str(self.case)
            )

    def save(self) -> None:
        began = time.monotonic()
        if self.checkpoint is not None:
            classes = [
                [*key, [[*masks, triples] for masks, triples in tally.triples.items()]]
                for key, tally in self._tallies.items()
            ]
            state = {"cases": [case.to_dict() for case in self.cases], "finished_cases": self.finished_cases}
            position = self._saved_position if self._position is None else asdict(self._position)
            found = {"classes": classes, "families": [family.to_dict() for family in self._handed_in]}
            self.checkpoint.save({**state, "position": position, "seconds": self.seconds, **found})
            if self._unwritten:
                self.checkpoint.write_families(self.families())
                self._unwritten = False
        now = time.monotonic()
        # New families bring the next save forward, but saving takes no more than a twentieth of the time.
        self._not_before = now + max(0.5, 20 * (now - began))
        self._save_at = now + SAVE_SECONDS
