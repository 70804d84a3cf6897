"""Searching for propus families.

``request`` turns a question into ``cases``, each in a ``space`` of orbit unions. ``driver`` runs a join on
each: ``fibre_join`` for odd v, ``list_join`` otherwise. A join hands units of work to ``workers`` and its
hits to a ``tally``, and ``run`` keeps the clock and the ``checkpoint``. ``kernels`` holds the numba code.
``planning`` says beforehand what a search will cost, and ``sweeping`` runs many.
"""

from .api import classify, find_family
from .campaigns.ledger import Ledger, LedgerEntry
from .campaigns.sweeping import sweep
from .planning import Estimate, estimate
from .result import Classification
from .running.checkpoint import CheckpointError

__all__ = [
    "CheckpointError",
    "Classification",
    "Estimate",
    "Ledger",
    "LedgerEntry",
    "classify",
    "estimate",
    "find_family",
    "sweep",
]
