"""What a search will cost, before it is run."""

from dataclasses import asdict, dataclass
from typing import Any

from .request import Request
from .running.options import Engine, Options, size_text
from .spaces.costs import costs_of

_TIME_UNITS = (("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60))


@dataclass(frozen=True)
class Estimate:
    """A forecast for a search on one core, from a model of random blocks. See :func:`estimate`.

    >>> forecast = pa.estimate(103, sizes=(48, 51, 42), multipliers=46, symmetric="A")
    >>> round(forecast.classes), forecast.first_seconds < forecast.seconds < 2
    (57, True)
    """

    #: To cover the whole space.
    seconds: float
    #: To the first family, or to the end if none is expected.
    first_seconds: float
    #: Bytes with which the whole space is covered in one pass. With fewer it takes several.
    memory: int
    #: The expected number of equivalence classes. It knows no arithmetic obstacles, so it can be too hopeful.
    classes: float

    def to_dict(self) -> dict[str, Any]:
        """The forecast as plain data for JSON."""
        return asdict(self)

    def __repr__(self) -> str:
        return (
            f"about {rounded(self.classes)} classes; on one core "
            f"{duration_text(self.first_seconds)} to the first, "
            f"{duration_text(self.seconds)} and {size_text(self.memory)} for all"
        )


def rounded(number: float) -> str:
    """Two significant digits, without an exponent where that reads better."""
    number = float(f"{number:.2g}")
    return f"{number:,.0f}" if 100 <= number < 1e9 else f"{number:.2g}"


def duration_text(seconds: float) -> str:
    name, length = next((unit for unit in _TIME_UNITS if seconds >= 2 * unit[1]), ("s", 1))
    return f"{rounded(seconds / length)} {name}"


def estimate_for(request: Request, options: Options) -> Estimate:
    costs = [costs_of(case, options.uses_fibres(request.group.order)) for case in request.cases]
    first_seconds, expected = 0.0, 0.0
    for case in costs:
        if expected < 1:
            first_seconds, expected = first_seconds + case.first_seconds, expected + case.classes
    return Estimate(
        seconds=float(sum(case.seconds for case in costs)),
        first_seconds=float(first_seconds),
        memory=int(max((case.memory for case in costs), default=0)),
        classes=float(sum(case.classes for case in costs)),
    )


def estimate(
    where: Any,
    *,
    sizes: tuple[int, int, int] | None = None,
    group: Any = None,
    multipliers: Any = None,
    symmetric: str = "either",
    engine: Engine = "auto",
) -> Estimate:
    """Forecast the time, the memory and the number of classes of a search, without running it.

    The arguments are those of :func:`find_family`. Times are for one core like the one in the manual's
    benchmark, and leave out what quotients save.

    >>> pa.estimate(163, multipliers=58).classes > 10
    True
    """
    options = Options.checked(engine=engine)
    question = {"sizes": sizes, "group": group, "multipliers": multipliers, "symmetric": symmetric}
    return estimate_for(Request.checked(where, options, exhaustive=False, **question), options)
