"""Before a search: compiling its kernels, and checking that they find families which are known to exist."""

import gc
import threading
from collections.abc import Iterable
from concurrent.futures import Future, wait

from ..support.errors import ProgramError
from ..support.progress import notify
from .engines import ENGINES
from .request import Request
from .running.engine import Rehearsal
from .running.options import Options
from .running.run import Report, Run
from .running.workers import POLL_SECONDS, this_thread

_passed: set[tuple[str, Rehearsal]] = set()
_one_at_a_time = threading.Lock()


def rehearsals_of(request: Request) -> list[tuple[str, Rehearsal]]:
    """Each with the name of its engine."""
    engine = request.engine
    return list(dict.fromkeys((engine.name, r) for case in request.cases for r in engine.rehearsals(case)))


def rehearse(rehearsals: Iterable[tuple[str, Rehearsal]]) -> None:
    """Run those that this process has not passed yet."""
    with _one_at_a_time:
        for name, rehearsal in rehearsals:
            if (name, rehearsal) not in _passed:
                _check(name, rehearsal)
                _passed.add((name, rehearsal))


def _check(name: str, rehearsal: Rehearsal) -> None:
    engine, (question, triples) = ENGINES[name], rehearsal
    options = Options.checked(threads=1, memory="1G")
    run = Run(engine.cases(question), question.symmetric, question.exhaustive, options, this_thread())
    run.search(engine.search)
    if not run.families() or triples not in (None, run.triples):
        raise ProgramError(
            f"the engine '{name}' failed its self-check in {question.multipliers.group}, where it found "
            f"{run.triples} triples instead of {triples or 'some'}: reinstall propus_alg and numba"
        )


def prepare(request: Request, options: Options, report: Report, interrupted: threading.Event) -> None:
    """Rehearse on a thread, since Ctrl-C cannot reach into LLVM. If it comes, the thread is left behind."""
    due = [rehearsal for rehearsal in rehearsals_of(request) if rehearsal not in _passed]
    if not due:
        return
    outcome: Future[None] = Future()
    compiling, announced = threading.Event(), False

    def work() -> None:
        try:
            from ..support.compiling import watching_compiler

            with watching_compiler(compiling):
                rehearse(due)
            outcome.set_result(None)
        except BaseException as error:
            outcome.set_exception(error)

    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)  # numba makes millions of objects, and collecting them as it goes is slow
    try:
        threading.Thread(target=work, name="propus compiler", daemon=True).start()
        while not wait([outcome], POLL_SECONDS).done:
            if interrupted.is_set():
                return
            if compiling.is_set() and options.progress and not announced:
                notify("Compiling the search for this machine. Later searches start at once.")
                announced = True
            report(0, None, "compiling the kernels, once" if compiling.is_set() else "loading the kernels")
    finally:
        gc.set_threshold(*thresholds)
    outcome.result()
