"""The table of engines, and which of them answers a question."""

from typing import Any

from ..support.errors import InputError
from .fibres.join import FIBRES
from .lists.join import LISTS
from .running.engine import Engine
from .running.options import EngineName
from .spaces.cases import Question

ENGINES: dict[str, Engine[Any]] = {engine.name: engine for engine in (FIBRES, LISTS)}


def engine_for(question: Question, name: EngineName) -> Engine[Any]:
    """The engine of that name, if it can answer the question, or for ``"auto"`` the best one."""
    v = question.multipliers.group.order
    if name == "auto":
        return FIBRES if v % 2 and question.setting.plain else LISTS
    if name == "fibres" and not question.setting.plain:
        raise InputError("parity fibres take no twist and no border: use the engine 'lists'")
    if name == "fibres" and v % 2 == 0:
        raise InputError(f"parity fibres need a group of odd order, not {v}: use the engine 'lists'")
    return ENGINES[name]
