"""A caller's question, turned into the list of cases that answers it."""

from dataclasses import dataclass, replace
from typing import Any

from ..algebra import AbelianGroup
from ..families import ParameterSet, parameter_sets
from ..support.errors import InputError, LimitError
from .engines import engine_for
from .running.engine import Engine
from .running.options import Options
from .running.run import CaseLike
from .spaces.cases import Question, Symmetric, checked_symmetric, resolve
from .spaces.setting import as_multipliers
from .spaces.space import MAX_CLASSES, MAX_ORBITS


def prospect_order(case: CaseLike, engine: Engine[Any], options: Options) -> tuple[bool, float]:
    """Sorts cases by expected time to a family. Exceptional sets go last, as many are empty."""
    forecast = engine.forecast(case, options)
    exceptional = case.parameters is not None and case.parameters.is_exceptional()
    return exceptional, forecast.first_seconds / min(1, max(forecast.classes, 0.05))


@dataclass(frozen=True)
class Request:
    group: AbelianGroup
    parameters: ParameterSet | None
    multipliers: str  # "auto", or generators as text
    symmetric: Symmetric
    exhaustive: bool
    engine: Engine[Any]
    cases: list[CaseLike]
    covers_everything: bool = True  # false if a multiplier group was past the limit

    @classmethod
    def checked(
        cls,
        where: Any,
        options: Options,
        *,
        exhaustive: bool,
        sizes: Any = None,
        group: Any = None,
        multipliers: Any = None,
        symmetric: Any = None,
    ) -> "Request":
        group, parameters = resolve(where, sizes, group, multipliers)
        symmetric = checked_symmetric(("A" if exhaustive else "either") if symmetric is None else symmetric)
        auto = isinstance(multipliers, str) and multipliers == "auto"
        if auto and exhaustive:
            raise InputError('classes are counted for one multiplier group: name it, instead of "auto"')
        chosen = as_multipliers(group, None if auto else multipliers)
        question = Question(chosen, parameters, symmetric, exhaustive)
        engine = engine_for(question, options.engine)
        cases: list[CaseLike] = []
        skipped = False
        if parameter_sets(group.order):  # with none, the answer is no, however large the space
            cases, skipped = _all_cases(question, engine) if auto else (engine.cases(question), False)
        multipliers = "auto" if auto else chosen.spec
        if not exhaustive:
            cases.sort(key=lambda case: prospect_order(case, engine, options))
        return cls(group, parameters, multipliers, symmetric, exhaustive, engine, cases, not skipped)

    def to_dict(self) -> dict[str, Any]:
        return {
            "group": self.group.spec,
            "sizes": list(self.parameters.sizes) if self.parameters else None,
            "multipliers": self.multipliers,
            "symmetric": self.symmetric,
            "all": self.exhaustive,
        }

    def __str__(self) -> str:
        text = f"propus family in {self.group}" + (
            f" with parameters {self.parameters}" if self.parameters else ""
        )
        blocks = {"either": "A or D", "both": "A and D"}.get(self.symmetric, self.symmetric)
        conditions = [f"{blocks} symmetric"] if self.symmetric != "none" else []
        conditions += (
            [f"blocks fixed by <{self.multipliers}>"] if self.multipliers not in ("1", "auto") else []
        )
        return f"{text} ({', '.join(conditions)})" if conditions else text


def _all_cases(question: Question, engine: Engine[Any]) -> tuple[list[CaseLike], bool]:
    group = question.multipliers.group
    cases, searchable = [], []
    for multipliers in group.multiplier_groups():
        try:
            cases += engine.cases(replace(question, multipliers=multipliers))
            searchable.append(multipliers)
        except LimitError:
            continue
    if not searchable:
        raise LimitError(
            f'every multiplier group that "auto" tries in {group} is past the limit '
            f"of {MAX_ORBITS} orbits and {MAX_CLASSES} classes"
        )
    # The trivial group's space holds all the others.
    return cases, searchable[0].order > 1
