"""Running a request from start to finish: the checkpoint, the workers, and the engine on each case."""

from contextlib import AbstractContextManager, ExitStack
from functools import partial
from typing import Any

from ..support.errors import ProgramError
from ..support.interrupts import deferred_interrupt
from ..support.progress import Progress
from .rehearsing import prepare, rehearsals_of, rehearse
from .request import Request
from .result import Classification
from .running.checkpoint import Checkpoint
from .running.options import Options
from .running.run import Report, Run
from .running.workers import Workers, local_workers


def run_search(request: Request, options: Options, report: Report | None = None) -> Classification:
    """Search until the question is answered, the time is up or the user interrupts.

    :raises ProgramError: if the workers fail. What was found until then is saved, and is its ``partial``.
    """
    engine = request.engine
    with deferred_interrupt() as interrupted, ExitStack() as stack:
        checkpoint = None
        if options.checkpoint is not None:
            search = {**request.to_dict(), "engine": engine.name, "seed": options.seed}
            checkpoint = stack.enter_context(Checkpoint(options.checkpoint, search))
        workers = stack.enter_context(workers_for(request, options))
        report = report or stack.enter_context(Progress("Searching", options.progress)).update
        prepare(request, options, report, interrupted)
        options = options.within_machine()  # only now, since numba takes address space too
        run = Run(request.cases, request.symmetric, request.exhaustive, options, workers, report, interrupted)
        if checkpoint is not None:
            run.resume(checkpoint, engine.code)
        try:
            run.search(engine.search)
        except ProgramError as error:
            error.partial = _conclude(run, request, interrupted.is_set())
            raise
        return _conclude(run, request, interrupted.is_set())


def workers_for(request: Request, options: Options) -> AbstractContextManager[Workers]:
    if options.scheduler is None:
        return local_workers(options.threads)
    from .running.cluster import cluster_workers

    return cluster_workers(options.scheduler, __name__, partial(rehearse, rehearsals_of(request)))


def _conclude(run: Run[Any], request: Request, interrupted: bool) -> Classification:
    run.save()
    complete = run.covered and request.covers_everything
    return Classification(tuple(run.families()), run.triples, complete, run.seconds, interrupted)
