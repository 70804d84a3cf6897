"""The library's own JSON, and the looser shapes that ``--json`` and other programs print."""

import json
import re
from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any

import numpy as np

from ..families import NotAFamily, PropusFamily
from ..families.records import FORMAT, PLAIN_VERSION, TWISTED_VERSION, opening
from ..support import InputError
from ..support.arguments import check_limit
from .entries import parse
from .exports import format_rows
from .found import Found, Signs, check_shape, located, misprint, signs_of
from .limits import MAX_JSON_LISTS

_LONG_ROW = re.compile(r"\[([-1, ]{200,}+)\]")
_BETWEEN_VALUES = re.compile(r"(?:[\s,]|(?:#|//)[^\n]*)*+")


def write_matrix(matrix: Signs) -> Iterator[str]:
    yield opening(PLAIN_VERSION) + '"matrix": [\n['
    yield from format_rows(matrix, ",", "],\n[")
    yield "]\n]}\n"


def read(text: str) -> tuple[list[Found], bool]:
    """What one or more JSON values hold, and whether they came as a list."""
    check_limit(text.count("[") + text.count("{"), MAX_JSON_LISTS, "the number of lists and objects")
    if '"matrix"' in text:
        text = _LONG_ROW.sub(r'"\1"', text)  # as a string it is parsed at once, not entry by entry
    values = list(_values(text))
    is_list = len(values) > 1
    found = []
    for value, line in values:
        with located(f"line {line}") if len(values) > 1 else nullcontext():
            members = _members(value)
            is_list |= members is not None
            found += [Found(_object(value), line)] if members is None else list(_objects(members))
    return found, is_list


def _values(text: str) -> Iterator[tuple[Any, int]]:
    decoder = json.JSONDecoder(object_pairs_hook=_without_repeated_keys, parse_float=_whole_if_possible)
    line, start, end = 1, 0, 0
    while (gap := _BETWEEN_VALUES.match(text, end)) and gap.end() < len(text):
        line += text.count("\n", start, gap.end())
        start = gap.end()
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            raise misprint(error.lineno, f"not valid JSON at column {error.colno}: {error.msg}") from None
        except (RecursionError, ValueError) as error:
            raise misprint(line, f"this JSON cannot be read: {error}") from None
        yield value, line


def _whole_if_possible(text: str) -> int | float:
    number = float(text)
    return int(number) if number.is_integer() else number


def _without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in pairs:
        if record.setdefault(key, value) is not value:
            raise InputError(f"the key {key[:20]!r} appears twice in one object")
    return record


def _members(value: Any) -> list[Any] | None:
    """The items of a list or of ``{"families": [...]}``, and ``None`` for anything else."""
    if isinstance(value, dict) and "families" in value:
        _check_version(value)
        if not isinstance(value["families"], list):
            raise InputError('"families" must be a list')
        return value["families"]
    return value if isinstance(value, list) else None


def _objects(members: list[Any]) -> Iterator[Found]:
    for number, member in enumerate(members, start=1):
        with located(f"family {number}"):
            value = _object(member)
        yield Found(value)


def _object(record: Any) -> Signs | PropusFamily | NotAFamily:
    if not isinstance(record, dict):
        raise InputError(f'expected an object with "group", "A", "B" and "D", not {json.dumps(record)[:40]}')
    _check_version(record)
    if "matrix" in record:
        return _matrix(record["matrix"])
    if set(record) == {"error"}:
        raise InputError(
            f"the file holds an error message instead of a result: {str(record['error'])[:200]!a}"
        )
    try:
        return PropusFamily.from_dict(record)
    except NotAFamily as failure:
        return failure


def _check_version(record: dict[str, Any]) -> None:
    name, version = record.get("format", FORMAT), record.get("version", PLAIN_VERSION)
    if name != FORMAT:
        raise InputError(f'the "format" is {json.dumps(name)[:40]}, not "{FORMAT}"')
    if version not in (PLAIN_VERSION, TWISTED_VERSION, str(PLAIN_VERSION), str(TWISTED_VERSION)):
        raise InputError(
            f'the "version" is {json.dumps(version)[:40]}, but this release reads up to {TWISTED_VERSION}'
        )


def _matrix(rows: Any) -> Signs:
    """Rows that are lists of numbers or strings of signs."""
    if not isinstance(rows, list):
        raise InputError('"matrix" must be a list of rows')
    check_shape((len(rows), len(rows)))
    entries = [_row(row, number, len(rows)) for number, row in enumerate(rows, start=1)]
    return signs_of(np.stack(entries), zero_is_minus=True)


def _row(row: Any, number: int, order: int) -> np.ndarray:
    if isinstance(row, list):
        row = ",".join(str(entry) if type(entry) is int else "?" for entry in row)
    entries, misprinted = parse(row if isinstance(row, str) else "", bracketed=False)
    if misprinted:
        raise InputError(f'row {number} of "matrix" has an entry other than 1 and -1')
    if len(entries) != order:
        raise InputError(f'row {number} of "matrix" must have {order} entries')
    return entries
