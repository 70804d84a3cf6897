"""What is known about an order, found without building anything."""

from dataclasses import asdict, dataclass
from html import escape

from ...catalogue.prospects import Prospect, stored_prospect
from ...families.arrays import MAX_ARRAY_ORDER
from ...families.table import Table
from ...support import LimitError
from ...support.arguments import integer
from ...support.choices import one_of
from ..constructions import Kind
from .kinds import KINDS, KindName, public_kind
from .planner import best_route, routes_by, rows
from .route import Route
from .verdicts import Verdict, verdict_of_sources

MAX_PLANNED_ORDER = 10**9
MAX_TABULATED_ORDER = 100_000


@dataclass(frozen=True, repr=False)
class OrderStatus:
    """The answer of :func:`status`: a ``verdict``, its ``reason``, and the ``route`` if there is one.

    The verdict is one of

    - ``"constructible"``: the library has a route. Only this status counts as true;
    - ``"impossible"``: no matrix of this ``kind`` has this order;
    - ``"published"``: a source has a matrix or counts the order as known, but the library has no route;
    - ``"open"``: the literature lists the order as undecided, and the reason gives the date and source;
    - ``"unknown"``: the library has no route and makes no claim about the literature.

    An order without a route may have a ``prospect``: the best case that is known for a search.

    >>> [pa.status(n, kind="hadamard").verdict for n in (188, 190, 2396, 10012)]
    ['constructible', 'impossible', 'open', 'unknown']
    >>> pa.status(4492, kind="skew").verdict
    'published'
    """

    order: int
    verdict: Verdict
    reason: str
    route: Route | None = None
    kind: KindName = "symmetric"
    prospect: Prospect | None = None

    @property
    def split(self) -> tuple[int, int] | None:
        """The order m and exponent k of :func:`hadamard_factors`, for the kinds symmetric and hadamard.

        >>> pa.status(11008).split
        (172, 6)
        """
        return least_split(self.order) if self.kind in ("symmetric", "hadamard") else None

    def to_dict(self) -> dict[str, object]:
        """The status as a JSON object.

        >>> list(pa.status(12).to_dict())
        ['order', 'verdict', 'reason', 'route', 'kind', 'split', 'prospect']
        """
        split = self.split
        return {
            "order": self.order,
            "verdict": self.verdict,
            "reason": self.reason,
            "route": self.route.to_dict() if self.route else None,
            "kind": self.kind,
            "split": {"order": split[0], "exponent": split[1]} if split else None,
            "prospect": asdict(self.prospect) if self.prospect else None,
        }

    def __bool__(self) -> bool:
        return self.route is not None

    def __repr__(self) -> str:
        if self.route:
            lines = [repr(self.route), *(f"source: {source}" for source in self.route.sources)]
        else:
            lines = [f"order {self.order}: {self.reason}"]
        if self.prospect:
            lines.append(repr(self.prospect))
        if self.route and self.order > MAX_ARRAY_ORDER:
            lines.append(f"too large to build here: the limit is order {MAX_ARRAY_ORDER}")
        if (split := self.split) and not self.route:
            lines.append(
                "a Hadamard matrix that need not be symmetric has a route: ask for the kind 'hadamard'"
            )
        if split and split[1]:
            lines.append(f"split: {self.order} = {split[0]} × 2^{split[1]}")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap; word-break: normal">{escape(repr(self))}</pre>'


def status(order: int, *, kind: KindName = "symmetric") -> OrderStatus:
    """Say how a matrix of this order is built, or why it is not.

    Nothing is built, so the order may be as large as :math:`10^9`.

    :param kind: ``"symmetric"``, ``"hadamard"``, ``"skew"`` or ``"conference"``, for the route of
        :func:`symmetric_hadamard`, :func:`hadamard`, :func:`skew_hadamard` or :func:`conference_matrix`.

    >>> pa.status(56)
    symmetric Hadamard matrix of order 56: doubling
      symmetric Hadamard matrix of order 28: Paley I, q = 27
    source: Sylvester
    source: Paley
    split: 56 = 28 × 2^1
    >>> pa.status(6)
    order 6: impossible, because the order of a Hadamard matrix is 1, 2 or a multiple of 4
    >>> pa.status(2060).verdict, pa.status(2060, kind="hadamard").verdict
    ('open', 'constructible')
    """
    n, kind = checked_order(order, MAX_PLANNED_ORDER), one_of(kind, "kind", KINDS)
    wanted = KINDS[kind]
    if obstruction := wanted.obstruction(n):
        return OrderStatus(n, "impossible", f"impossible, because {obstruction}", kind=kind)
    if route := best_route(wanted.kind, n):
        return OrderStatus(n, "constructible", route.summary, route, kind)
    prospect = stored_prospect(kind, n)
    return OrderStatus(n, *verdict_of_sources(wanted.kind, n), kind=kind, prospect=prospect)


def status_table(up_to: int = 1000, *, kind: KindName = "symmetric") -> Table[OrderStatus]:
    """The :func:`status` of every multiple of 4, or of 2 for conference matrices, up to at most 100 000.

    >>> pa.status_table(16)
    order  verdict        route
    4      constructible  Paley I, q = 3
    8      constructible  Paley I, q = 7
    12     constructible  Paley I, q = 11
    16     constructible  doubling, from symmetric 8
    >>> pa.status_table(16)[-1].route.construction
    'doubling'
    """
    bound = checked_order(up_to, MAX_TABULATED_ORDER, "up_to")
    step = 2 if public_kind(kind).kind is Kind.CONFERENCE else 4
    answers = tuple(status(n, kind=kind) for n in range(step, bound + 1, step))
    cells = tuple((str(row.order), row.verdict, row.reason if row else "") for row in answers)
    return Table(answers, ("order", "verdict", "route"), cells)


def routes(order: int, *, kind: KindName = "symmetric") -> list[Route]:
    """One route for each construction that reaches this order as its last step.

    Pass a route's ``construction`` to :func:`symmetric_hadamard`, or its like for the kind, for that matrix.

    >>> [route.construction for route in pa.routes(100)]
    ['propus family', 'Paley II', 'Miyamoto', 'series T', 'Miyamoto weighing', 'Wallis-Whiteman']
    """
    n = checked_order(order, MAX_PLANNED_ORDER)
    firsts: dict[str, Route] = {}
    for row, made in rows(public_kind(kind).kind):
        if route := next(routes_by(row, made, n), None):
            firsts.setdefault(row.name, route)
    return list(firsts.values())


def least_split(n: int) -> tuple[int, int] | None:
    """The least m with a route to a Hadamard matrix and n = m·2^k, and that k."""
    twos = (n & -n).bit_length() - 1
    return next(((n >> k, k) for k in range(twos, -1, -1) if best_route(Kind.HADAMARD, n >> k)), None)


def checked_order(order: int, limit: int, name: str = "order") -> int:
    n = integer(order, name, minimum=1, any_size=True)
    if n > limit:
        shown = n if n < 10**30 else "a number of more than 30 digits"
        raise LimitError(f"{name} must be at most {limit}, not {shown}")
    return n
