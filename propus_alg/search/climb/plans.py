"""A case of the climb, and its plan: the chains worth trying, and their stages."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import expm1
from typing import Any

import numpy as np

from ...algebra import MultiplierGroup
from ...families import ParameterSet, PropusFamily
from ..spaces.setting import Setting
from ..spaces.tables import Array
from .chains import Chain, Model
from .costs import SECONDS_PER_WORK
from .quotients import Quotients
from .signs import SignStage
from .stages import Stage

CHAINS = 4
FEW_CLASSES, MOST_BYPASSED = 3, 4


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
        self._model = Model(self.quotients)
        self._stages: dict[Chain, Stage] = {}
        self.expected_classes = self._model.expected_classes(len(self.sizes))

    @cached_property
    def chains(self) -> list[Chain]:
        """The best few by the model, which is too rough to choose among them."""
        return self._model.chains()[:CHAINS]

    @property
    def seconds(self) -> float:
        """For each family, by the model alone."""
        return self.chains[0][-1].work * SECONDS_PER_WORK / max(-expm1(-self.expected_classes), 1e-30)

    def bypassed(self) -> list[Stage]:
        """Small quotients that the chain does not start with, and that may have no solution."""
        first, whole = self.chains[0][0].quotient, self.quotients.whole
        small = [
            q for q in self.quotients.smallest() if q.bit_count() <= FEW_CLASSES and q not in (first, whole)
        ]
        return [Stage(self.quotients, self._model.first_step(q), []) for q in small[:MOST_BYPASSED]]

    def stages(self, chain: int) -> list[Stage]:
        stages = []
        for length in range(1, len(steps := self.chains[chain]) + 1):
            if (key := steps[:length]) not in self._stages:  # chains that start alike share their tables
                signed = key[-1].quotient == self.quotients.whole and key[-1].below == (
                    self.quotients.signed,
                )
                kind = SignStage if signed else Stage
                self._stages[key] = kind(self.quotients, key[-1], [step.quotient for step in key[:-1]])
            stages.append(self._stages[key])
        return stages


@lru_cache(maxsize=16)
def plan_of(case: ClimbCase) -> Plan:
    return Plan(case)
