"""What to search: one case for each multiplier group, parameter set and choice of symmetric block."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias, get_args

from ...algebra import AbelianGroup, Automorphism, CyclicGroup, FieldElement, MultiplierGroup, parse_group
from ...algebra.typing import GroupLike
from ...families import ParameterSet, parameter_sets
from ...families.twists import twist_spec
from ...support.arguments import integer
from ...support.errors import InputError
from .setting import Setting
from .space import Space, block_counts, check_order, space_of

Symmetric = Literal["A", "D", "either", "both", "none"]
#: A group, or a parameter set.
Where: TypeAlias = GroupLike | ParameterSet
#: The automorphisms beyond H that fix a block: one involution, or none.
Fixing: TypeAlias = tuple[Automorphism, ...]

MAX_ORDER = 2500  # of any search; an engine may have a lower limit


@dataclass(frozen=True)
class Question:
    """What is asked about one multiplier group. An engine cuts it into cases."""

    multipliers: MultiplierGroup
    parameters: ParameterSet | None  # None stands for every parameter set
    symmetric: Symmetric
    exhaustive: bool
    sigma: Automorphism | None = None  # the twist, if there is one
    bordered: bool = False

    @cached_property
    def setting(self) -> Setting:
        return Setting.checked(self.multipliers.group, self.multipliers, self.sigma, self.bordered)


@dataclass(frozen=True)
class Case:
    """One run of a join. The joins take the symmetric block first, so for "D" they see A and D exchanged."""

    multipliers: MultiplierGroup
    parameters: ParameterSet
    symmetric: Symmetric
    sigma: Automorphism | None = None  # the twist, if there is one

    @cached_property
    def setting(self) -> Setting:
        sigma = self.multipliers.group.automorphism(1) if self.sigma is None else self.sigma
        return Setting(self.multipliers, sigma, self.parameters.bordered)

    @property
    def space(self) -> Space:
        return space_of(self.multipliers)

    @property
    def sizes(self) -> tuple[int, int, int]:
        """The sizes in the order that the joins use."""
        a, b, d = self.parameters.sizes
        return (d, b, a) if self.symmetric == "D" else (a, b, d)

    @cached_property
    def fixing(self) -> tuple[Fixing, Fixing, Fixing]:
        """What must fix the first, second and third block."""
        sigma = self.setting.sigma
        if not self.setting.plain:
            return (sigma * -1,), (), (sigma,)
        return (sigma * -1,) * (self.symmetric != "none"), (), (sigma * -1,) * (self.symmetric == "both")

    @property
    def block_counts(self) -> tuple[int, int, int]:
        """How many blocks could be the first, second and third."""
        a, b, d = (block_counts(self.space, *fixing) for fixing in self.fixing)
        return a[self.sizes[0]], b[self.sizes[1]], d[self.sizes[2]]

    def to_dict(self) -> dict[str, Any]:
        return self.setting.to_dict() | {"sizes": list(self.parameters.sizes), "symmetric": self.symmetric}

    def __str__(self) -> str:
        conditions = {"none": "any blocks", "both": "A and D symmetric"}
        condition = conditions.get(self.symmetric, f"{self.symmetric} symmetric")
        if self.sigma is not None:
            condition = f"σ = {twist_spec(self.sigma)}"
        return f"{self.parameters}, H = <{self.multipliers.spec}>, {condition}"


def checked_symmetric(symmetric: Any) -> Symmetric:
    if not isinstance(symmetric, str) or symmetric not in get_args(Symmetric):
        raise InputError(
            f"symmetric must be one of {', '.join(map(repr, get_args(Symmetric)))}, not {symmetric!r}"
        )
    return symmetric  # type: ignore[return-value]


def as_group(group: GroupLike) -> AbelianGroup:
    if isinstance(group, AbelianGroup):
        return group
    if isinstance(group, str):
        return parse_group(group)
    v = integer(group, "v", minimum=1)
    check_order(v, MAX_ORDER)
    return CyclicGroup(v)


def resolve(
    where: Any, sizes: Any, group: Any, multipliers: Any, twist: object = None, bordered: bool = False
) -> tuple[AbelianGroup, ParameterSet | None]:
    """The group and the parameter set, if there is one, that a caller's arguments name."""
    parameters = where if isinstance(where, ParameterSet) else None
    named = [as_group(group)] if group is not None else []
    if isinstance(multipliers, MultiplierGroup):
        named.append(multipliers.group)
    if isinstance(twist, Automorphism | FieldElement):
        named.append(twist.group if isinstance(twist, Automorphism) else twist.field)
    if isinstance(where, AbelianGroup | str):
        named.append(as_group(where))
        v = named[-1].order
    else:
        v = parameters.v if parameters is not None else integer(where, "v", minimum=1)
    chosen = named[0] if named else as_group(v)
    if chosen.order != v:
        raise InputError(f"{chosen} has order {chosen.order}, but v = {v}")
    if any(other != chosen for other in named):
        raise InputError(f"the arguments name different groups: {' and '.join(map(str, named))}")
    check_order(v, MAX_ORDER)
    if v == 1:
        raise InputError("the search needs a group of order at least 2, not 1")
    if bordered and parameters is not None and not parameters.bordered:
        raise InputError(f"the search is for a bordered family, but {parameters} is not a bordered set")
    if sizes is None:
        return chosen, parameters
    if parameters is not None:
        raise InputError("give a parameter set or sizes, not both")
    if not hasattr(sizes, "__len__") or isinstance(sizes, str) or len(sizes) != 3:
        raise InputError(f"sizes must be the three sizes of A, B and D, not {sizes!r}")
    return chosen, ParameterSet(v, *sizes, bordered=bordered)


def parameter_choices(v: int, parameters: ParameterSet | None, symmetric: Symmetric) -> list[ParameterSet]:
    """The given set, or enough sets to cover every family up to complements and exchanging A with D."""
    if parameters is not None:
        return [parameters]
    normalized = list(parameter_sets(v))
    exchanged = [ParameterSet(v, p.d, p.b, p.a) for p in normalized if p.a != p.d]
    return normalized + exchanged if symmetric in ("A", "D") else normalized


def symmetric_choices(parameters: ParameterSet, symmetric: Symmetric, exhaustive: bool) -> list[Symmetric]:
    if symmetric != "either":
        return [symmetric]
    return ["A"] if parameters.a == parameters.d and not exhaustive else ["A", "D"]


def join_cases(question: Question) -> list[Case]:
    if question.setting.plain:
        return cases_for(question.multipliers, question.parameters, question.symmetric, question.exhaustive)
    choices = question.setting.parameter_sets() if question.parameters is None else [question.parameters]
    cases = (Case(question.multipliers, choice, "A", question.sigma) for choice in choices)
    return [case for case in cases if all(case.block_counts)]


def cases_for(
    multipliers: MultiplierGroup, parameters: ParameterSet | None, symmetric: Symmetric, exhaustive: bool
) -> list[Case]:
    """The cases that the orbits allow."""
    space_of(multipliers)
    cases = [
        Case(multipliers, choice, kind)
        for choice in parameter_choices(multipliers.group.order, parameters, symmetric)
        for kind in symmetric_choices(choice, symmetric, exhaustive)
    ]
    return [case for case in cases if all(case.block_counts)]
