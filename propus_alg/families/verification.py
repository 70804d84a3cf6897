"""The exact test of a family's defining conditions."""

from collections.abc import Sequence

import numpy as np

from ..algebra import Automorphism, Block
from ..support.errors import InputError
from .parameters import ParameterSet
from .twists import is_identity, kind_of_family, twist_text


class NotAFamily(InputError):
    """The blocks are not a propus family. The message names each condition that fails, with a witness.

    >>> G = pa.CyclicGroup(5)
    >>> try:
    ...     pa.PropusFamily(G.block([1, 4]), G.block([0]), G.block([1, 4]))
    ... except pa.NotAFamily as failure:
    ...     print(failure)
    not a propus family in Z_5: the difference 1 occurs 0 times instead of λ = 1
    """


def verified_parameters(blocks: Sequence[Block], sigma: Automorphism, bordered: bool) -> ParameterSet:
    """The parameters of the blocks A, B, C, D, if they are a family with this twist and border."""
    A, B, C, D = blocks
    group, twisted = A.group, not is_identity(sigma)
    causes = _asymmetries(A, D, sigma) if twisted or bordered else []
    if twisted and B.apply(sigma) != C:
        causes.append("C is not σ(B)")
    if not twisted and B != C:
        causes.append("the blocks B and C differ")
    counts = np.sum([block.difference_counts() for block in blocks], axis=0)
    lam = int(counts[0]) - group.order - bordered
    if len(wrong := np.flatnonzero(counts[1:] != lam) + 1):
        times = "once" if counts[wrong[0]] == 1 else f"{counts[wrong[0]]} times"
        causes.append(f"the difference {group.element(wrong[0])} occurs {times} instead of λ = {lam}")
    try:
        parameters = ParameterSet(group.order, len(A), len(B), len(D), bordered=bordered)
    except InputError as error:
        causes.append(str(error))
    if causes:
        where = f"{group} with σ = {twist_text(sigma)}" if twisted else str(group)
        raise NotAFamily(f"not a {kind_of_family(twisted, bordered)} in {where}: {'; '.join(causes)}")
    return parameters


def _asymmetries(A: Block, D: Block, sigma: Automorphism) -> list[str]:
    causes = []
    first = "A is not symmetric" if is_identity(sigma) else "σ(A) is not −A"
    for block, fixing, failure in ((A, sigma * -1, first), (D, sigma, "σ(D) is not D")):
        if len(lost := block.indices[block.coefficients[fixing.permutation[block.indices]] == 0]):
            element = block.group.element(lost[0])
            causes.append(f"{failure}, since the block holds {element} but not {fixing(element)}")
    return causes
