"""Rewriting comments, LaTeX, HTML and the labels of a table as plain rows. Every line keeps its number."""

import html
import re
from collections.abc import Iterator
from itertools import pairwise

from .rows import MAX_ROW_CHARACTERS, is_prose, read_row

BEGIN, END = "\1", "\2"  # the brackets of a matrix environment
_ENVIRONMENT = r"\{(?:[a-zA-Z]*matrix|array|tabular)\*?\}"
_COLUMN_SPEC = r"(?:\[[a-z]\])?(?:\{(?=[^-+0-9])(?:[^{}]|\{[^{}]*\})*+\})?"
_LAYOUT_COMMANDS = "left|right|[Bb]igg?[lr]?|hline|hbox|allowbreak|q?quad"
_COMMENT = re.compile(r"(?:(?<!&)#(?![A-Z/0]+[!?]|N/A)|%|//).*")  # #DIV/0! is a spreadsheet's cell
#: A character that a line must hold for a rule to apply, the pattern, and what takes its place.
_RULES = [
    (mark, re.compile(pattern), replacement)
    for mark, pattern, replacement in [
        ("\\", r"(?:\\\\|\\cr\b)(?:\[[-.0-9]+[a-z]{2}\])?", "\3"),  # kept from the next rules
        ("\\", rf"\\begin{_ENVIRONMENT}{_COLUMN_SPEC}", BEGIN),
        ("\\", rf"\\end{_ENVIRONMENT}", END),
        ("\\", r"\\(?:bar|overline) ?(?:\{ ?1 ?\}|1)", "-1"),
        ("\\", r"\\(?:[hv]?phantom|hspace|begin|end|cline|label|cite|ref)\*?\{[^{}]*\}", " "),
        ("\\", r"\\(?:math(?:bf|rm|tt)|text(?:bf|tt)?)\{([-+0-9 ]+)\}", r"\1"),
        ("\\", rf"\\(?:{_LAYOUT_COMMANDS})(?![a-z])\.?|\\[,;:!\[\]]|~", " "),
        ("\\", r"\\[lcvd]?dots", " ... "),
        ("\\", r"\\(?:emptyset|varnothing)", "∅"),
        ("\\", r"\\pm(?![a-z])", "±"),
        ("\3", "\3", r"\\\\"),
        ("±", r"± ?([0-9]+)", r"\1, -\1"),
        ("∅", "∅", " []"),
        ("&", r"(?<![\\_^])\{([-+]1?)\}", r"\1"),
        ("(", r"(?<![\w)])\((1(?:\.0*)?)\)(?=[,;\t\"]|\Z|\s+[(1])(?<!\A...\Z)", r"-\1"),  # accountants' -1
        ("<", r"<(?=\[)", "("),  # Magma's tuples
        (">", r"(?<=[\]e])>(?=,?\Z)", ")"),
    ]
]
_HTML_TAG = re.compile(r"(?i)<th\b[^<>]*>[^<]*|<(/?[a-z]*)[^<>]*>")  # a cell of the header goes whole
_HTML_MEANINGS = {"table": BEGIN, "/table": END, "/tr": "\\\\"}
_NEEDS_REWRITING = re.compile(r"[#%/\\±∅{(<>]")
_COLUMN_NAME = re.compile(r"""[\s"']*(\[,|[^\W\d]+ ?|)([0-9]{1,5})[\s"'\]]*""")
_MAY_BE_HEADER = re.compile(r"[^-+]{0,30}?(?:[^\W\d] ?[0-9]|[2-9]|[0-9]{2})")
_ROW_NUMBER = re.compile(
    r"""[\s"'\[(|]*(?:[^\W\d]+ ?)?([0-9]{1,5})[.:)]?[\s"',;&\]|]+(?=[-+]|[01](?![0-9]))"""
)
_LONE_ENTRY = r"[ \t]*+(?:[-+]?[01](?:\.0*+(?:e\+0+)?)?|[-+])[ \t]*+"
_COLUMN = re.compile(rf"(?<![^\n])(?:{_LONE_ENTRY}(?:\n|\Z)){{4,}}+")


