"""The climb as an engine: attempts, one after another, until one has a family or covers the whole space."""

from dataclasses import dataclass
from functools import cache
from itertools import count
from math import inf

import numpy as np

from ...algebra import CyclicGroup
from ...support.errors import LimitError
from ..running.engine import Engine, Rehearsal
from ..running.forecast import Estimate, rounded
from ..running.options import Options
from ..running.run import Run
from ..spaces.cases import Question
from ..spaces.setting import Setting
from .attempt import Attempt
from .costs import SECONDS_PER_WORK
from .plans import ClimbCase, Plan, plan_of
from .series import Unit, budget_of, bytes_for, climb

MAX_ATOMS = 512


@dataclass
class Position:
    attempts: int = 0
    chance: float = 0.0


def atoms_of(case: ClimbCase) -> int:
    return int(case.multipliers.orbit_labels.max()) + 1


def climb_cases(question: Question) -> list[ClimbCase]:
    """The climb's A is the symmetric block of a plain family. Without sizes, that loses nothing."""
    exchanges = {"D": [True], "either": [False, True]}.get(question.symmetric, [False])
    if question.parameters is None or question.parameters.a == question.parameters.d:
        exchanges = exchanges[:1]
    cases = [ClimbCase(question.setting, question.parameters, exchanged) for exchanged in exchanges]
    if (atoms := atoms_of(cases[0])) > MAX_ATOMS:
        raise LimitError(
            f"{question.multipliers.group} has {atoms} orbits under the multipliers "
            f"<{question.multipliers.spec}>. "
            f'The climb\'s limit is {MAX_ATOMS}: choose a larger multiplier group, or "auto"'
        )
    return [case for case in cases if case.size_triples()]


def forecast(case: ClimbCase, options: Options) -> Estimate:
    plan = plan_of(case)
    work = plan.chains[0][-1].work
    return Estimate(
        inf,
        work * SECONDS_PER_WORK,
        bytes_for(work, options.data_bytes) * options.threads,
        plan.expected_classes,
    )


def search(run: Run[ClimbCase]) -> None:
    _load_the_other_kernels()
    case, at = run.case, run.position(Position())
    units = (Unit(case, run.options.salt, number, run.options.data_bytes) for number in count(at.attempts))
    for _, outcome in run.map(climb, units):
        if outcome.blocks is not None:
            run.record_family(case.family(outcome.blocks))
        if outcome.covered:
            return
        at.attempts, at.chance = at.attempts + 1, at.chance + outcome.chance
        run.detail = f"{at.attempts} attempts, worth {rounded(at.chance)} families"


def _rehearsals(case: ClimbCase) -> list[Rehearsal]:
    twists = {15: 4} if case.setting.twisted else {15: 4, 12: 1}  # Z_12 ends by solving for signs
    groups = map(CyclicGroup, twists)
    return [
        Rehearsal(Question(G.multiplier_group(1), None, "A", False, G.automorphism(twists[G.order])))
        for G in groups
    ]


@cache
def _load_the_other_kernels() -> None:
    """A rehearsal is small enough to list. One short attempt on a large space floods and shelves too."""
    plan = Plan(ClimbCase(Setting.checked(CyclicGroup(91), twist=27), None))
    stages, budget, random = plan.stages(0), budget_of(0), np.random.default_rng(0)
    Attempt(stages, plan.sizes, budget, budget, random, np.zeros(1, int), measuring=True).climb()
    lifter = stages[0].lifters[0]
    lifter.drawn(lifter.floor, 1, np.ones(1, int))  # only a plain case calls this


CLIMB = Engine("climb", climb_cases, forecast, search, _rehearsals)
