"""The list join as an engine. It takes every pattern that is small enough."""

from dataclasses import dataclass, field

import numpy as np

from ...support.errors import LimitError
from ..patterns.pattern import Pattern
from ..running.engine import Engine, SelfCheck
from ..running.forecast import Estimate
from ..running.options import Options
from ..running.run import Run
from ..spaces.cases import Case
from ..spaces.costs import HEAD_START, census_of
from ..spaces.space import space_of
from .steps import step_of
from .tables import BYTES_PER_LIFT, MOST_RANKS, Span
from .tasks import AHEAD, Task, Unit, lift, rest_of
from .towers import PER_SUM, plan_of

MOST_ATOMS, MOST_SECONDS = 128, 1e9  # for a space that is past the limit of the fibres
LEAST_ROOM, MOST_ROOM = 1 << 10, 1 << 24
# A search for one family must not depend on the threads, so it acts as if it had this many.
FIRST_THREADS, FIRST_SECONDS = 8, 0.01
PIECE = 64  # families that are recorded together
TASKS_PER_THREAD = 16  # in a round, at whose end some threads wait


@dataclass
class Place:
    tower: list[int]
    room: int
    waiting: list[Task]  # the next is last
    round: list[Task] = field(default_factory=list)
    found: list[Task] = field(default_factory=list)  # families, which are still to be sorted into classes


def _lists_automorphisms(pattern: Pattern) -> bool:
    """With the scalars alone, a large space has too many classes."""
    try:
        return len(pattern.group.automorphisms()) > 0
    except LimitError:
        return False


def _cases(pattern: Pattern) -> list[Pattern]:
    space, cases = space_of(pattern.multipliers), list(map(pattern._of_sizes, pattern.size_choices()))
    try:
        space.check_masks()
    except LimitError:
        # A list's own symmetries, such as a translation, may leave it far fewer atoms than there are orbits.
        unknowns = max(atoms.count for atoms in pattern._equations.atoms)
        if unknowns > MOST_ATOMS or not _lists_automorphisms(pattern):
            raise
        if any(plan.seconds > MOST_SECONDS or len(plan.tower) == 1 for plan in map(plan_of, cases)):
            raise
    return cases


def _forecast(pattern: Pattern, options: Options) -> Estimate:
    plan, classes = plan_of(pattern, options.quotients), census_of(Case(pattern)).classes
    memory = int(BYTES_PER_LIFT * min(plan.longest, MOST_ROOM)) * options.threads
    return Estimate(plan.seconds, plan.seconds / max(1, classes * HEAD_START), memory, classes)


def _place(run: Run, room: int) -> Place:
    tower = plan_of(run.case, run.options.quotients).tower
    at = run.position(Place(list(tower), room, [Task.of(0, np.array([run.case.sizes]), 1)]))
    for tasks in (at.waiting, at.round, at.found):
        tasks[:] = map(Task._make, tasks)
        if at.room != room:  # the matches of a slice now come in another order
            tasks[:] = (task._replace(span=Span(*task.span)._replace(skip=0)) for task in tasks)
    at.room = room
    return at


def _search(run: Run) -> None:
    case, options = Case(run.case), run.options
    threads = options.threads if run.exhaustive else max(options.threads, FIRST_THREADS)
    room = int(np.clip(options.data_bytes // (2 * threads * BYTES_PER_LIFT), LEAST_ROOM, MOST_ROOM))
    seconds = 2 * run.workers.unit_seconds if run.exhaustive else FIRST_SECONDS
    at, limits = _place(run, room), (int(seconds / PER_SUM), MOST_RANKS, run.exhaustive)
    tower = tuple(at.tower)

    def record() -> None:
        while at.found:
            blocks = np.stack(step_of(case, tower).in_cosets(at.found[0].parents), axis=1)
            run.record_blocks(blocks[..., case.space.representatives])
            del at.found[0]
            if at.found:
                run.poll()

    record()
    while at.round or at.waiting:
        if not at.round:
            at.waiting.sort(
                key=lambda task: task.level
            )  # the deepest first, so that solutions do not pile up
            count = TASKS_PER_THREAD * run.workers.threads() if run.exhaustive else FIRST_THREADS
            at.waiting, at.round = at.waiting[:-count], at.waiting[-count:]
        for unit, lifted in run.map(lift, [Unit(case, tower, task, limits, room) for task in at.round[::-1]]):
            task, found = unit.task, lifted.solutions
            tasks = rest_of(task, lifted, options.salt)
            if len(found) and task.level + 1 < len(tower):
                done = max(0, task.share - sum(left.share for left in tasks))
                tasks.insert(0, Task.of(task.level + 1, found, AHEAD * done))
            elif len(found):
                at.found = [Task.of(len(tower), found[k : k + PIECE], 0) for k in range(0, len(found), PIECE)]
            at.round.pop()
            at.waiting += tasks[::-1]
            run.fraction_done = 1 - sum(task.share for task in at.waiting + at.round)
            record()


def _self_checks(pattern: Pattern) -> list[SelfCheck]:
    """The counts come from brute force."""
    if len(pattern.lists) == 4:
        return [SelfCheck(Pattern.of_kind("skew", 11, sizes=(5, 4, 4, 3)), 2635380)]
    if pattern._is_plain:
        return [SelfCheck(Pattern.of_kind("propus", 13, sizes=(6, 4, 6)), 4056)]
    return [SelfCheck(Pattern.of_kind("propus", 8, twist=3, border=1, sizes=(4, 4, 3)), 1152)]


LISTS = Engine("lists", lambda *_: None, _cases, _forecast, _search, _self_checks)