def without_html(text: str) -> str:
    if "<" not in text or not re.search(r"(?i)<t[dr]\b", text):
        return text
    text = _HTML_TAG.sub(lambda tag: _HTML_MEANINGS.get(str(tag[1]).lower(), " ") + _line_ends(tag), text)
    return html.unescape(text).replace("−", "-").replace("\xa0", " ")


def plain_text(lines: list[str]) -> str:
    """The text without markup. A header of numbered columns becomes ``Columns 1 through 8``, as in MATLAB."""
    lines = [_rewritten(line) if len(line) > 99 or _NEEDS_REWRITING.search(line) else line for line in lines]
    text = "\n".join(_without_row_numbers(list(_with_page_headers(lines))))
    if "\\" in text:
        text = text.replace("-\\\n", "\n-")  # GAP breaks a line anywhere, even after a minus
    if 30 * len(lines) > len(text) and "Column" not in text and BEGIN not in text:
        # One entry on each line makes one list.
        text = _COLUMN.sub(lambda run: "[" + run[0].replace("\n", ",") + "]" + _line_ends(run), text)
    return text


def _line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _rewritten(line: str) -> str:
    if any(mark in line for mark in "#%/"):
        line = _COMMENT.sub("", line)
    for mark, pattern, replacement in _RULES:
        if mark in line:
            line = pattern.sub(replacement, line)
    return line


def _with_page_headers(lines: list[str]) -> Iterator[str]:
    """Under a header like ``H_1,H_2,...``, keep the numbered columns, in the order of their numbers."""
    separator, width, wanted, last = None, 0, [], -2
    for line, below in pairwise([*lines, ""]):
        if _MAY_BE_HEADER.match(line) and len(line) <= MAX_ROW_CHARACTERS:
            mark = None if "[," in line else next((mark for mark in "\t;,&" if mark in line), None)
            cells = line.rstrip("\\ ").split(mark)
            if places := _numbered_columns(cells, below, last):
                separator, width, last = mark, len(cells), max(places)
                wanted = [places[number] for number in sorted(places)]
                wanted = wanted if mark and wanted != list(range(width)) else []
                line = f"Columns {min(places)} through {last}"
        if wanted and len(cells := line.split(separator)) == width:
            line = ",".join(cells[column] for column in wanted)
        yield line


def _numbered_columns(cells: list[str], below: str, last: int) -> dict[int, int]:
    """The place of each numbered column, if the cells are a header. One may go on from column ``last``."""
    names = {place: name for place, cell in enumerate(cells) if (name := _COLUMN_NAME.fullmatch(cell))}
    places = {int(name[2]): place for place, name in names.items()}
    stems = {name[1] for name in names.values()}
    if len(stems) != 1 or not len(cells) - 2 <= len(names) == len(places) == max(places) - min(places) + 1:
        return {}
    if len(places) < 4 and stems != {"[,"} and (min(places) != last + 1 or len(places) < len(cells)):
        return {}
    if stems == {""} or len(places) < 4:  # it could be a block or a title, unless signs stand under it
        row = read_row(below, 0)
        if is_prose(row) or len(row) - len(places) not in (0, 1) or (abs(row.entries[1:]) > 1).any():
            return {}
    return places


def _without_row_numbers(lines: list[str]) -> list[str]:
    """Drop a first column that counts the rows, as pandas, R and spreadsheets write it."""
    numbers: list[int] = []
    for line in lines:
        if label := _ROW_NUMBER.match(line, 0, 40):
            number = int(label[1])
            if numbers and number != numbers[-1] + 1 and not number <= 1 < numbers[-1]:
                return lines
            numbers.append(number)
    if max(numbers, default=0) < 2 or (len(numbers) < 4 and not any(",]" in line for line in lines)):
        return lines
    return [line[label.end() :] if (label := _ROW_NUMBER.match(line, 0, 40)) else line for line in lines]
