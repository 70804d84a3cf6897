"""Rewrite the tables in results.md from the shipped data:  python docs/update_results.py"""

import re
from collections import defaultdict
from math import prod
from pathlib import Path

import propus_alg as pa
from propus_alg.families.stored import read_data
from propus_alg.support.files import atomic_write

SEARCHES = read_data("families", "searches")["searches"]
COMPUTED = read_data("families", "computed")["families"]
ORDERS = read_data("families", "orders")["families"]
SWEEPS = read_data("families", "sweeps")["sweeps"]
FIRST_UNPUBLISHED = 65  # later papers report a cyclic family for every smaller odd v


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def code(command):
    return f"`{command}`"


def seconds(value):
    return f"{value:.2f}" if value < 10 else f"{value:.0f}"


def parameters(record):
    v = pa.algebra.parse_group(record["group"]).order
    return pa.ParameterSet(v, *record["sizes"])


def cases():
    """Every parameter set and symmetric block for 43 < v < 60; the counts settle the smaller ones."""
    marks = dict(pa.catalogue.table(range(45, 60, 2)))
    records = {record["command"].removesuffix(" --all"): record for record in COMPUTED + SEARCHES}
    rows = []
    for p, mark in marks.items():
        for block in "AD" if p.a != p.d else "A":
            record = records[f"propus search {p.v} --sizes {p.a},{p.b},{p.d} --symmetric {block}"]
            known = "yes" if block in mark else "?"
            answer = "yes" if "A" in record else "**none**"
            rows.append([p, block, known, answer, seconds(record["seconds"]), code(record["command"])])
    return table(["Parameters", "Block", "Paper or its series", "Here", "Seconds", "Command"], rows)


def counts():
    rows = [
        [parameters(r), r["symmetric"], r["classes"], f"{r['triples']:,}", code(r["command"])]
        for r in SEARCHES
        if r["command"].endswith("--all") and r["group"].isdigit() and int(r["group"]) <= 43
    ]
    return table(["Parameters", "Block", "Classes", "Triples", "Command"], rows)


def exceptional():
    rows = [
        [
            parameters(r),
            pa.algebra.parse_group(r["group"]),
            r["classes"],
            seconds(r["seconds"]),
            code(r["command"]),
        ]
        for r in SEARCHES
        if r["command"].endswith("--all") and parameters(r).is_exceptional()
    ]
    return table(
        ["Parameters", "Group", "Classes", "Seconds", "Command"], sorted(rows, key=lambda row: row[0].v)
    )


def larger():
    rows = []
    for record in sorted(COMPUTED, key=lambda record: record["group"]):
        [v, *other_factors] = record["group"]
        if v > 59 and not other_factors:
            [entry] = [e for e in pa.catalogue.entries(v) if e.command == record["command"]]
            earlier = "reported in later papers" if v < FIRST_UNPUBLISHED else "none that we could confirm"
            cells = entry.discoverers or earlier, seconds(record["seconds"]), code(record["command"])
            rows.append([entry.family.parameters, *cells])
    return table(["Parameters", "Published for this v", "Seconds", "Command"], rows)


def orders():
    """The families that are in the catalogue for the sake of their order."""
    rows = []
    for record in ORDERS:
        entries = pa.catalogue.entries(prod(record["group"]), source=record["source"])
        entry = next(e for e in entries if 4 * e.family.parameters.n == record["order"])
        found = ["", "another program"]
        if "command" in record:
            found = [seconds(record["seconds"]), code(record["command"])]
        group = f"{entry.family.group}{', bordered' * entry.family.bordered}"
        rows.append([record["order"], group, (entry.priority or "").split(", ")[0], *found])
    return table(["Order", "Group", "Earlier work", "Seconds", "Found by"], rows)


def sweep():
    [record] = SWEEPS
    by_order = defaultdict(lambda: defaultdict(list))
    for entry in record["ledger"]:
        status = "negation" if entry.get("reason") == "contains -1" else entry["status"]
        by_order[int(entry["group"])][status].append(entry)
    rows = []
    for v, entries in sorted(by_order.items()):
        groups = {
            status: {e["multipliers"]: e["orbits"] for e in entries[status]}
            for status in ("exhausted", "skipped")
        }
        searched = sum("sizes" in entry for entry in entries["exhausted"])
        least = min(groups["skipped"].values())
        rows.append(
            [v, len(groups["exhausted"]), searched, len(entries["found"]), len(entries["unfinished"]), least]
        )
    header = ["v", "Multiplier groups", "Cases exhausted", "Found", "Unfinished", "Fewest orbits not covered"]
    total = sum(entry["seconds"] for entry in record["ledger"])
    summary = f"That is {sum(row[2] for row in rows)} cases, in {total:.0f} s."
    return f"```console\n$ {record['command']}\n```\n\n{table(header, rows)}\n\n{summary}"


def prospects():
    rows = []
    for r in SEARCHES:
        if r["multipliers"] != "1":
            outcome = "exhausted" if r["complete"] else "**unfinished**"
            rows.append([parameters(r), r["symmetric"], outcome, seconds(r["seconds"]), code(r["command"])])
    return table(["Parameters", "Block", "Outcome", "Seconds", "Command"], sorted(rows))


TABLES = {make.__name__: make for make in (cases, counts, exceptional, larger, orders, sweep, prospects)}


def updated(page):
    def rewrite(match):
        return f"{match[1]}\n\n{TABLES[match[2]]()}\n\n{match[3]}"

    return re.sub(r"(<!-- update_results.py: (\w+) -->).*?(<!-- end -->)", rewrite, page, flags=re.DOTALL)


if __name__ == "__main__":
    path = Path(__file__).with_name("results.md")
    text = updated(path.read_text(encoding="utf-8"))
    with atomic_write(path) as stream:
        stream.write(text.encode())
