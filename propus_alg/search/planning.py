"""What a search will cost, before it is run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from ..algebra.typing import GroupLike, MultiplierGroupLike
from ..families.borders import BorderLike
from ..families.twists import TwistLike
from .patterns.arguments import SubgroupLike, Symmetric
from .patterns.kinds import KindName
from .questions import Question, Where
from .records import measured_prospect, measured_seconds
from .request import Request
from .running.forecast import Estimate
from .running.options import EngineName, Options


def estimate_for(request: Request, options: Options) -> Estimate:
    costs = [request.engine.forecast(case, options) for case in request.cases]
    for k, case in enumerate(request.cases):
        if (prospect := measured_prospect(case)) and (seconds := measured_seconds(case, options.memory)):
            # A forecast that names its memory is for dives, which may take all that there is.
            memory = options.data_bytes if prospect.memory else costs[k].memory
            costs[k] = replace(costs[k], first_seconds=seconds, memory=memory, measured=True)
    # Cases are searched in turn until they should hold a family.
    count = next(
        (k + 1 for k, total in enumerate(accumulate(c.classes for c in costs)) if total >= 1), len(costs)
    )
    return Estimate(
        seconds=float(sum(case.seconds for case in costs)),
        first_seconds=float(sum(case.first_seconds for case in costs[:count])),
        memory=int(max((case.memory for case in costs), default=0)),
        classes=float(sum(case.classes for case in costs)),
        measured=bool(costs) and all(case.measured for case in costs[:count]),
    )


def estimate(
    where: Where,
    *,
    kind: KindName = "propus",
    sizes: Sequence[int] | None = None,
    group: GroupLike | None = None,
    multipliers: MultiplierGroupLike | None = None,
    twist: TwistLike = None,
    bordered: bool = False,
    border: BorderLike = None,
    subgroup: SubgroupLike | None = None,
    symmetric: Symmetric = "either",
    engine: EngineName = "auto",
    memory: int | str | None = None,
) -> Estimate:
    """Forecast the time, the memory and the number of classes of a search, without running it.

    The arguments are those of :func:`find_family`. Times are for one core like the one in the manual's
    benchmark, and leave out what quotients save. They are modelled, but for the best case of an order that
    the library lacks: that has the measured time which :func:`status` gives.

    >>> pa.estimate(163, multipliers=58).classes > 10
    True
    """
    options = Options.checked(engine=engine, memory=memory)
    question = Question(where, kind, sizes, group, multipliers, twist, bordered, border, subgroup, symmetric)
    return estimate_for(Request.checked(question, options, exhaustive=False), options)
