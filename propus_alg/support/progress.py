"""Notices, and a progress bar that stays out of sight until a run turns out to be long."""

import logging
import sys
import time
from contextlib import suppress
from typing import Any, Self

QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.2
LOG_SECONDS = 30.0


def notify(text: str) -> None:
    """Tell the user something that is no error. It goes to standard error, unless logging is set up."""
    logging.getLogger("propus_alg").warning(text)


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class Progress:
    """Progress on standard error: a bar in a terminal or notebook, an occasional line in a log.

    With ``enabled=None`` it shows only where someone is watching; ``True`` also writes to a log.
    """

    def __init__(self, description: str, enabled: bool | None = None) -> None:
        self.description = description
        self._notebook = in_notebook()
        self._watched = self._notebook or (sys.stderr is not None and sys.stderr.isatty())
        self._enabled = self._watched if enabled is None else enabled
        self._next_draw = time.monotonic() + (QUIET_SECONDS if self._watched else LOG_SECONDS)
        self._display: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._display is None:
            return
        if self._notebook:
            self._display.update({"text/plain": ""}, raw=True)
        else:
            with suppress(OSError):
                self._display.stop()

    def update(self, done: float, total: float | None, detail: str = "") -> None:
        """Report ``done`` out of ``total``, which is ``None`` when the end is unknown."""
        if not self._enabled or time.monotonic() < self._next_draw:
            return
        self._next_draw = time.monotonic() + (REDRAW_SECONDS if self._watched else LOG_SECONDS)
        text = f"{self.description}: {detail}" if detail else self.description
        line = f"{text} ({done / total:.0%})" if total else text
        with suppress(OSError):  # a terminal that has hung up, or a full log, must not end the run
            if self._notebook:
                self._draw_in_notebook(done, total, line)
            elif self._watched:
                self._draw_in_terminal(done, total, text)
            else:
                print(line, file=sys.stderr, flush=True)

    def _draw_in_notebook(self, done: float, total: float | None, line: str) -> None:
        from html import escape

        from IPython.display import display

        extent = f' value="{done}" max="{total}"' if total else ""
        content = {"text/html": f"<progress{extent}></progress> {escape(line)}", "text/plain": line}
        if self._display is None:
            self._display = display(content, raw=True, display_id=True)
        else:
            self._display.update(content, raw=True)

    def _draw_in_terminal(self, done: float, total: float | None, text: str) -> None:
        if self._display is None:
            from rich import progress
            from rich.console import Console
            from rich.table import Column

            self._display = progress.Progress(
                progress.BarColumn(bar_width=12, table_column=Column(no_wrap=True)),
                progress.TaskProgressColumn(),
                progress.TimeElapsedColumn(table_column=Column(no_wrap=True)),
                # In a narrow terminal the text wraps, and nothing is cut off.
                progress.TextColumn("{task.description}", markup=False, table_column=Column()),
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            self._display.add_task(text, total=total)
            self._display.start()
        self._display.update(self._display.task_ids[0], description=text, completed=done, total=total)
