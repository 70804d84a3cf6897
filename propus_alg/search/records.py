"""What the library's data says of a case before it is searched: earlier proofs, and earlier measurements."""

from ..catalogue import searches
from ..catalogue.commands import command_of
from ..catalogue.prospects import Prospect, cases_in, stored_case, stored_prospect
from ..catalogue.searches import empty_cases
from ..families.twists import as_multipliers
from .climb.deep.forecast import deep_forecast
from .climb.plans import plan_of
from .patterns.pattern import Pattern

LONGEST_COMMAND = 100  # a sweep's names dozens of groups


def proved_empty(case: Pattern) -> str | None:
    """The command of a search in the catalogue that covered this case, or a larger plain one, in vain."""
    group = case.group
    for covered in empty_cases(case._group_name):
        if Pattern._named(covered) == case:
            return command_of(covered)
    for search in searches(group.order) if case._is_plain else ():
        alike = search.group == group.spec and search.parameters.sizes == case.sizes
        covers = search.outcome == "none" and search.symmetric in (case._symmetric, "either", "none")
        if alike and covers and as_multipliers(group, search.multipliers) <= case.multipliers:
            return search.command if len(search.command) <= LONGEST_COMMAND else "propus sweep"
    return None


def recorded_case(order: int, kind: str) -> Pattern | None:
    """The best case that an earlier hunt of this kind met."""
    case = stored_case(kind, order)
    return Pattern._named(case) if case else None


def measured_prospect(case: Pattern) -> Prospect | None:
    """What is on record, if this is such a best case and its forecast was measured."""
    for kind, order in cases_in(case._group_name):
        prospect = stored_prospect(kind, order)
        if prospect and prospect.measured and recorded_case(order, kind) == case:
            return prospect
    return None


def measured_seconds(case: Pattern, memory: int) -> float | None:
    """The time to a family that is on record. The model says what other memory would change."""
    if not (prospect := measured_prospect(case)) or not prospect.seconds:
        return None
    if prospect.memory in (None, memory):
        return prospect.seconds
    now, then = (deep_forecast(plan_of(case), size).seconds for size in (memory, prospect.memory))
    return float(f"{prospect.seconds * now / then:.2g}")
