"""Reading and writing polynomials over GF(p), as coefficients with the highest degree first."""

import re
import unicodedata
from collections.abc import Sequence

from ..support.errors import InputError
from .values import brief, signed_sum

_TERM = re.compile(
    r"(?P<sign>[+-]?)(?P<factor>[0-9]{1,9})?(?:\*?(?P<name>[^\W\d]\w*)(?:\^(?P<power>[0-9]{1,9}))?)?"
)


def read_terms(text: str) -> list[tuple[int, int]]:
    """The pairs (coefficient, exponent) of text such as ``2x^2 - x + 1``, in any one variable."""
    # A space between two digits stays, and makes the text unreadable.
    compact = re.sub(r"(?<!\d) | (?!\d)", "", " ".join(text.split())).replace("**", "^").replace("−", "-")
    pieces = re.split(r"(?<=.)(?=[+-])", compact)
    terms = [
        match for piece in pieces if (match := _TERM.fullmatch(piece)) and (match["factor"] or match["name"])
    ]
    if len(terms) != len(pieces) or len({term["name"] for term in terms} - {None}) > 1:
        raise InputError(f"cannot read {brief(text)} as a polynomial in one variable, such as 'x^2 + 2x + 2'")
    return [
        (int(term["sign"] + (term["factor"] or "1")), int(term["power"] or 1) if term["name"] else 0)
        for term in terms
    ]


def latex_name(name: str) -> str:
    """An identifier for LaTeX's mathematics. ``a_1`` gets a subscript, and other underscores are escaped."""
    if match := re.fullmatch(r"([^_]+)_([0-9]+|[A-Za-z])", name):
        return f"{latex_name(match[1])}_{{{match[2]}}}"
    letters = [_latex_letter(letter) for letter in name]
    if len(letters) == 1:
        return letters[0]
    return r"\mathit{" + "".join(f"{{{x}}}" if x[1:].isalpha() else x for x in letters) + "}"


def _latex_letter(letter: str) -> str:
    """LaTeX has a command for each Greek letter that does not look like a Latin one."""
    if letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ":
        command = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
        return "\\" + (command.capitalize() if letter.isupper() else command)
    return {"_": r"\_", "ο": "o"}.get(letter, letter)


def polynomial_text(coefficients: Sequence[int], name: str, *, latex: bool = False) -> str:
    terms = []
    for power, coefficient in zip(range(len(coefficients) - 1, -1, -1), coefficients, strict=True):
        symbol = {0: "", 1: name}.get(power, f"{name}^{{{power}}}" if latex else f"{name}^{power}")
        if coefficient:
            terms.append(symbol if coefficient == 1 and symbol else f"{coefficient}{symbol}")
    return signed_sum(terms)
