"""Finding the order of four blocks, and the twist, that make them a propus family."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from ..algebra import Automorphism, Block
from .difference_kinds import equal_pair_inside
from .family import NotAFamily, PropusFamily
from .twists import TwistLike, as_twist, is_identity


def as_propus(blocks: Sequence[Block], twist: TwistLike, bordered: bool) -> PropusFamily:
    """The propus family of four blocks that are known to have the right difference counts."""
    group = blocks[0].group
    sigma = as_twist(group, twist)
    if is_identity(sigma) and not bordered:
        plain = blocks if blocks[1] == blocks[2] else equal_pair_inside(blocks)
        if plain is not None:
            return PropusFamily(*plain)
    family = _twisted(blocks, sigma.permutation[None], bordered)
    if family is None and twist is None:
        table = group.automorphisms()
        squares = np.take_along_axis(table, table[:, group._basis], axis=1)
        family = _twisted(blocks, table[(squares == group._basis).all(axis=1)], bordered)
    if family is None:
        twists = "any twist σ" if twist is None else "this twist σ"
        raise NotAFamily(
            f"not a propus family: no order of the blocks has σA = −A, σB = C, σD = D for {twists}"
        )
    return family


def _twisted(blocks: Sequence[Block], involutions: np.ndarray, bordered: bool) -> PropusFamily | None:
    """The family for the first order of the blocks that one of the rows of ``involutions`` fits."""
    for A, B, C, D in permutations(blocks):
        fitting = involutions
        for block, image in (A, A.conjugate()), (B, C), (D, D):
            fitting = fitting[(block.coefficients[fitting] == image.coefficients).all(axis=1)]
        if len(fitting):
            sigma = Automorphism(A.group, fitting[0, A.group._basis])
            return PropusFamily(A, B, C, D, twist=sigma, bordered=bordered)
    return None
