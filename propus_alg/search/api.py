"""The two questions: is there a family, and how many are there?"""

from os import PathLike
from typing import Any, Unpack

from ..algebra.typing import GroupLike, MultiplierGroupLike
from ..families import PropusFamily, parameter_sets
from ..families.twists import TwistLike
from ..support.errors import DoesNotExist, NotFoundInTime
from .driver import run_search
from .request import Request
from .result import Classification
from .running.options import EngineName, Options, RunOptions, SchedulerLike
from .spaces.cases import Symmetric, Where


def find_family(
    where: Where,
    *,
    sizes: tuple[int, int, int] | None = None,
    group: GroupLike | None = None,
    multipliers: MultiplierGroupLike | None = None,
    twist: TwistLike = None,
    bordered: bool = False,
    symmetric: Symmetric = "either",
    seed: int | None = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    memory: int | str | None = None,
    checkpoint: str | PathLike[str] | None = None,
    scheduler: SchedulerLike | None = None,
    engine: EngineName = "auto",
    quotients: bool = True,
    progress: bool | None = None,
) -> PropusFamily:
    r"""Search for one propus family: blocks with :math:`AA^* + BB^* + CC^* + DD^* = n + \lambda G`.

    >>> family = pa.find_family(29)
    >>> pa.is_symmetric_hadamard(family.matrix())
    True
    >>> pa.find_family(113, multipliers=16, sizes=(56, 49, 56)).parameters
    (113; 56, 49, 49, 56; 97)

    :param where: an order v, which stands for :math:`\mathbb{Z}_v`; a group; or a parameter set.
    :param sizes: those of A, B and D. Without them, every parameter set that the orbits allow is tried.
    :param group: the group, when ``where`` is a parameter set and the group is not cyclic.
    :param multipliers: a multiplier group H, or its generators: the blocks will be unions of H-orbits.
        The default is the trivial group. ``"auto"`` tries ``G.multiplier_groups()``, cheapest first.
    :param twist: an automorphism σ with σ² = 1 that normalises H, given as a multiplier. The family will
        have σ(A) = −A, C = σ(B) and σ(D) = D, which takes the place of ``symmetric``.
    :param bordered: look for a family with n = v + 1 instead of n = v. Without a twist, A is symmetric.
    :param symmetric: which blocks must be symmetric: ``"A"``, ``"D"``, ``"either"``, ``"both"``, or
        ``"none"`` for no condition.
    :param seed: the same seed gives the same family, whatever the number of threads.
    :param time_limit: in seconds, not counting compilation.
    :param threads: the default is one for each core.
    :param memory: bytes, or text such as ``"8G"``. The default is half of the machine's.
    :param checkpoint: a directory in which to save progress. The same call resumes from it.
    :param scheduler: the address of a dask scheduler, or a ``distributed.Client``, to use instead of threads.
    :param engine: ``"fibres"``, the default for a plain family of odd v; ``"climb"``, the default for any
        other; or ``"lists"``, which is slower than both but covers any small space.
    :param quotients: whether to prune by images in quotient groups.
    :param progress: whether to show progress. The default is to show it in a terminal or a notebook.
    :raises DoesNotExist: if the whole space was searched and holds no family.
    :raises NotFoundInTime: if the search ended with part of the space not covered.
    """
    options = Options.checked(
        seed=seed,
        time_limit=time_limit,
        threads=threads,
        memory=memory,
        checkpoint=checkpoint,
        scheduler=scheduler,
        engine=engine,
        quotients=quotients,
        progress=progress,
    )
    question: dict[str, Any] = {"sizes": sizes, "group": group, "multipliers": multipliers}
    question |= {"symmetric": symmetric, "twist": twist, "bordered": bordered}
    request = Request.checked(where, options, exhaustive=False, **question)
    result = run_search(request, options)
    if result.families:
        return result.families[0]
    if result.interrupted:
        raise KeyboardInterrupt
    raise (DoesNotExist if result.complete else NotFoundInTime)(why_none(request, result))


def why_none(request: Request, result: Classification) -> str:
    """The answer in words, when a search for one family ends without it."""
    if result.complete:
        reason = "the search covered its whole space"
        if not request.cases:
            has_sets = len(parameter_sets(request.group.order, bordered=request.bordered)) > 0
            reason = "no such blocks have the sizes needed" if has_sets else "its order has no parameter set"
        return f"there is no {request}: {reason}"
    partly = (
        "" if request.covers_everything else ", and the smaller multiplier groups are past the search's limit"
    )
    return f"undecided: no {request} was found in {result.seconds:.1f} s{partly}"


def classify(
    where: Where,
    *,
    sizes: tuple[int, int, int] | None = None,
    group: GroupLike | None = None,
    multipliers: MultiplierGroupLike | None = None,
    twist: TwistLike = None,
    bordered: bool = False,
    symmetric: Symmetric = "A",
    **options: Unpack[RunOptions],
) -> Classification:
    """Find all propus families, and return one from each equivalence class.

    The arguments and ``options`` are those of :func:`find_family`, but by default A is the symmetric block.
    Two families are equivalent if they differ by a common automorphism of the group that permutes the
    H-orbits, and by negating single blocks or translating them by H-fixed elements. A and D stay apart.
    With a twist, the automorphism must commute with it on the orbits.

    >>> pa.classify(73, sizes=(36, 36, 28), multipliers=8)
    31 classes, 1488 triples, complete
    >>> pa.classify(pa.AbelianGroup(5, 5), sizes=(10, 10, 10))
    0 classes, 0 triples, complete
    >>> pa.classify(8, twist=3, bordered=True).triples
    1152

    A time limit or Ctrl-C returns what was found so far, marked incomplete.
    """
    checked = Options.checked(**options)
    question: dict[str, Any] = {"sizes": sizes, "group": group, "multipliers": multipliers}
    question |= {"symmetric": symmetric, "twist": twist, "bordered": bordered}
    return run_search(Request.checked(where, checked, exhaustive=True, **question), checked)
