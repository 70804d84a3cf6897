"""Searching for propus families.

``request`` turns a question into cases and picks one of the ``engines`` for them: ``fibres``, ``climb`` or
``lists``. ``driver`` runs it after ``rehearsing``, and ``planning`` says what that will cost. The engines
share the mathematics in ``spaces``, and the clock, workers and checkpoints in ``running``.
``campaigns`` run many searches.
"""

from .api import classify, find_family
from .campaigns.hunting import hunt, hunt_cases
from .campaigns.ledger import Ledger, LedgerEntry
from .campaigns.sweeping import sweep
from .planning import estimate
from .result import Classification
from .running.checkpoint import CheckpointError
from .running.forecast import Estimate

__all__ = [
    "CheckpointError",
    "Classification",
    "Estimate",
    "Ledger",
    "LedgerEntry",
    "classify",
    "estimate",
    "find_family",
    "hunt",
    "hunt_cases",
    "sweep",
]
