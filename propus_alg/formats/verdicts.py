"""What ``propus verify`` says about one matrix or family in a file."""

from typing import Any, NamedTuple

import numpy as np

from ..families import NotAFamily, PropusFamily
from ..families.twists import twist_data
from ..matrices import NotHadamard, check_hadamard, is_hadamard
from .found import Family, Found, Signs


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
    facts = {"kind": "matrix", "order": order, "symmetric": symmetric, "skew": skew}
    if not matrix[0, 0]:
        return Verdict(False, f"matrix of order {order}, not Hadamard: its diagonal is zero", facts)
    try:
        check_hadamard(matrix)
    except NotHadamard as failure:
        summary = f"matrix of order {order}, not Hadamard: {failure}"
        if place := _one_wrong_sign(matrix):
            summary += f"; the sign at {place} is the only wrong one"
        return Verdict(False, f"{summary} (counting from 0)", facts)
    symmetry = "symmetric" if symmetric else "skew" if skew else "neither symmetric nor skew"
    return Verdict(True, f"Hadamard matrix of order {order}, {symmetry}", facts)


def _one_wrong_sign(matrix: Signs) -> tuple[int, int] | None:
    """The entry whose negation makes the matrix Hadamard, if there is one."""
    if len(matrix) < 4:
        return None
    place = _odd_row_out(matrix), _odd_row_out(matrix.T)
    mended = matrix.copy()
    mended[place] *= -1
    return place if is_hadamard(mended) else None


def _odd_row_out(matrix: Signs) -> int:
    """A row with one wrong sign is orthogonal to no other, so it is row 0 or alone clashes with row 0."""
    clashing = np.flatnonzero((matrix[1:] * matrix[0]).sum(axis=1))
    return int(clashing[0]) + 1 if len(clashing) == 1 else 0
