"""The decorators for numba code. Importing this module imports numba, so do it on first use.

Three things here reach past numba's documented interface: the options in ``LEAN``, a dispatcher's cache
object, and its ``get_call_template``. Each is looked for first, and the code is right without it.
"""

import hashlib
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from .errors import ProgramError
from .sources import source_digest

if numba.config.DISABLE_JIT:
    raise ProgramError("this needs numba's compiler, which NUMBA_DISABLE_JIT has turned off")


def _if_known(**options: bool) -> dict[str, Any]:
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


#: For code that allocates nothing. Threads would fight over the reference counts of shared tables.
LEAN = _if_known(_nrt=False, no_cfunc_wrapper=True, no_rewrites=True)


@contextmanager
def watching_compiler(started: threading.Event) -> Iterator[None]:
    """Set ``started`` if numba compiles anything within the block, as opposed to loading it."""

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            started.set()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def kernel(function: Callable[..., Any], **numba_options: Any) -> Any:
    """Compile ``function`` on first call, free of the GIL, and cache it wherever numba can write.

    numba would notice a change in the function's own file only. So the cache files, which it names after the
    function, get a digest of every source that the function's module imports.
    """
    options = {"nogil": True, "error_model": "numpy", **numba_options}
    if (digest := source_digest(function.__code__.co_filename)) is not None:
        stem = f"{Path(function.__code__.co_filename).stem}.{function.__qualname__}"
        function.__qualname__ += f"_{digest}"
        with suppress(RuntimeError):  # no writable cache directory: compile in every process instead
            compiled = numba.njit(cache=True, **options)(function)
            if _guard_cache(compiled, stem, digest):
                return compiled
    return numba.njit(**options)(function)


def helper(function: Callable[..., Any], **numba_options: Any) -> Any:
    """Compile a function that only compiled code calls."""
    compiled = numba.njit(error_model="numpy", **_if_known(no_cpython_wrapper=True), **numba_options)(
        function
    )
    # numba compiles a function again for each constant that it is passed. LLVM folds those by itself.
    if (template := getattr(compiled, "get_call_template", None)) is not None:
        compiled.get_call_template = lambda args, kws: template(tuple(map(numba.types.unliteral, args)), kws)
    return compiled


def spliced(function: Callable[..., Any]) -> Any:
    """A helper with few callers. It is pasted into them, which spares compiling it once more by itself."""
    return helper(function, inline="always")


class _CacheFiles:
    """The cache files of one kernel, and a seal beside them that holds their checksum."""

    def __init__(self, directory: Path, stem: str, digest: str) -> None:
        self._directory, self._name = directory, f"{stem}_{digest}"
        self._any_version = f"{stem}_{'[0-9a-f]' * len(digest)}[-.]*"
        self._seal = directory / f"{self._name}.seal"

    def _files(self) -> list[Path]:
        return sorted(self._directory.glob(f"{self._name}-*.nb[ic]"))

    def _checksum(self) -> bytes:
        return hashlib.sha256(b"".join(file.read_bytes() for file in self._files())).digest()

    def are_sound(self) -> bool:
        return self._seal.is_file() and self._seal.read_bytes() == self._checksum()

    def seal(self) -> None:
        self._seal.write_bytes(self._checksum())

    def remove(self) -> None:
        """Those of other versions go too, or they would pile up."""
        for file in self._directory.glob(self._any_version):
            file.unlink(missing_ok=True)


def _guard_cache(compiled: Any, stem: str, digest: str) -> bool:
    """Let a damaged cache or a full disk cost a compile, not the run. False if numba offers no way to."""
    try:
        cache = compiled._cache
        load, save = cache.load_overload, cache.save_overload
        files = _CacheFiles(Path(compiled.stats.cache_path), stem, digest)
    except AttributeError:
        return False

    def load_if_sound(*arguments: Any) -> Any:
        with suppress(OSError):
            # Machine code with a wrong byte may crash or miscount, so it is checked before it is loaded.
            if files.are_sound():
                return load(*arguments)
        return None

    def save_and_seal(*arguments: Any) -> None:
        with suppress(OSError):
            if not files.are_sound():
                files.remove()
            save(*arguments)
            files.seal()

    cache.load_overload, cache.save_overload = load_if_sound, save_and_seal
    return True
