"""The library's own JSON, and the looser shapes that ``--json`` and other programs print."""

import json
import re
from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any

import numpy as np

from ..algebra import AbelianGroup, parse_group
from ..algebra.values import brief
from ..families import NotAFamily
from ..families.difference_family import MAX_FAMILY_ENTRIES
from ..families.plain_data import read_block, read_group
from ..families.records import FORMAT, PLAIN_VERSION, TWISTED_VERSION, opening
from ..support import InputError
from ..support.arguments import check_limit
from . import blocks, layouts
from .exports import format_rows
from .found import Family, Found, Kind, Signs, check_shape, located, misprint, signs_of
from .rows import Row, Table, read_row

MAX_JSON_LISTS = 20_000_000

_LIST_KEYS = ("families", "matrices", "solutions")
_MATRIX_KEYS = ("matrix", "hadamard_matrix", "hadamard", "H")
_REPRESENTATIVE_KEYS = ("representatives", "orbit_representatives", "orbits")
_BLOCK_KEYS = ("blocks", "base_blocks", "sets", "rows", "sequences", "data", *_REPRESENTATIVE_KEYS)
_SUBGROUP_KEYS = ("subgroup", "H", "multipliers")
_FACTOR_KEYS = ("invariant_factors", "factors", "moduli", "order")
_LONG_ROW = re.compile(r"\[([-1, ]{200,}+)\]")
_BETWEEN_VALUES = re.compile(r"(?:[\s,]|(?:#|//)[^\n]*)*+")


def write_matrix(matrix: Signs) -> Iterator[str]:
    yield opening(PLAIN_VERSION) + '"matrix": [\n['
    yield from format_rows(matrix, ",", "],\n[")
    yield "]\n]}\n"


def read(text: str, wanted: Kind | None) -> tuple[list[Found], bool]:
    """What one or more JSON values hold, and whether they came as a list."""
    check_limit(text.count("[") + text.count("{"), MAX_JSON_LISTS, "the number of lists and objects")
    values = list(_values(_LONG_ROW.sub(r'"\1"', text)))  # a string is parsed at once, not entry by entry
    found, is_list = [], False
    for value, line in values:
        with located(f"line {line}") if len(values) > 1 else nullcontext():
            members, is_ours = _members(value), isinstance(value, dict) and "format" in value
            is_list |= members is not None
            if members is None:
                found.append(Found(_object(value, wanted, is_ours), line))
            for number, member in enumerate(members or [], start=1):
                with located(f"family {number}"):
                    found.append(Found(_object(member, wanted, is_ours)))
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


def _key(record: dict[str, Any], names: tuple[str, ...]) -> str:
    """The first of the names that the record has, or an empty string."""
    return next((name for name in names if name in record), "")


def _members(value: Any) -> list[Any] | None:
    """The items of a list or of ``{"families": [...]}``, and ``None`` for anything else."""
    if isinstance(value, dict) and (key := _key(value, _LIST_KEYS)):
        _check_version(value)
        if not isinstance(value[key], list):
            raise InputError(f'"{key}" must be a list')
        return value[key]
    return value if isinstance(value, list) else None


def _object(record: Any, wanted: Kind | None, is_ours: bool) -> Signs | Family | NotAFamily:
    record = {"rows": record} if isinstance(record, list) else record
    if not isinstance(record, dict):
        raise InputError(f'expected an object with "group", "A", "B" and "D", not {json.dumps(record)[:40]}')
    _check_version(record)
    named = {name: record[name] for name in ("ABCD" if "A" in record else "abcd") if name in record}
    matrix, listed = _key(record, _MATRIX_KEYS), record.get(_key(record, _BLOCK_KEYS))
    if matrix and (matrix != "H" or not (listed or named)):  # beside blocks, H is a subgroup
        return _matrix(record[matrix], matrix)
    if set("ABD") <= set("".join(named).upper()):
        return _family(record, named, wanted, is_ours)
    if listed and isinstance(listed, list | dict):
        named = listed if isinstance(listed, dict) else {str(i): x for i, x in enumerate(listed, start=1)}
        return _family(record, named, wanted, is_ours)
    if isinstance(record.get("family"), dict) and "family" not in record["family"]:
        return _object(record["family"], wanted, is_ours)
    if set(record) == {"error"}:
        raise InputError(
            f"the file holds an error message instead of a result: {str(record['error'])[:200]!a}"
        )
    raise InputError(
        f"JSON of an unknown shape, with the keys {brief(list(record))}. A matrix needs a list of rows under "
        '"matrix", "H" or "rows". A family needs "group" or "v", and either "A", "B" and "D", or "blocks", '
        'or "subgroup" and "representatives"'
    )


