"""A caller's question, turned into the list of cases that answers it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, cast, get_args

from ..algebra import AbelianGroup, Automorphism
from ..families import ParameterSet, parameter_sets
from ..families.twists import TwistLike, checked_border, kind_of_family, twist_text
from ..support.errors import InputError, LimitError
from .engines import engine_for
from .running.checkpoint import saved_engine
from .running.engine import Engine
from .running.options import EngineName, Options
from .running.run import CaseLike
from .spaces.cases import Question, Symmetric, checked_symmetric, resolve
from .spaces.setting import Setting, stray_multiplier, twist_and_border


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
    sigma: Automorphism | None = None  # the twist, if there is one
    bordered: bool = False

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
        twist: TwistLike = None,
        bordered: bool = False,
    ) -> "Request":
        bordered = checked_border(bordered) or (isinstance(where, ParameterSet) and where.bordered)
        group, parameters = resolve(where, sizes, group, multipliers, twist, bordered)
        symmetric = checked_symmetric(("A" if exhaustive else "either") if symmetric is None else symmetric)
        auto = isinstance(multipliers, str) and multipliers == "auto"
        if auto and exhaustive:
            raise InputError('classes are counted for one multiplier group: name it, instead of "auto"')
        setting = Setting.checked(group, None if auto else multipliers, twist, bordered)
        if not setting.plain:
            symmetric = _symmetry_of_a_twist(symmetric)
        sigma = setting.sigma if setting.twisted else None
        question = Question(setting.multipliers, parameters, symmetric, exhaustive, sigma, bordered)
        engine = _engine(question, options)
        cases: list[CaseLike] = []
        skipped = False
        if parameter_sets(group.order, bordered=bordered):  # with none, the answer is no, however large G
            cases, skipped = _all_cases(question, engine) if auto else (engine.cases(question), False)
        multipliers = "auto" if auto else setting.multipliers.spec
        if not exhaustive:
            cases.sort(key=lambda case: prospect_order(case, engine, options))
        return cls(
            group, parameters, multipliers, symmetric, exhaustive, engine, cases, not skipped, sigma, bordered
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "group": self.group.spec,
            "sizes": list(self.parameters.sizes) if self.parameters else None,
            "multipliers": self.multipliers,
            "symmetric": self.symmetric,
            "all": self.exhaustive,
        } | twist_and_border(self.sigma, self.bordered)

    def __str__(self) -> str:
        text = f"{kind_of_family(self.sigma is not None, self.bordered)} in {self.group}" + (
            f" with parameters {self.parameters}" if self.parameters else ""
        )
        blocks = {"either": "A or D", "both": "A and D"}.get(self.symmetric, self.symmetric)
        conditions = [f"{blocks} symmetric"] if self.symmetric != "none" else []
        if self.sigma is not None:
            conditions = [f"σ = {twist_text(self.sigma)}"]
        conditions += (
            [f"blocks fixed by <{self.multipliers}>"] if self.multipliers not in ("1", "auto") else []
        )
        return f"{text} ({', '.join(conditions)})" if conditions else text


def _symmetry_of_a_twist(symmetric: Symmetric) -> Symmetric:
    if symmetric not in ("A", "either"):
        raise InputError(
            f"symmetric = {symmetric!r} does not go with a twist or a border, where σ(A) = −A and σ(D) = D. "
            "So A is symmetric without a twist, and D is with the twist -1"
        )
    return "A"


def _engine(question: Question, options: Options) -> Engine[Any]:
    """A search that has a checkpoint goes on with its engine, even if "auto" would now choose another."""
    if options.engine == "auto" and (saved := saved_engine(options.checkpoint)) in get_args(EngineName):
        with suppress(InputError):  # then it is another search's checkpoint, which the driver will say
            return engine_for(question, cast(EngineName, saved))
    return engine_for(question, options.engine)


def _all_cases(question: Question, engine: Engine[Any]) -> tuple[list[CaseLike], bool]:
    group = question.multipliers.group
    cases, searchable, refusal = [], [], None
    for multipliers in group.multiplier_groups():
        if stray_multiplier(multipliers, question.setting.sigma) is not None:
            continue
        try:
            cases += engine.cases(replace(question, multipliers=multipliers))
            searchable.append(multipliers)
        except LimitError as error:
            refusal = str(error).partition(":")[0]
    if not searchable:
        raise LimitError(
            f'every multiplier group that "auto" tries in {group} is past the limit. '
            f"With the largest, {refusal}"
        )
    # The trivial group's space holds all the others.
    return cases, searchable[0].order > 1
