"""Telling what a file holds from its content, whatever its name."""

import os
import re
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from ..algebra.values import brief
from ..families import NotAFamily
from ..support import InputError
from ..support.arguments import check_limit
from ..support.paths import PathLike, as_path
from . import hex_rows, json_files, layouts, npy_files, tables
from .decoding import decode
from .found import Family, Found, Kind, located

MAX_TEXT_BYTES = 1_500_000_000  # every text format holds a matrix of the largest order in less

#: After any comments: an object with a key, a list that starts with one, or an empty list.
_JSON_OBJECT = re.compile(
    r"""\s*+(?:(?:#|//)[^\n]*\s*+)*+\[?\s*+(?:\{\s*+(?:["'][A-Za-z$_]|"[^"\n]{0,99}"\s*:|\}|//)|\]\s*\Z)"""
)


class Contents(NamedTuple):
    """All that a file holds, valid or not. ``is_list`` is false for one object that stands alone."""

    found: list[Found]
    is_list: bool


def load(path: PathLike, *, as_: Kind | None = None) -> Any:
    """The matrix or family in a file, or a list if it holds several or was saved as a list.

    The layout is told from the content, not from the extension. A family is verified. A matrix comes
    back as a square array of ±1 without a test of orthogonality, which is :func:`is_hadamard`'s job.
    A misprint raises :class:`InputError` with its line and cause. So do rows that could be either a matrix
    or a family, unless ``as_`` is ``"matrix"`` or ``"family"``.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     pa.save([[1, 1], [1, -1]], f"{folder}/H2.csv")
    ...     pa.load(f"{folder}/H2.csv")
    array([[ 1,  1],
           [ 1, -1]])
    """
    contents = read_file(path, as_)
    objects = _valid_objects(contents, path)
    return objects if contents.is_list else objects[0]


def load_all(path: PathLike, *, as_: Kind | None = None) -> list[np.ndarray | Family]:
    """Like :func:`load`, but always a list, however many matrices or families the file holds.

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "notes.tex").write_text("(5; 2, 1, 1, 2; 1)  [1, 4], [0], [2, 3];")
    ...     pa.load_all(Path(folder, "notes.tex"))
    [propus family (5; 2, 1, 1, 2; 1) in Z_5, A and D symmetric]
    """
    return _valid_objects(read_file(path, as_), path)


def _valid_objects(contents: Contents, path: PathLike) -> list[np.ndarray | Family]:
    objects: list[np.ndarray | Family] = []
    for number, (value, line) in enumerate(contents.found, start=1):
        if isinstance(value, NotAFamily):
            raise NotAFamily(f"{os.fspath(path)}: {f'line {line}' if line else f'family {number}'}: {value}")
        objects.append(value.astype(np.int64) if isinstance(value, np.ndarray) else value)
    return objects


def read_file(path: PathLike, wanted: Kind | None = None) -> Contents:
    if wanted not in (None, "matrix", "family"):
        raise InputError(f"as_ must be 'matrix', 'family' or None, not {brief(wanted)}")
    with as_path(path).open("rb") as stream:
        return read_stream(stream, os.fspath(path), wanted)


def read_stream(stream: BinaryIO, name: str, wanted: Kind | None = None) -> Contents:
    with located(name):
        start = stream.read(len(npy_files.MAGIC))
        if start == npy_files.MAGIC:
            found, is_list = npy_files.read(stream), False
        elif _JSON_OBJECT.match(text := decode(_with_the_rest(start, stream))):
            found, is_list = json_files.read(text, wanted)
        else:
            found, is_list = _read_text(text, wanted), False
        if wanted and any(isinstance(value, np.ndarray) != (wanted == "matrix") for value, _ in found):
            raise InputError(f"a {wanted} was asked for, but the file holds something else")
        return Contents(found, is_list or len(found) > 1)


def _with_the_rest(start: bytes, stream: BinaryIO) -> bytearray:
    if stream.seekable():
        position = stream.tell()
        check_limit(stream.seek(0, os.SEEK_END), MAX_TEXT_BYTES, "the size of the file in bytes")
        stream.seek(position)
    data = bytearray(start)
    while chunk := stream.read(2**24):  # a pipe does not tell its size
        data += chunk
        check_limit(len(data), MAX_TEXT_BYTES, "the number of bytes read so far")
    return data


def _read_text(text: str, wanted: Kind | None) -> list[Found]:
    if not text or text.isspace():
        raise InputError("the file is empty")
    text, statements = tables.plain(text)
    if hex_rows.is_hexadecimal(text):
        found_tables, wanted = hex_rows.find(text), "matrix"
    else:
        found_tables = tables.find(text, statements)
    if not (found := layouts.interpret_all(found_tables, wanted)):
        raise InputError("no matrix and no family: the file has no rows of signs and no lists of residues")
    return found
