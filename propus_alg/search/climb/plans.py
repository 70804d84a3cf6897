"""A case's plan, and its series of attempts. An attempt is decided by the case, the seed and its number."""

import threading
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from math import exp, inf
from typing import Any, NamedTuple

import numpy as np

from ...algebra import MultiplierGroup
from ...families import ParameterSet, PropusFamily
from ..spaces.setting import Setting
from ..spaces.tables import Array
from .attempt import MEASURED_RUN, Attempt, Outcome
from .quotients import Quotients
from .routes import LONGEST_RUN, Route, Router
from .stages import Stage

FIRST_BUDGET = 4e6
STEADY_BUDGET = 2.5e8
LAST_BUDGET = 1e10
BYTES_PER_WORK = 0.2


@dataclass(frozen=True)
class ClimbCase:
    setting: Setting
    parameters: ParameterSet | None  # None stands for every parameter set
    exchanged: bool = False  # whether the caller's D is the climb's A

    @property
    def multipliers(self) -> MultiplierGroup:
        return self.setting.multipliers

    def size_triples(self) -> list[tuple[int, int, int]]:
        if self.parameters is None:
            return [parameters.sizes for parameters in self.setting.parameter_sets()]
        a, b, d = self.parameters.sizes
        sizes = (d, b, a) if self.exchanged else (a, b, d)
        return [sizes] if self.setting.allows(sizes) else []

    def family(self, blocks: list[Array]) -> PropusFamily:
        family = self.setting.family(*blocks)
        return family.exchanged() if self.exchanged else family

    def to_dict(self) -> dict[str, Any]:
        sizes = list(self.parameters.sizes) if self.parameters else None
        return self.setting.to_dict() | {"sizes": sizes, "symmetric": "D" if self.exchanged else "A"}

    def __str__(self) -> str:
        return f"{self.parameters} in {self.setting}" if self.parameters else str(self.setting)


class Plan:
    def __init__(self, case: ClimbCase) -> None:
        self.sizes = np.array(case.size_triples())
        self.quotients = Quotients(case.setting)
        self._router = Router(self.quotients)
        self.expected_classes = self._router.expected_classes(len(self.sizes))

    @cached_property
    def route(self) -> Route:
        return self._router.routes_to((self.quotients.whole,))[0]

    @property
    def seconds(self) -> float:
        """For each family, by the model alone."""
        exists = -np.expm1(-self.expected_classes)
        return self.route[-1].work / 1e9 / exists if exists else inf

    @cached_property
    def stages(self) -> list[Stage]:
        quotients = [step.quotient for step in self.route]
        return [Stage(self.quotients, step, quotients[:k]) for k, step in enumerate(self.route)]


@lru_cache(maxsize=16)
def plan_of(case: ClimbCase) -> Plan:
    return Plan(case)


def budget_of(number: int) -> float:
    """The work for each stage of an attempt.

    Twice the work gives about three times the chance, so the budget doubles at first. Then it grows slowly,
    so that the attempts which run side by side are alike.
    """
    doublings = round(np.log2(STEADY_BUDGET / FIRST_BUDGET))
    growth = exp(min(number - doublings, 100) / 6) if number > doublings else 1
    return min(LAST_BUDGET, FIRST_BUDGET * 2 ** min(number, doublings) * growth)


def bytes_for(budget: float, memory: int) -> int:
    return int(min(memory, BYTES_PER_WORK * min(budget, LONGEST_RUN)))


class Unit(NamedTuple):
    case: ClimbCase
    salt: int
    number: int
    memory: int


@cache
def _places(count: int) -> threading.Semaphore:
    return threading.Semaphore(count)


def climb(unit: Unit, stop: Array) -> Outcome:
    """Run one attempt. Its size does not depend on the threads: with little memory, they take turns."""
    plan, budget = plan_of(unit.case), budget_of(unit.number)
    largest_run = bytes_for(budget, unit.memory) / BYTES_PER_WORK
    random = np.random.default_rng([unit.salt, unit.number])
    with _places(unit.memory // bytes_for(LONGEST_RUN, unit.memory)):
        stop = np.require(stop, requirements="W")
        return Attempt(plan.stages, budget, largest_run, random, stop, budget > MEASURED_RUN).climb(
            plan.sizes
        )
