"""What ``propus verify`` says about one matrix or family in a file."""

from typing import Any, NamedTuple

import numpy as np

from ..families import NotAFamily, PropusFamily
from ..families.structure import has_transpose
from ..families.twists import twist_data
from ..formats.found import Family, Found, Signs
from ..matrices import NotHadamard, check_conference_matrix, check_hadamard
from ..matrices.misprints import one_wrong_sign


class Verdict(NamedTuple):
    """``summary`` is for people, and ``facts`` says the same in the types of JSON."""

    valid: bool
    summary: str
    facts: dict[str, Any]


def judge(found: Found) -> Verdict:
    if isinstance(found.value, NotAFamily):
        return Verdict(False, str(found.value), {"kind": "family"})
    if isinstance(found.value, Family):
        return _judge_family(found.value)
    return _judge_matrix(found.value)


def _judge_family(family: Family) -> Verdict:
    parameters = family.parameters
    facts: dict[str, Any] = {
        "kind": "family",
        "group": list(family.group.factors),
        "sizes": list(parameters.sizes),
        "lambda": parameters.lam,
        "order": 4 * parameters.n,
    }
    if isinstance(family, PropusFamily):
        facts |= {"kinds": ["propus"], "symmetric_blocks": family.symmetric_blocks}
        facts |= {"twist": twist_data(family.sigma), "bordered": family.bordered}
    else:
        facts |= {"kinds": list(family.kinds), "order": facts["order"] if family.kinds else None}
    return Verdict(True, repr(family), facts)


def _judge_matrix(matrix: Signs) -> Verdict:
    order = len(matrix)
    symmetric = np.array_equal(matrix, matrix.T)
    skew = np.array_equal(matrix + matrix.T, 2 * np.eye(order, dtype=np.int8))
    facts = {"kind": "matrix", "order": order, "symmetric": symmetric, "skew": skew, "conference": False}
    if not matrix[0, 0]:
        is_conference, summary = _about_zero_diagonal(matrix, symmetric)
        return Verdict(False, summary, facts | {"conference": is_conference})
    try:
        check_hadamard(matrix)
    except NotHadamard as failure:
        summary = f"matrix of order {order}, not Hadamard: {failure}"
        if place := one_wrong_sign(matrix):
            summary += f"; the sign at {place} is the only wrong one"
        return Verdict(False, f"{summary} (counting from 0)", facts)
    symmetry = "symmetric" if symmetric else "skew" if skew else "neither symmetric nor skew"
    return Verdict(True, f"Hadamard matrix of order {order}, {symmetry}", facts)


def _about_zero_diagonal(matrix: Signs, symmetric: bool) -> tuple[bool, str]:
    """Whether it is a conference matrix, and the summary."""
    order = len(matrix)
    try:
        check_conference_matrix(matrix)
    except NotHadamard as failure:
        what = f"matrix of order {order} with a zero diagonal, so not Hadamard, nor a conference matrix"
        return False, f"{what}: {failure} (counting from 0)"
    symmetry = ", symmetric" if symmetric else ", antisymmetric" if has_transpose(matrix, -1) else ""
    what = f"a correct conference matrix of order {order}{symmetry}"
    return True, f"{what}, but not Hadamard: its diagonal is zero"
