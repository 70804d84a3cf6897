"""What an engine offers, so that it can be run, resumed, forecast and checked."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, NamedTuple

from ...support.sources import source_digest
from ..spaces.cases import Question
from .forecast import Estimate
from .options import Options
from .run import CaseT, Run


class Rehearsal(NamedTuple):
    """A question that takes milliseconds and is known to have a family."""

    question: Question
    triples: int | None = None  # what an exhaustive search must count


@dataclass(frozen=True)
class Engine(Generic[CaseT]):
    name: str
    #: The cases that together answer a question. Raises ``LimitError`` if it is too large.
    cases: Callable[[Question], list[CaseT]]
    #: What one case costs on one core, without running it.
    forecast: Callable[[CaseT, Options], Estimate]
    #: Search ``run.case`` from ``run.position(...)`` on. Returning says that the whole case is covered:
    #: every other way out is an exception, which the run's own methods raise.
    search: Callable[[Run[CaseT]], None]
    #: Small searches that call the kernels which this case needs. A process runs each once, before the clock
    #: starts. That compiles the kernels, and shows that they find what is there.
    rehearsals: Callable[[CaseT], Iterable[Rehearsal]]

    @property
    def code(self) -> str | None:
        """A digest of the source that this engine runs."""
        return source_digest(inspect.getfile(self.search))
