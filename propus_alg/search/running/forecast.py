"""A forecast of what a search costs, and how it reads."""

from dataclasses import asdict, dataclass
from math import inf
from typing import Any

from .options import size_text

_TIME_UNITS = (("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60))


@dataclass(frozen=True)
class Estimate:
    """A forecast for a search on one core, modelled or measured. See :func:`estimate`.

    >>> forecast = pa.estimate(103, sizes=(48, 51, 42), multipliers=46, symmetric="A")
    >>> round(forecast.classes), forecast.first_seconds < forecast.seconds < 2
    (57, True)
    """

    #: To cover the whole space, given ``memory``. It is infinite for a search that never does.
    seconds: float
    #: To the first family, or to the end if none is expected, within the memory that is allowed.
    first_seconds: float
    #: Bytes with which the whole space is covered in one pass. With fewer it takes several.
    memory: int
    #: The expected number of equivalence classes. It knows no arithmetic obstacles, so it can be too hopeful.
    classes: float
    #: Whether ``first_seconds`` was measured on this case, by a hunt that is on record, and not modelled.
    measured: bool = False

    def to_dict(self) -> dict[str, Any]:
        """The forecast as plain data for JSON, which has ``None`` for an infinite number."""
        return {name: None if value == inf else value for name, value in asdict(self).items()}

    def __repr__(self) -> str:
        memory = f"{size_text(self.memory)} of memory"
        whole = "" if self.seconds == inf else f" and {duration_text(self.seconds)} for all"
        return (
            f"about {rounded(self.classes)} classes; on one core "
            f"{duration_text(self.first_seconds)} to the first "
            f"({'measured' if self.measured else 'modelled'}),{whole} with {memory}"
        )


def rounded(number: float) -> str:
    """Two significant digits, without an exponent where that reads better."""
    number = float(f"{number:.2g}")
    return f"{number:,.0f}" if 100 <= number < 1e9 else f"{number:.2g}"


def duration_text(seconds: float) -> str:
    if seconds == inf:
        return "unbounded time"
    name, length = next((unit for unit in _TIME_UNITS if seconds >= 2 * unit[1]), ("s", 1))
    return f"{rounded(seconds / length)} {name}"
