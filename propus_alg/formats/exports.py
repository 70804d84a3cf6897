"""Matrices and families as text: plain rows, CSV, LaTeX, and programs for Sage, GAP and Magma."""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..families import PropusFamily
from ..families.records import version_for
from ..support import LimitError
from .found import Family, Signs

MAX_LATEX_ARRAY = 12
MAX_LATEX_ORDER = 1000


def format_rows(matrix: Signs, between_entries: str, between_rows: str) -> Iterator[str]:
    """The entries as 1 and -1, one row at a time."""
    cells = np.tile(np.frombuffer(f"-1{between_entries}".encode(), np.uint8), (len(matrix), 1))
    for place, row in enumerate(matrix):
        cells[:, 0], cells[:, 1] = (row < 0) * ord("-"), ord("0") + (row != 0)
        text = cells.tobytes().translate(None, b"\0").decode().removesuffix(between_entries)
        yield between_rows + text if place else text


def signs(matrix: Signs) -> Iterator[str]:
    for row in matrix:
        yield (ord(",") - row).tobytes().replace(b",", b"0").decode() + "\n"  # in ASCII: + , -


def csv(matrix: Signs) -> Iterator[str]:
    yield from format_rows(matrix, ",", "\n")
    yield "\n"


def check_latex_order(order: int) -> None:
    if order > MAX_LATEX_ORDER:
        raise LimitError(
            f"a .tex file takes a matrix up to order {MAX_LATEX_ORDER}, not {order}; draw it as a .png"
        )


def latex_matrix(matrix: Signs) -> Iterator[str]:
    """LaTeX that needs no package and fits the line: an ``array`` while that fits, and then small signs."""
    order = len(matrix)
    check_latex_order(order)
    yield f"% {_stamp()}\n\\[\n"
    if order <= MAX_LATEX_ARRAY:  # pmatrix stops at ten columns
        yield f"\\left[\\begin{{array}}{{*{{{order}}}{{r}}}}\n"
        yield from format_rows(matrix, "&", " \\\\\n")
        yield "\n\\end{array}\\right]\n\\]\n"
        return
    # A sign in cmtt10 is 21/40 of the font's size wide. Below order 48 the signs grow no further.
    cell = rf"\dimexpr\linewidth*9/{10 * max(order, 48)}"
    yield f"\\left[\\vcenter{{\\font\\signs=cmtt10 at {cell}*40/21\\relax \\signs\n"
    yield f"\\baselineskip={cell}\\relax \\lineskiplimit=-\\maxdimen\n"
    yield from (f"\\hbox{{{row.rstrip()}}}\n" for row in signs(matrix))
    yield "}\\right]\n\\]\n"


def latex_families(families: list[Family]) -> Iterator[str]:
    yield f"% {_stamp(families)}\n"
    for family in families:
        group = r" \times ".join(rf"\mathbf{{Z}}_{{{order}}}" for order in family.group.factors)
        fields = family.to_dict()
        twist = rf", $\sigma = {fields['twist']}$" if "twist" in fields else ""
        yield f"\\begin{{flushleft}}\n${family.parameters}$ in ${group}${twist}:\\\\\n"
        if isinstance(family, PropusFamily):
            blocks = {"A": fields["A"], r"B = \sigma(C)" if twist else "B = C": fields["B"], "D": fields["D"]}
        else:
            blocks = {f"X_{{{number}}}": block for number, block in enumerate(fields["blocks"], start=1)}
        lines = []
        for label, block in blocks.items():
            elements = [json.dumps(x).replace("[", "(").replace("]", ")") for x in block]
            step = 8 if len(family.group.factors) == 1 else 1
            stretches = (", ".join(elements[start : start + step]) for start in range(0, len(elements), step))
            # Math mode breaks no line at a comma unless it is allowed to.
            lines.append(f"${label} = \\{{" + ",\\allowbreak\n  ".join(stretches) + "\\}$")
        yield ",\\\\\n".join(lines) + ".\n\\end{flushleft}\n"


class Language(NamedTuple):
    """The little that differs between Sage, GAP and Magma. The fields from ``matrix`` on are templates."""

    comment: str
    assignment: str
    terminator: str
    booleans: tuple[str, str]
    matrix: str
    field: str
    record: str
    families: str

    def write_matrix(self, matrix: Signs) -> Iterator[str]:
        opening, closing = self.matrix.split("{}")
        yield f"{self.comment} {_stamp()}\nH {self.assignment} {opening}[\n["
        yield from format_rows(matrix, ",", "],\n[")
        yield f"]\n]{closing}{self.terminator}\n"

    def write_family(self, family: Family) -> Iterator[str]:
        yield f"{self.comment} {_stamp([family])}\n{self._heading(family)}\n"
        for name, value in self._values(family).items():
            yield f"{name} {self.assignment} {value}{self.terminator}\n"

    def write_families(self, families: list[Family]) -> Iterator[str]:
        opening, closing = self.families.split("{}")
        yield f"{self.comment} {_stamp(families)}\nfamilies {self.assignment} {opening}"
        for place, family in enumerate(families):
            fields = ",\n  ".join(self.field.format(*item) for item in self._values(family).items())
            yield f"{',' if place else ''}\n{self._heading(family)}\n{self.record.format(fields)}"
        yield f"\n{closing}{self.terminator}\n"

    def _heading(self, family: Family) -> str:
        group = " x ".join(f"Z_{order}" for order in family.group.factors)
        twist = family.to_dict().get("twist")
        return f"{self.comment} {family.parameters} in {group}" + (f", twist = {twist}" if twist else "")

    def _values(self, family: Family) -> dict[str, str]:
        """A family with a twist or a border states both, before its blocks."""
        fields = {name: json.dumps(value) for name, value in family.to_dict().items() if name != "field"}
        if "twist" in fields or "bordered" in fields:
            fields = {"group": "", "twist": "1", "bordered": "false"} | fields
            fields["bordered"] = self.booleans[fields["bordered"] == "true"]
        return fields


def _stamp(families: Sequence[Family] = ()) -> str:
    return f"Written by propus_alg, format version {version_for(families)}."


SAGE = Language("#", "=", "", ("False", "True"), "matrix(ZZ, {})", "{}={}", "dict({})", "[{}]")
GAP = Language("#", ":=", ";;", ("false", "true"), "{}", "{} := {}", "rec({})", "[{}]")
MAGMA = Language("//", ":=", ";", ("false", "true"), "Matrix(Integers(), {})", "{1}", "<{}>", "[*{}*]")
