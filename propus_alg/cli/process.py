"""The command as a process: its signals, its streams, and how it ends."""

import codecs
import io
import os
import signal
import sys
import threading
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from ..support.errors import one_line
from ..support.interrupts import STOP_SIGNALS, interrupt_on_stop_signals
from ..support.machine import address_space_limits
from .output import Exit

_IN_ASCII = {"−": "-", "×": "x", "·": "*", "≤": "<=", "≥": ">=", "≠": "!=", "≡": "=", "⟨": "<", "⟩": ">"}
_IN_ASCII |= {"Đ": "D", "⊗": "(x)", "…": "...", "–": "-", "√": "sqrt", "±": "+-"}


def run_as_process(command: Callable[[], object]) -> NoReturn:
    """Run a command that ends with ``SystemExit``. Whatever else ends it gives status 4, never 0 or 1."""
    _write_any_character()
    report_status = _fork_under_watch() if address_space_limits() else None
    interrupt_on_stop_signals()
    status: int = Exit.FAILED
    try:
        command()
    except SystemExit as end:
        status = end.code if isinstance(end.code, int) else Exit.FAILED if end.code else Exit.YES
    except KeyboardInterrupt:
        status = Exit.UNDECIDED
    except Exception as error:
        complain(f"Error: {one_line(error)}")
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # or Python would try again as it exits, and fail with a status of its own
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    if report_status is not None:
        report_status(status)
    if any(thread.name == "propus compiler" for thread in threading.enumerate()):
        os._exit(status)  # LLVM can crash if it is unloaded while it works
    sys.exit(status)


def complain(text: str) -> None:
    with suppress(OSError):
        print(text, file=sys.stderr, flush=True)


def end_on_closed_pipe() -> NoReturn:
    """As other Unix tools do: silently, by SIGPIPE. Until now it was ignored, for the sake of sockets."""
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        signal.raise_signal(signal.SIGPIPE)
    sys.exit(Exit.FAILED)


def _in_ascii(character: str) -> str:
    name = unicodedata.name(character, "")
    if character in _IN_ASCII:
        return _IN_ASCII[character]
    if name.startswith("GREEK"):
        return name.split()[-1].lower().replace("lamda", "lambda")
    if plain := unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode():
        return f"^{plain}" if name.startswith("SUPERSCRIPT") else plain
    return character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _write_any_character() -> None:
    """A stream in an encoding such as cp1252 gets "lambda" for λ."""
    codecs.register_error("propus", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and (stream.encoding, stream.errors) != (
            "utf-8",
            "surrogateescape",
        ):
            stream.reconfigure(errors="propus")


def _fork_under_watch() -> Callable[[int], object]:
    """Go on in a child process, and return the function by which it reports its status.

    When ``ulimit`` denies them memory, OpenBLAS and LLVM crash or exit with status 1, past any handler. The
    parent stays behind to turn an end without a report into status 4.
    """
    (status_in, status_out), (life_in, life_out) = os.pipe(), os.pipe()
    child = os.fork()
    if child == 0:
        os.close(life_out)
        threading.Thread(target=_die_with_parent, args=(life_in,), daemon=True).start()
        return lambda status: os.write(status_out, bytes([status]))
    os.close(status_out)
    for number in STOP_SIGNALS:
        signal.signal(number, lambda number, _: os.kill(child, number))
    report = os.read(status_in, 1)
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    ending = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if ending == -signal.SIGPIPE:
        end_on_closed_pipe()
    if not report:
        complain("Error: the program crashed, most likely because ulimit leaves it too little memory")
    os._exit(report[0] if report else Exit.FAILED)


def _die_with_parent(pipe: int) -> None:
    os.read(pipe, 1)  # returns when the other end closes, as after kill -9
    os._exit(Exit.FAILED)
