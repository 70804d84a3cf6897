"""A sequence of results that prints as a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import TypeVar, overload

Row = TypeVar("Row")

MAX_SHOWN_ROWS = 60


@dataclass(frozen=True, repr=False)
class Table(Sequence[Row]):
    """The ``rows`` are objects and the ``cells`` their text. ``print`` shows all, the prompt the ends."""

    rows: tuple[Row, ...]
    header: tuple[str, ...]
    cells: tuple[tuple[str, ...], ...]

    def __len__(self) -> int:
        return len(self.rows)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> "Table[Row]": ...
    def __getitem__(self, index: int | slice) -> "Row | Table[Row]":
        if isinstance(index, slice):
            return Table(self.rows[index], self.header, self.cells[index])
        return self.rows[index]

    def __str__(self) -> str:
        return _aligned([self.header, *self.cells])

    def __repr__(self) -> str:
        return _aligned([self.header, *self._shown_cells()])

    def _repr_html_(self) -> str:
        def html_row(cells: tuple[str, ...], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        body = "".join(html_row(cells, "td") for cells in self._shown_cells())
        return f"<table><thead>{html_row(self.header, 'th')}</thead><tbody>{body}</tbody></table>"

    def _shown_cells(self) -> tuple[tuple[str, ...], ...]:
        if len(self) <= MAX_SHOWN_ROWS:
            return self.cells
        return (*self.cells[:10], ("...",) * len(self.header), *self.cells[-10:])


def _aligned(lines: list[tuple[str, ...]]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
