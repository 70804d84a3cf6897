"""Finite abelian groups and fields, multipliers and orbits, blocks, the group ring, characters, cyclotomy.

Every element has an index from 0 to v − 1, and every array is ordered by it. That is all the layers
above need to know about a group. ``typing`` names the kinds of argument that the functions accept.
"""

from .automorphisms import Automorphism
from .blocks import Block
from .characters import Character
from .cyclotomic_integers import CyclotomicInteger, root_of_unity
from .cyclotomy import cyclotomic_classes, cyclotomic_numbers, gauss_periods, gauss_sum, jacobi_sum
from .field_elements import FieldElement
from .fields import FiniteField
from .group_ring import GroupRingElement
from .groups import AbelianGroup, CyclicGroup
from .multipliers import MultiplierGroup
from .parsing import parse_group, parse_multipliers

__all__ = [
    "AbelianGroup",
    "Automorphism",
    "Block",
    "Character",
    "CyclicGroup",
    "CyclotomicInteger",
    "FieldElement",
    "FiniteField",
    "GroupRingElement",
    "MultiplierGroup",
    "cyclotomic_classes",
    "cyclotomic_numbers",
    "gauss_periods",
    "gauss_sum",
    "jacobi_sum",
    "parse_group",
    "parse_multipliers",
    "root_of_unity",
]
