"""The best known case to search, for a symmetric order that the library lacks."""

from dataclasses import dataclass

from ..families.stored import read_data

_UNITS = (("years", 365 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60), ("seconds", 1))


@dataclass(frozen=True, repr=False)
class Prospect:
    """The ``command`` of the most promising search for an order, and its forecast in core-``seconds``.

    The forecast is the time to a first family, and no promise that there is one. Both are ``None`` if no
    case that was tried is likely to hold one.

    >>> pa.Prospect("propus search 119 --twist 50", 7200)
    best known case: propus search 119 --twist 50
    forecast: about 2 core-hours to a first family
    """

    command: str | None
    seconds: float | None

    def __repr__(self) -> str:
        if self.command is None:
            return "best known case: none, since no case that was tried is likely to hold a family"
        if self.seconds is None:
            return f"best known case: {self.command}"
        unit, length = next((unit for unit in _UNITS if self.seconds >= 2 * unit[1]), _UNITS[-1])
        amount = float(f"{self.seconds / length:.2g}")
        return f"best known case: {self.command}\nforecast: about {amount:g} core-{unit} to a first family"


def stored_prospect(n: int) -> Prospect | None:
    record = read_data("matrices", "prospects")["prospects"].get(str(n))
    return None if record is None else Prospect(record["command"], record.get("seconds"))
