"""The table of engines, and which of them answers a question."""

from typing import Any

from ..support.errors import InputError, LimitError
from .climb.engine import CLIMB
from .climb.plans import plan_of
from .fibres.join import FIBRES
from .lists.join import LISTS
from .running.engine import Engine
from .running.options import EngineName
from .spaces.cases import Question

ENGINES: dict[str, Engine[Any]] = {engine.name: engine for engine in (FIBRES, LISTS, CLIMB)}
FEW_CLASSES = 10


def engine_for(question: Question, name: EngineName) -> Engine[Any]:
    """The engine of that name, if it can answer the question, or for ``"auto"`` the best one."""
    v, plain = question.multipliers.group.order, question.setting.plain
    climbable = not question.exhaustive and question.symmetric not in ("both", "none")
    if name == "auto":
        return FIBRES if v % 2 and plain else CLIMB if climbable and not _needs_a_proof(question) else LISTS
    if name == "fibres" and not plain:
        raise InputError("parity fibres take no twist and no border: use the engine 'climb' or 'lists'")
    if name == "fibres" and v % 2 == 0:
        raise InputError(f"parity fibres need a group of odd order, not {v}: use the engine 'lists'")
    if name == "climb" and not climbable:
        raise InputError("the climb finds one family with A or D symmetric: use the engine 'lists'")
    return ENGINES[name]


def _needs_a_proof(question: Question) -> bool:
    """Whether a plain space may well be empty, and the list join can cover it. The climb might not end."""
    try:
        return (
            question.setting.plain
            and bool(LISTS.cases(question))
            and sum(plan_of(case).expected_classes for case in CLIMB.cases(question)) < FEW_CLASSES
        )
    except LimitError:
        return False
