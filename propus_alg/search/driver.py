"""Running a request from start to finish: the checkpoint, the workers, and a join for each case."""

import threading
from contextlib import ExitStack, suppress

from ..algebra import CyclicGroup
from ..support.progress import Progress
from .fibres.components import decomposition
from .fibres.join import FibreJoin
from .lists.join import ListJoin
from .request import Request
from .result import Classification
from .running.checkpoint import Checkpoint
from .running.options import Options
from .running.run import Found, Report, Run, Stopped, deferred_interrupt
from .running.workers import cluster_workers, local_workers
from .spaces.space import space_of

_rehearsed: set[bool] = set()


def run_search(request: Request, options: Options, report: Report | None = None) -> Classification:
    """Search until the question is answered, the time is up or the user interrupts."""
    fibres = options.uses_fibres(request.group.order)
    with ExitStack() as stack:
        checkpoint = None
        if options.checkpoint is not None:
            search = {**request.to_dict(), "engine": "fibres" if fibres else "lists", "seed": options.seed}
            checkpoint = stack.enter_context(Checkpoint(options.checkpoint, search))
        if options.scheduler is None:
            workers = stack.enter_context(local_workers(options.threads))
        else:
            workers = stack.enter_context(cluster_workers(options.scheduler))
        interrupted = stack.enter_context(deferred_interrupt())
        report = report or stack.enter_context(Progress("Searching", options.progress)).update
        if request.cases and fibres not in _rehearsed:
            _compile(fibres, report, interrupted)
        run = Run(request, options, workers, checkpoint, report, interrupted)
        _search(run, fibres)
        run.save()
        complete = run.finished_cases == len(run.cases) and request.covers_everything
        return Classification(tuple(run.families()), run.triples, complete, run.seconds, interrupted.is_set())


def _search(run: Run, fibres: bool) -> None:
    with suppress(Found, Stopped):
        while run.finished_cases < len(run.cases) and (run.exhaustive or not run.classes):
            run.poll()
            (FibreJoin if fibres else ListJoin)(run).search()
            run.finish_case()


def _compile(fibres: bool, report: Report, interrupted: threading.Event) -> None:
    """Get the kernels ready before the clock starts, on a thread, since Ctrl-C cannot reach into LLVM."""
    compiling = threading.Thread(target=_rehearse, args=(fibres,), daemon=True)
    compiling.start()
    while compiling.is_alive() and not interrupted.is_set():
        report(0, None, "compiling the kernels, once")
        compiling.join(0.05)


def _rehearse(fibres: bool) -> None:
    """Tiny cases that call every kernel: Z_19 has a cycle with a recurrence, and Z_57 has quotients."""
    options = Options.checked(threads=1, memory="1G")
    v, sizes, multiplier = (57, (27, 25, 23), 7) if fibres else (8, (2, 4, 2), 1)
    request = Request.checked(v, options, exhaustive=True, sizes=sizes, multipliers=multiplier)
    if fibres:
        decomposition(space_of(CyclicGroup(19).multiplier_group(1)))
    with local_workers(1) as workers:
        _search(Run(request, options, workers, None, lambda *_: None, threading.Event()), fibres)
    _rehearsed.add(fibres)
