"""Rewrite what the pages take from the planner and the catalogue:  python docs/update_pages.py"""

import re
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

import propus_alg as pa
from propus_alg.catalogue.literature import PAIR_KINDS, claim_about
from propus_alg.catalogue.records import records
from propus_alg.families.stored import read_data
from propus_alg.families.twists import twist_text
from propus_alg.matrices.pairs import PAIR_NAMES
from propus_alg.support.files import atomic_write

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *(ROOT / "docs" / f"{name}.md" for name in ("results", "orders", "borders"))]
BOUND = 1000
BOUNDS = (1000, 2000, 4000)
CALLS = {
    "hadamard": ("hadamard", "$HH^T = nI$"),
    "symmetric": ("symmetric_hadamard", "also $H^T = H$"),
    "skew": ("skew_hadamard", "also $H + H^T = 2I$"),
    "conference": ("conference_matrix", "zero diagonal, $CC^T = (n-1)I$"),
}
SURVEYED = 10_000
KINDS = "symmetric", "skew", "hadamard"
NAMES = {
    "symmetric": "symmetric Hadamard matrices",
    "skew": "skew-Hadamard matrices",
    "hadamard": "Hadamard matrices",
} | PAIR_NAMES


def is_open(kind, order):
    return (claim := claim_about(kind, order)) is not None and claim.verdict == "open"


def is_from_series(route):
    return route.construction.startswith("ninefold") or any(map(is_from_series, route.inputs))


def is_ours(route):
    """Whether a step is a series of this library, or its family for an open order."""
    stored = route.credit and is_open(route.kind.name.lower(), route.order)
    return bool(stored) or is_from_series(route) or any(map(is_ours, route.inputs))


@cache
def new_orders(kind):
    """The orders that the sources leave open, and that a route of our own reaches. For pairs, the lengths."""
    if kind in PAIR_KINDS:
        lengths = {record.v for record in records(kind) if is_open(kind, record.order)}
        return sorted(v for v in lengths if pa.pair_status(v, kind))  # only a cyclic pair settles a length
    answers = (pa.status(n, kind=kind) for n in range(4, SURVEYED + 1, 4) if is_open(kind, n))
    return [answer.order for answer in answers if answer and is_ours(answer.route)]


def listed(orders, most=1000):
    return ", ".join(map(str, orders[:most])) + ", …" * (len(orders) > most) or "none"


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def kinds():
    heading = "".join(f" Up to {bound} |" for bound in BOUNDS)
    lines = [f"| Call | `--kind` | Matrix |{heading} Lacking |", f"|---|---|---|{'--:|' * len(BOUNDS)}---|"]
    for kind, (call, definition) in CALLS.items():
        possible = [row for row in pa.status_table(BOUNDS[-1], kind=kind) if row.verdict != "impossible"]
        within = ([bool(row) for row in possible if row.order <= bound] for bound in BOUNDS)
        reached = " | ".join(f"{sum(answers)} of {len(answers)}" for answers in within)
        lacking = listed([row.order for row in possible if not row], 5)
        lines.append(f"| `pa.{call}` | `{kind}` | {definition} | {reached} | {lacking} |")
    return "\n".join(lines)


def headline():
    lacking = [row.order for row in pa.status_table(BOUND) if not row]
    but = f" but {listed(lacking)}" * bool(lacking)
    lines = [f"It builds a symmetric Hadamard matrix for **every multiple of 4 up to {BOUND}**{but}."]
    for kind, name in NAMES.items():
        if (new := new_orders(kind)) and kind in PAIR_KINDS:
            lines.append(f"It has a **{name} of length {listed(new)}**, which the sources list as open.")
        elif new:
            count = f"**{len(new)} new order{'s' * (len(new) > 1)}** of {name}"
            lines.append(f"It has {count}, from {new[0]} on, that none of the sources we read has.")
    return "\n".join(f"- {line}" for line in lines)


def new():
    rows = []
    for kind, name in NAMES.items():
        numbers = new_orders(kind)
        stored = [
            n for n in numbers if kind in PAIR_KINDS or not is_from_series(pa.status(n, kind=kind).route)
        ]
        name = name[0].upper() + name[1:] + ", by length" * (kind in PAIR_KINDS)
        rows += [[name, listed(stored)]] * bool(stored)
        if rest := [n for n in numbers if n not in stored]:
            rows.append([f"{name}, from the [series](series.md)", listed(rest)])
    return table(["Kind", "New"], rows)


def verdicts():
    words = "constructible", "published", "open", "unknown"
    rows = []
    for kind in KINDS:
        answers = pa.status_table(SURVEYED, kind=kind)
        counts = Counter(answer.verdict for answer in answers)
        least = listed([answer.order for answer in answers if answer.verdict == "open"], 5)
        rows.append([f"`{kind}`", *(counts[word] for word in words), least])
    return table(["Kind", *map(str.capitalize, words), "The least open"], rows)


def families():
    rows = [
        [
            f"{order}{', skew' * (kind == 'skew')}",
            entry.family.parameters,
            f"${entry.family.group.latex()}$",
            f"`{twist_text(entry.family.sigma)}`" if kind == "symmetric" else "",
        ]
        for kind in KINDS
        for order in new_orders(kind)
        if order <= BOUND and (entry := pa.catalogue.entry_for_order(order, kind=kind))
    ]
    return table(["Order", "Parameters", "Group", "Twist"], rows)


def edges():
    counts = defaultdict(lambda: [[0, 0], [0, 0]])
    for shape in read_data("families", "edges")["shapes"]:
        cell = counts[shape["width"], pa.AbelianGroup(*shape["quotient"])][shape["twist"] is None]
        cell[0] += len(shape["with an edge"])
        cell[1] += len(shape["with an edge"] + shape["none found"])
    rows = [[s, f"${G.latex()}$", *(f"{a} of {b}" for a, b in cells)] for (s, G), cells in counts.items()]
    return table(["$s$", "$G/K$", "Symmetric, over all twists", "Goethals–Seidel"], rows)


PARTS = {write.__name__: write for write in (headline, new, verdicts, families, edges, kinds)}


def updated(page):
    def rewrite(match):
        return f"{match[1]}\n\n{PARTS[match[2]]()}\n\n{match[3]}"

    return re.sub(r"(<!-- update_pages.py: (\w+) -->).*?(<!-- end -->)", rewrite, page, flags=re.DOTALL)


if __name__ == "__main__":
    for path in PAGES:
        text = updated(path.read_text(encoding="utf-8"))
        with atomic_write(path) as stream:
            stream.write(text.encode())
