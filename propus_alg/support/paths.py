"""Checks on file names, cheap enough to run before a long computation."""

import os
from collections.abc import Collection
from pathlib import Path

from .errors import InputError, InputTypeError

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputTypeError(f"path must be a string or a Path, not of type {type(path).__name__}")
    if "\0" in os.fspath(path):
        raise InputError(f"path must not contain a null character, as {path!r} does")
    return Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser raises on an unknown user)


def check_destination(path: PathLike, extensions: Collection[str], what: str) -> Path:
    """``path``, if ``what`` can be written there: a known extension, in a directory that takes files."""
    target = as_path(path)
    if target.suffix.lower() not in extensions:
        raise InputError(
            f"cannot save {what} as '{path}': the extension must be one of {', '.join(extensions)}"
        )
    directory = Path(os.path.realpath(target)).parent
    if target.is_dir():
        raise InputError(f"cannot write '{path}': it is a directory")
    if not directory.is_dir():
        raise InputError(f"cannot write '{path}': the directory '{target.parent}' does not exist")
    if not os.access(directory, os.W_OK | os.X_OK):
        raise InputError(f"cannot write '{path}': the directory '{target.parent}' is not writable")
    return target
