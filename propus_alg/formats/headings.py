"""What a file says about the blocks below: ``(v; a, b, b, d; λ)``, ``v = 47``, ``Z_47``, ``σ = 50``."""

import re
from typing import Any, NamedTuple

from .found import misprint

_GAP = r"(?:[\s~]|\\[,;! ])*+"
_N = rf"{_GAP}[0-9]{{1,9}}{_GAP}"
_STATEMENT = re.compile(
    rf"(?:\b[0-9]\$?-+\$?)?\\?[({{](?P<v>{_N})(?P<border>\+ ?1 ?)?;"
    rf"(?P<sizes>{_N}(?:,{_N})*+)[;:](?P<lam>{_N})\\?[)}}]"
    r"|(?P<product>Z\}*_\{?[0-9]+\}?\s*(?:x|×|\\times)\s*\S*Z)|(?P<factors>\bgroup ?:?= ?\[[0-9]+,)"
    r"|(?:\bv\s*:?=\s*|Z\}*_\{?|\bgroup ?:?= ?\[)(?P<order>[0-9]{1,9})\b(?![\s,]++[-+0-9])[\]}]?"
    r"|(?:σ|\\?\bsigma|\btwist)[\s&]*:?=[\s&]*(?P<twist>-?[0-9]{1,9})"
    r"|\bbordered ?:?= ?(?P<bordered>[Tt]rue)"
)
_MAY_STATE = re.compile("[;=Z]")


class Heading(NamedTuple):
    line: int = 0
    v: int | None = None
    sizes: tuple[int, ...] = ()
    lam: int = 0
    twist: int | None = None
    bordered: bool = False
    is_product: bool = False

    def check_cyclic(self) -> None:
        if self.is_product:
            raise misprint(self.line, "a family in a product of groups can be read only from JSON")


NO_HEADING = Heading()
Statement = tuple[int, dict[str, Any]]  # a line, and the fields of a heading that it gives


def take_out(lines: list[str]) -> list[Statement]:
    """Blank the statements in ``lines``, comments included, and return their lines and what they say."""
    statements: list[Statement] = []

    def record(match: re.Match[str]) -> str:
        statements.append((number, _fields(match)))
        closers = "}" * (match[0].count("}") - match[0].count("{"))  # as in \mathbf{Z}_{47}
        return match[0] if match["factors"] else f"_{closers} " if closers else " "

    for number, line in enumerate(lines, start=1):
        if _MAY_STATE.search(line, 0, 2000):
            lines[number - 1] = _STATEMENT.sub(record, line[:2000]) + line[2000:]
    return statements


def _fields(match: re.Match[str]) -> dict[str, Any]:
    if match["v"]:
        v, *sizes, lam = map(int, re.findall("[0-9]+", " ".join(match.group("v", "sizes", "lam"))))
        return {"v": v, "sizes": tuple(sizes), "lam": lam, "bordered": bool(match["border"])}
    if match["order"] or match["twist"]:
        return {"v": int(match["order"])} if match["order"] else {"twist": int(match["twist"])}
    return {"bordered": True} if match["bordered"] else {"is_product": True}


def heading_of(statements: list[Statement], previous: Heading) -> Heading:
    """The heading that the statements between two rows make. A later one overrules an earlier."""
    heading = Heading(statements[0][0])
    for line, fields in statements:
        if heading.v not in (None, fields.get("v", heading.v)) and not heading.is_product:
            heading = Heading(line)
        heading = heading._replace(**fields, line=line if "sizes" in fields else heading.line)
    return heading if heading.v is not None else heading._replace(v=previous.v)
