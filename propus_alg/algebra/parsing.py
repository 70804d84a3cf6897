"""Groups and multipliers from text, as the command line takes them. Nothing is evaluated."""

import json
import re

from ..support.errors import InputError, InputTypeError
from .fields import FiniteField
from .groups import AbelianGroup
from .multipliers import MultiplierGroup
from .typing import Multiplier
from .values import brief

_NUMBER = "[0-9]{1,18}"
_PRODUCT = re.compile(rf"(?:Z_?)?{_NUMBER}(?: ?[x×] ?(?:Z_?)?{_NUMBER})*", re.IGNORECASE)
_FIELD = re.compile(rf"GF ?\( ?({_NUMBER}) ?(?:\^ ?([0-9]{{1,2}}) ?)?(?:,(.+))?\)", re.IGNORECASE)
_FROBENIUS = re.compile(r"(?:\((.+)\)\*|([^()+-]+)\*)?frobenius(?:\^([0-9]{1,9}))?", re.IGNORECASE)


def parse_group(text: str) -> AbelianGroup:
    """The group that ``47``, ``5x5``, ``GF(49)`` or ``GF(9, x^2 + 1)`` names: the inverse of ``group.spec``.

    >>> pa.parse_group("47"), pa.parse_group("5x5"), pa.parse_group("GF(7^2)")
    (Z_47, Z_5 × Z_5, GF(49))
    """
    tidy = _tidy(text, "a group")
    if _PRODUCT.fullmatch(tidy):
        return AbelianGroup(*map(int, re.findall(_NUMBER, tidy)))
    if field := _FIELD.fullmatch(tidy):
        return FiniteField(int(field[1]) ** int(field[2] or 1), field[3])
    raise InputError(f"cannot read {brief(text)} as a group: write it like 47, 5x5 or GF(49)")


def parse_multipliers(group: AbelianGroup, text: str) -> MultiplierGroup:
    """The multiplier group with the generators in ``text``, separated by commas: the inverse of ``H.spec``.

    A generator is an integer; in a product it may be a matrix, ``[[0,1],[1,0]]``; in a field it may be a
    polynomial in the generator, ``x+1`` or ``x^16``, or ``frobenius``, or ``(x+1)*frobenius^2``.

    >>> pa.parse_multipliers(pa.CyclicGroup(15), "4,11")
    <4, 11> = {1, 4, 11, 14} in Z_15*
    >>> pa.parse_multipliers(pa.FiniteField(27), "-1,frobenius")
    <2, frobenius> of order 6 in Aut(GF(27))
    """
    tidy = _tidy(text, "multipliers")
    if isinstance(group, FiniteField):
        return MultiplierGroup(group, [_field_multiplier(group, part) for part in tidy.split(",")])
    try:
        generators = json.loads(f"[{tidy}]") if re.fullmatch(r"[-0-9\[\], ]+", tidy) else None
    except (ValueError, RecursionError):
        generators = None
    if generators is None:
        example = "8 or 4,11" if len(group.factors) == 1 else "2 or -1,[[0,1],[1,0]]"
        raise InputError(f"cannot read {brief(text)} as multipliers of {group}: write them like {example}")
    return MultiplierGroup(group, generators)


def _tidy(text: str, what: str) -> str:
    if not isinstance(text, str):
        raise InputTypeError(f"the text for {what} must be a str, not {brief(text)}")
    return " ".join(text.split())


def _field_multiplier(field: FiniteField, text: str) -> Multiplier:
    if match := _FROBENIUS.fullmatch(text.replace(" ", "")):
        return field(match[1] or match[2] or 1) * field.frobenius ** int(match[3] or 1)
    # Any other word would be read as the variable, which would hide a misspelt "frobenius".
    if set(re.findall(r"[^\W\d]\w*", text)) - {"x", "a", field.name}:
        raise InputError(
            f"cannot read {brief(text)} as a multiplier of {field}: write it like x+1 or frobenius"
        )
    return field(text)
