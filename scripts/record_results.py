"""Run the ``propus`` commands behind the manual's results page, and put their output in the package's data.

    python scripts/record_results.py STAGE...
    python scripts/record_results.py --order COMMAND [--json FILE]

A STAGE is a name from ``STAGES``, or one whole command. A command whose answer is on record is not run
again, so the script can be stopped and started.

``--order`` makes the family that a ``propus search`` or ``propus hunt`` command finds the catalogue's family
for its order, in ``orders.json``. With ``--json`` the command is not run: FILE, or ``-`` for standard input,
holds what it printed with ``--json``.

Afterwards, ``make pages`` rewrites the manual's tables.
"""

import argparse
import contextlib
import io
import json
import shlex
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import propus_alg as pa
from propus_alg.cli import main
from propus_alg.families.packed import packed
from propus_alg.search.spaces.cases import cases_for
from propus_alg.support.files import atomic_write

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "propus_alg" / "families" / "data"

MULTIPLIERS = {61: 13, 63: 4, 67: 29, 93: 25, 109: 45, 133: 26, 183: 34, 191: 39, 219: 4}
OPEN = (
    "107 119 163 167 179 209 213 223 239 245 247 249 251 253 259 267 269 275 277 283 287 299 303 305 311 "
    "317 329 335 341 343 345 347 349 359 369 373 377 397"
)
SINGLE = (
    "propus search 7x7 --sizes 21,21,21 --symmetric A",
    "propus search 49 --sizes 21,21,21 --symmetric none",
    "propus search 65 --sizes 27,31,27 --symmetric A --memory 16G",
)


def cases(v: int, multipliers: int = 1) -> Iterator[str]:
    """A command for each normalized parameter set and symmetric block that the orbits allow."""
    flag = f" --multipliers {multipliers}" if multipliers != 1 else ""
    for case in cases_for(pa.CyclicGroup(v).multiplier_group(multipliers), None, "either", exhaustive=False):
        sizes = ",".join(map(str, case.parameters.sizes))
        yield f"propus search {v} --sizes {sizes}{flag} --symmetric {case.symmetric}"


def table() -> Iterator[str]:
    for v in range(3, 60, 2):
        yield from (command for command in cases(v) if "49 --sizes 21,21,21" not in command)


def counts() -> Iterator[str]:
    for v in range(3, 44, 2):
        yield from (f"{command} --all" for command in cases(v))


def exceptional() -> Iterator[str]:
    for s in (3, 5, 7):
        k = s * (s - 1) // 2
        for group in (s * s, f"{s}x{s}"):
            yield f"propus search {group} --sizes {k},{k},{k} --symmetric A --all"


STAGES: dict[str, Callable[[], Iterator[str]]] = {
    "orders": lambda: (f"propus search {v} --multipliers {h}" for v, h in MULTIPLIERS.items()),
    "single": lambda: iter(SINGLE),
    "table": table,
    "counts": counts,
    "exceptional": exceptional,
    "213": lambda: cases(213, 25),
    "sweep": lambda: iter([f"propus sweep {OPEN} --max-orbits 42 --without-negation"]),
}


def run(command: str) -> dict[str, Any]:
    arguments = [*shlex.split(command)[1:], "--json"]
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        main(arguments, standalone_mode=False)
    return json.loads(printed.getvalue())


def records(name: str, key: str) -> list[dict[str, Any]]:
    path = DATA / f"{name}.json"
    return json.loads(path.read_text(encoding="utf-8"))[key] if path.exists() else []


def write(name: str, key: str, rows: list[dict[str, Any]]) -> None:
    lines = ",\n".join(json.dumps(row, separators=(",", ":"), ensure_ascii=False) for row in rows)
    with atomic_write(DATA / f"{name}.json") as file:
        file.write(f'{{"version": 1, "{key}": [\n{lines}\n]}}\n'.encode())


def add(name: str, key: str, record: dict[str, Any]) -> None:
    others = [other for other in records(name, key) if other["command"] != record["command"]]
    write(name, key, [*others, record])


def record_orders(command: str, answer: dict[str, Any]) -> None:
    """Verify each family of the answer, and put it in place of any for its order but a published one."""
    if not command.startswith("propus "):
        sys.exit(f"the command must start with propus, and {command!r} does not")
    if not answer.get("families"):
        sys.exit(answer.get("error", f"{command} found no family"))
    rows = records("orders", "families")
    for family in map(pa.PropusFamily.from_dict, answer["families"]):
        order = 4 * family.parameters.n
        if not family.has_symmetric_matrix():
            sys.exit(f"the matrix of order {order} is not symmetric")
        rows = [row for row in rows if row["order"] != order or row["source"] == "published"]
        about = {"order": order, "source": "computed", "command": command, "seconds": answer["seconds"]}
        rows.append(about | packed(family))
        print(f"order {order}: {family}")
    write("orders", "families", sorted(rows, key=lambda row: row["order"]))


def record(command: str) -> None:
    settled = records("computed", "families") + [r for r in records("searches", "searches") if r["complete"]]
    if any(command == known["command"] for known in settled + records("sweeps", "sweeps")):
        return
    if "--twist" in command or "--bordered" in command or command.startswith("propus hunt"):
        sys.exit("record a twisted or bordered family with --order")
    answer = run(command)
    print(command, {key: value for key, value in answer.items() if not isinstance(value, list)}, flush=True)
    words = command.split()
    if "error" in answer:
        sys.exit(answer["error"])
    elif words[1] == "sweep":
        add("sweeps", "sweeps", {"command": command, "ledger": answer["ledger"]})
    elif answer["families"] and "--all" not in words:
        add(
            "computed", "families", answer["families"][0] | {"command": command, "seconds": answer["seconds"]}
        )
    else:
        flags = dict(zip(words[3::2], words[4::2], strict=False))
        case = {
            "group": words[2],
            "multipliers": flags.get("--multipliers", "1"),
            "symmetric": flags["--symmetric"],
        }
        case["sizes"] = [int(size) for size in flags["--sizes"].split(",")]
        outcome = {key: answer.get(key, 0) for key in ("complete", "classes", "triples", "seconds")}
        add("searches", "searches", case | outcome | {"command": command})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("stages", nargs="*", metavar="STAGE")
    parser.add_argument("--order", metavar="COMMAND")
    parser.add_argument("--json", metavar="FILE", type=argparse.FileType())
    arguments = parser.parse_args()
    if arguments.order:
        record_orders(arguments.order, json.load(arguments.json) if arguments.json else run(arguments.order))
    elif arguments.json:
        parser.error("--json needs --order")
    for stage in arguments.stages:
        for command in [stage] if stage.startswith("propus ") else STAGES[stage]():
            record(command)
