"""A hunt's unit of work: the next few attempts on one case."""

import time
from typing import NamedTuple

from ..climb.attempt import Outcome
from ..climb.costs import SECONDS_PER_WORK
from ..climb.plans import ClimbCase, plan_of
from ..climb.series import Unit, budget_of, climb
from ..spaces.setting import Setting
from ..spaces.tables import Array
from .ledger import LedgerEntry

PLANNING_SECONDS = 0.03  # nominal
FIRST_ATTEMPTS = 4
FEW_CLASSES = 1e-4  # a space with fewer is not even given a chain at first
FAR_SECONDS = 1e6  # nor is a case attempted at first if the model expects longer


class Probe(NamedTuple):
    entry: LedgerEntry
    salt: int
    memory: int
    first: int | None  # the number of the first attempt, or None if the case is new

    def case(self) -> ClimbCase:
        """Made afresh: a setting gathers some 100 kB of tables, and a hunt may have 100,000 settings."""
        return ClimbCase(Setting.from_dict(self.entry.to_dict()), None)

    @property
    def numbers(self) -> range:
        first = self.first or 0
        return range(first, max(first + 1, FIRST_ATTEMPTS))

    @property
    def seconds(self) -> float:
        return PLANNING_SECONDS + sum(map(budget_of, self.numbers)) * SECONDS_PER_WORK * (
            self.first is not None
        )


class Findings(NamedTuple):
    expected_classes: float
    model: float  # families for each second
    outcomes: list[Outcome]
    seconds: float


def probe(unit: Probe, stop: Array) -> Findings:
    began, case = time.thread_time(), unit.case()
    plan = plan_of(case)
    if unit.first is None and plan.expected_classes < FEW_CLASSES:
        return Findings(plan.expected_classes, plan.expected_classes / 100, [], time.thread_time() - began)
    outcomes: list[Outcome] = []
    for number in unit.numbers if unit.first is not None or plan.seconds < FAR_SECONDS else ():
        outcomes.append(climb(Unit(case, unit.salt, number, unit.memory), stop))
        if outcomes[-1].blocks or outcomes[-1].covered:
            break
    return Findings(plan.expected_classes, 1 / plan.seconds, outcomes, time.thread_time() - began)
