"""Rewrite what README.md and results.md say about the stored orders:  python docs/update_results.py"""

import re
from collections import defaultdict
from math import prod
from pathlib import Path

import propus_alg as pa
from propus_alg.families.stored import read_data
from propus_alg.families.twists import twist_text
from propus_alg.support.files import atomic_write

ROOT = Path(__file__).resolve().parents[1]
PAGES = ROOT / "README.md", ROOT / "docs" / "results.md"
BOUND = 1000
NO_CLAIM = "no claim of priority"


def stored():
    """The entries that are in the catalogue for the sake of their order, by increasing order."""
    entries = {}
    for record in sorted(read_data("families", "orders")["families"], key=lambda record: record["order"]):
        candidates = pa.catalogue.entries(prod(record["group"]), source=record["source"])
        entries[record["order"]] = next(e for e in candidates if 4 * e.family.parameters.n == record["order"])
    return entries


def by_claim(entries):
    """The orders that nobody else is credited with, under exactly the claim that the catalogue makes."""
    groups = defaultdict(list)
    for order, entry in entries.items():
        if not entry.discoverers:
            groups[entry.priority or NO_CLAIM].append(order)
    return groups


def listed(orders):
    return ", ".join(map(str, orders))


def abridged(orders):
    large = [order for order in orders if order > BOUND]
    if len(large) < 3:
        return listed(orders)
    small = listed(orders[: -len(large)])
    return f"{small}{' and ' * bool(small)}{len(large)} orders from {large[0]} to {large[-1]}"


def bullets(entries, show):
    groups = by_claim(entries).items()
    return "\n".join(f"- {claim[0].upper()}{claim[1:]}: **{show(orders)}**." for claim, orders in groups)


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def headline(entries):
    return bullets(entries, abridged)


def reach(_):
    rows = pa.status_table(BOUND)
    lacking = [row.order for row in rows if not row]
    return (
        f"It builds a symmetric Hadamard matrix for {len(rows) - len(lacking)} of the {len(rows)} "
        f"multiples of 4 up to {BOUND}: all but {listed(lacking)}."
    )


def claims(entries):
    return bullets(entries, listed)


def families(entries):
    rows = [
        [
            order,
            entry.family.parameters,
            f"${entry.family.group.latex()}$",
            f"`{twist_text(entry.family.sigma)}`",
        ]
        for order, entry in entries.items()
        if order <= BOUND and not entry.discoverers
    ]
    return table(["Order", "Parameters", "Group", "Twist"], rows)


def earlier(entries):
    groups = defaultdict(list)
    for order, entry in entries.items():
        if entry.discoverers:
            groups[entry.discoverers].append(order)
    return table(["Orders", "Due to"], [[listed(orders), who] for who, orders in groups.items()])


PARTS = {write.__name__: write for write in (headline, reach, claims, families, earlier)}


def updated(page, entries):
    def rewrite(match):
        return f"{match[1]}\n\n{PARTS[match[2]](entries)}\n\n{match[3]}"

    return re.sub(r"(<!-- update_results.py: (\w+) -->).*?(<!-- end -->)", rewrite, page, flags=re.DOTALL)


if __name__ == "__main__":
    for path in PAGES:
        text = updated(path.read_text(encoding="utf-8"), stored())
        with atomic_write(path) as stream:
            stream.write(text.encode())