def _check_version(record: dict[str, Any]) -> None:
    name, version = record.get("format", FORMAT), record.get("version", PLAIN_VERSION)
    if name != FORMAT:
        raise InputError(f'the "format" is {json.dumps(name)[:40]}, not "{FORMAT}"')
    if version not in (PLAIN_VERSION, TWISTED_VERSION, str(PLAIN_VERSION), str(TWISTED_VERSION)):
        raise InputError(
            f'the "version" is {json.dumps(version)[:40]}, but this release reads up to {TWISTED_VERSION}'
        )


def _group(record: dict[str, Any], rows: list[Row]) -> AbelianGroup | None:
    spec = record.get(_key(record, ("group", "v")))
    if isinstance(spec, dict):
        spec = spec.get(_key(spec, _FACTOR_KEYS), spec.get("kind", spec))
    if spec == "cyclic":
        spec = record.get(_key(record, ("v", "n")), spec)
    elif spec is None and isinstance(n := record.get("n"), int) and not any(row.is_signs for row in rows):
        is_order = n % 4 == 0 and all(4 * int(row.entries.max(initial=0)) < n for row in rows)
        spec = n // 4 if is_order and not _key(record, _SUBGROUP_KEYS) else n  # n is v to some, 4v to others
    if isinstance(spec, str):
        return parse_group(spec)
    return None if spec is None else read_group(spec, record.get("field"))


def _family(
    record: dict[str, Any], named: dict[str, Any], wanted: Kind | None, is_ours: bool
) -> Signs | Family | NotAFamily:
    """Blocks as sets, as representatives of orbits, or as rows of signs, which may also be a matrix."""
    rows = [_row(value) for value in named.values()]
    group, key = _group(record, rows), _key(record, _BLOCK_KEYS)
    is_square = all(row.is_signs and len(row) == len(rows) for row in rows)
    if is_square and (len(rows) > 4 or wanted == "matrix"):
        return _matrix(list(named.values()), key)
    if group is None:
        if extra := _key(record, (*_REPRESENTATIVE_KEYS, "twist", "bordered")):
            raise InputError(f'with "{extra}", the key "group" or "v" is needed')
        return layouts.interpret(Table(rows, closed=True), wanted, [])[0].value
    check_limit(len(rows) * group.order, MAX_FAMILY_ENTRIES, "the number of blocks times v")
    if all(len(row) == group.order and not row.words for row in rows) and any(row.is_signs for row in rows):
        members = blocks.blocks_of_signs(rows, group)
    else:
        members = [read_block(group, name, value) for name, value in named.items()]
    subgroup = record.get(_key(record, _SUBGROUP_KEYS))
    generators: list[Any] = subgroup if isinstance(subgroup, list) else [subgroup]
    if key in _REPRESENTATIVE_KEYS and "D" not in record:
        if subgroup is None:
            raise InputError('representatives of orbits need the key "subgroup"')
        members = list(map(group.multiplier_group(*generators).union, members))
    elif subgroup is not None and "multipliers" not in record:
        members = blocks.orbits_if_representatives(members, generators)
    if is_ours and key == "blocks":
        return blocks.difference_family(members)
    twist, bordered = record.get("twist"), record.get("bordered", False)
    family = blocks.family_of(members, twist, bordered, any_kind=len(members) not in (3, 4))
    if isinstance(family, NotAFamily) and set(record) - {"field"} == {"group", "blocks"}:  # from to_dict
        return family if isinstance(other := blocks.difference_family(members), NotAFamily) else other
    return family


def _matrix(listed: Any, key: str) -> Signs:
    """Rows that are lists of numbers or strings of signs."""
    if not isinstance(listed, list):
        raise InputError(f'"{key}" must be a list of rows')
    check_shape((len(listed), len(listed)))
    entries = []
    for number, row in enumerate(map(_row, listed), start=1):
        if row.words:
            raise InputError(f'row {number} of "{key}" has an entry other than 1 and -1')
        if len(row) != len(listed):
            raise InputError(f'row {number} of "{key}" must have {len(listed)} entries')
        entries.append(row.entries)
    return signs_of(np.stack(entries), zero_is_minus=True)


def _row(value: Any) -> Row:
    if isinstance(value, list):
        return read_row(",".join(str(x) if type(x) is int else "?" for x in value), 1, bracketed=True)
    return read_row(value if isinstance(value, str) else "?", 1)
