"""A digest of the code behind a module, so that nothing made by one version is trusted by another."""

import ast
import hashlib
import time
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from . import _IMPORTED_AT

_PACKAGE = Path(__file__).parents[1]


@cache
def source_digest(file: str) -> str | None:
    """A digest of a source file and of all that it imports from this package, directly or not.

    It is ``None`` if the files cannot speak for the code that is running: one is missing, or was written
    after the package was imported.
    """
    texts: dict[Path, str] = {}
    waiting = [Path(file)]
    try:
        while waiting:
            if (path := waiting.pop()) not in texts:
                texts[path], imported = _read(path)
                waiting += imported
        if any(_IMPORTED_AT < path.stat().st_mtime <= time.time() for path in texts):
            return None
    except (OSError, SyntaxError, ValueError):
        return None
    return hashlib.sha256("\0".join(texts.values()).encode()).hexdigest()[:16]


@cache
def _read(path: Path) -> tuple[str, list[Path]]:
    text = path.read_text(encoding="utf-8")
    files = (
        file
        for stem in _imports(ast.parse(text), path)
        for file in (stem / "__init__.py", Path(f"{stem}.py"))
    )
    return text, [file for file in files if file.is_file()]


def _imports(node: ast.AST, path: Path) -> Iterator[Path]:
    """Where each imported name would lie if it were a module. Imports inside functions count too."""
    if isinstance(node, ast.ImportFrom):
        base = path.parents[node.level - 1] if node.level else _PACKAGE.parent
        if node.level or (node.module or "").split(".")[0] == _PACKAGE.name:
            module = base.joinpath(*(node.module or "").split("."))
            yield from (module, *(module / alias.name for alias in node.names))
    elif not isinstance(node, ast.expr):
        for child in ast.iter_child_nodes(node):
            yield from _imports(child, path)
