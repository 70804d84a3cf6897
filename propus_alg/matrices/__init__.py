"""Hadamard and conference matrices: the exact checks, and a matrix for each order that can be reached.

``constructions`` is a table of recipes, ``planner`` finds a ``route`` through it, and ``building`` follows
that for one of the public ``kinds``. ``orders`` answers questions about an order, with ``literature`` and
``prospects`` for the orders that have no route. ``normal_form`` and ``equivalence`` compare matrices,
and ``misprints`` locates a wrong sign.
"""

from ..families.hadamard import (
    NotHadamard,
    check_conference_matrix,
    check_hadamard,
    check_skew_hadamard,
    check_symmetric_hadamard,
    is_conference_matrix,
    is_hadamard,
    is_skew_hadamard,
    is_symmetric_hadamard,
)
from .building import conference_matrix, hadamard, hadamard_factors, skew_hadamard, symmetric_hadamard
from .equivalence import are_equivalent, automorphism_count, find_equivalence, hadamard_classes
from .normal_form import normalize
from .orders import OrderStatus, routes, status, status_table
from .propus_array import propus_array
from .prospects import Prospect
from .route import Route

__all__ = [
    "NotHadamard",
    "OrderStatus",
    "Prospect",
    "Route",
    "are_equivalent",
    "automorphism_count",
    "check_conference_matrix",
    "check_hadamard",
    "check_skew_hadamard",
    "check_symmetric_hadamard",
    "conference_matrix",
    "find_equivalence",
    "hadamard",
    "hadamard_classes",
    "hadamard_factors",
    "is_conference_matrix",
    "is_hadamard",
    "is_skew_hadamard",
    "is_symmetric_hadamard",
    "normalize",
    "propus_array",
    "routes",
    "skew_hadamard",
    "status",
    "status_table",
    "symmetric_hadamard",
]
