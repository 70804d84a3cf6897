"""Running a request from start to finish: the checkpoint, the workers, and the engine on each case."""

import threading
from contextlib import ExitStack, suppress
from typing import Any

from ..support.progress import Progress
from .request import Request
from .result import Classification
from .running.checkpoint import Checkpoint
from .running.engine import Engine, Rehearsal
from .running.options import Options
from .running.run import Found, Report, Run, Stopped, deferred_interrupt
from .running.workers import cluster_workers, local_workers

_rehearsed: set[tuple[str, Rehearsal]] = set()


def run_search(request: Request, options: Options, report: Report | None = None) -> Classification:
    """Search until the question is answered, the time is up or the user interrupts."""
    with ExitStack() as stack:
        checkpoint = None
        if options.checkpoint is not None:
            search = {**request.to_dict(), "engine": request.engine.name, "seed": options.seed}
            checkpoint = stack.enter_context(Checkpoint(options.checkpoint, search))
        if options.scheduler is None:
            workers = stack.enter_context(local_workers(options.threads))
        else:
            workers = stack.enter_context(cluster_workers(options.scheduler))
        interrupted = stack.enter_context(deferred_interrupt())
        report = report or stack.enter_context(Progress("Searching", options.progress)).update
        _prepare(request, report, interrupted)
        run = Run(
            request.cases,
            request.symmetric,
            request.exhaustive,
            options,
            workers,
            checkpoint,
            report,
            interrupted,
        )
        _search(run, request.engine)
        run.save()
        complete = run.finished_cases == len(run.cases) and request.covers_everything
        return Classification(tuple(run.families()), run.triples, complete, run.seconds, interrupted.is_set())


def _search(run: Run[Any], engine: Engine[Any]) -> None:
    with suppress(Found, Stopped):
        while run.finished_cases < len(run.cases) and (run.exhaustive or not run.classes):
            run.poll()
            engine.search(run)
            run.finish_case()


def _prepare(request: Request, report: Report, interrupted: threading.Event) -> None:
    """Get the kernels ready before the clock starts, on a thread, since Ctrl-C cannot reach into LLVM."""
    engine = request.engine
    for rehearsal in (rehearsal for case in request.cases for rehearsal in engine.rehearsals(case)):
        if (engine.name, rehearsal) not in _rehearsed and not interrupted.is_set():
            compiling = threading.Thread(target=_rehearse, args=(engine, rehearsal), daemon=True)
            compiling.start()
            while compiling.is_alive() and not interrupted.is_set():
                report(0, None, "compiling the kernels, once")
                compiling.join(0.05)


def _rehearse(engine: Engine[Any], rehearsal: Rehearsal) -> None:
    question, options = rehearsal.question, Options.checked(threads=1, memory="1G")
    with local_workers(1) as workers:
        run = Run(
            engine.cases(question),
            question.symmetric,
            question.exhaustive,
            options,
            workers,
            None,
            lambda *_: None,
            threading.Event(),
        )
        _search(run, engine)
    _rehearsed.add((engine.name, rehearsal))
