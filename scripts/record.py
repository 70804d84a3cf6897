"""Put a result in the catalogue: a family, a forecast, or a search that found nothing or counted."""

import contextlib
import io
import json
import re
import shlex
import subprocess
import sys
from math import inf
from pathlib import Path
from typing import IO

import click
import numpy as np

import propus_alg as pa
from propus_alg.catalogue.commands import command_of, search_of
from propus_alg.catalogue.literature import PAIR_KINDS, claim_about, pair_length
from propus_alg.catalogue.lookup import KINDS
from propus_alg.catalogue.records import row_of
from propus_alg.catalogue.tables import Row, read_table, write_table
from propus_alg.cli import main
from propus_alg.families.records import Family
from propus_alg.matrices.pairs import PAIR_NAMES
from propus_alg.search.campaigns.hunting import best_case
from propus_alg.search.campaigns.probe import Probe, probe, revised
from propus_alg.search.climb.deep.dives import Dive, Diver
from propus_alg.search.climb.plans import plan_of
from propus_alg.search.patterns.kinds import KINDS as FAMILY_KINDS
from propus_alg.search.running.options import Options

ROOT = Path(__file__).resolve().parents[1]
OUR_READING = "our own reading of the sources"
LEAST_ATTEMPTS, PROBE_MEMORY = 7, 1 << 30  # these take about a second, and try every chain
PLANNED_DIVE = 480, 30720  # its seconds with margins, whose choice takes a share of them, and without
STALLED = 1000  # a modelled forecast must be this much better than a measured one


def checked_search(command: str) -> Row:
    """The command as data, once its own parser has accepted it."""
    if not re.match(r"propus (search|hunt|sweep) [^-]", command):
        raise click.UsageError(
            f"{command!r} must start with propus search, hunt or sweep, and a group or order"
        )
    _, verb, *words = shlex.split(command)
    main.get_command(click.Context(main), verb).make_context(verb, list(words))
    search = search_of(command)
    for name in "json", "o", "output", "checkpoint", "scheduler":  # these belong to one run
        search.pop(name, None)
    return search


def answer_to(search: Row) -> Row:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        main([*shlex.split(command_of(search))[1:], "--json"], standalone_mode=False)
    if "error" in (answer := json.loads(printed.getvalue())):
        raise click.ClickException(answer["error"])
    return answer


def kind_of(family: Family) -> str:
    if not family.has_matrix():
        raise click.ClickException(f"this family gives no matrix: {family}")
    if isinstance(family, pa.PropusFamily):
        return "symmetric" if family.has_symmetric_matrix() else "hadamard"
    pairs = {name: kind for kind, name in PAIR_NAMES.items()}
    return "skew" if family.is_skew_type() else pairs.get(family.kinds[0], "hadamard")


def store(family: Family, about: Row) -> tuple[str, int]:
    """Verify the family's matrix, and put it in place of any from the same search or publication."""
    kind = kind_of(family)
    family = (family if kind == "symmetric" else pa.DifferenceFamily(family)).with_edge()
    family.matrix(np.int8)
    row = {"order": family.order} | about | row_of(family)
    same = ("order", "search" if "search" in row else "note")
    rows = [old for old in read_table(f"objects/{kind}") if any(old.get(key) != row[key] for key in same)]
    write_table(f"objects/{kind}", sorted([*rows, row], key=lambda row: row["order"]))
    return kind, family.order


def mark_as_new(kind: str, order: int) -> None:
    if claim := claim_about(kind, order):
        if claim.verdict == "published":
            raise click.ClickException(f"the family is stored, but its order is not new: see {claim.source}")
        return
    ours = {"kind": kind, "verdict": "open", "source": OUR_READING}
    rows = read_table("literature")
    if not (row := next((row for row in rows if ours.items() <= row.items()), None)):
        rows.append(row := ours | {"orders": []})
    row["orders"] = sorted({*row["orders"], order})
    write_table("literature", rows)


def store_prospects(new: list[Row]) -> None:
    """Keep the other prospects too, unless the library can now build their orders."""

    def is_lacking(kind: str, order: int) -> bool:
        if kind in PAIR_KINDS:
            return not pa.pair_status(pair_length(kind, order), kind)
        return not pa.status(order, kind=kind)

    rows = {(row["kind"], row["order"]): row for row in [*read_table("prospects"), *new]}
    write_table("prospects", [rows[key] for key in sorted(rows) if is_lacking(*key)])
    for row in new:
        if not is_lacking(row["kind"], row["order"]):
            click.echo(f"{row['kind']}, order {row['order']}: the library has one, so no forecast is kept")


def run_script(path: str, *arguments: object) -> None:
    """In a process of its own, which reads the files as they now are."""
    if subprocess.run([sys.executable, ROOT / path, *map(str, arguments)]).returncode:
        raise click.ClickException(f"{path} failed")


record = click.Group(help=__doc__)
kind_option = click.option("--kind", type=click.Choice(KINDS), default="symmetric", show_default=True)


@record.command()
@click.argument("file", type=click.File(encoding="utf-8"), required=False)
@click.option("--search", "command", help="The propus command that finds it. Without FILE, it is run.")
@click.option("--published", metavar="CREDIT", help="Who published it, and where.")
@click.option("--note", help="A remark on the search.")
@click.option("--seconds", type=float, help="How long the search took, if FILE does not say.")
@click.option("--new", is_flag=True, help="No source that docs/results.md names has the order, or lists it.")
@click.option("--pages/--no-pages", default=True, help="Whether to rewrite the manual's tables.")
def family(
    file: IO[str] | None,
    command: str | None,
    published: str | None,
    note: str | None,
    seconds: float | None,
    new: bool,
    pages: bool,
) -> None:
    """Store families, check them without the library, and rewrite the pages.

    FILE, or - for standard input, has what a search saved as JSON or printed with --json. The kind and the
    order follow from each family.
    """
    if bool(command) == bool(published) or (published and (note or new or not file)):
        raise click.UsageError("give --search, or else FILE and --published without --note or --new")
    about = {"source": "published", "note": published}
    if command:
        about = {"source": "computed", "note": note, "search": checked_search(command)}
    answer = json.load(file) if file else answer_to(about["search"])
    if "error" in answer or answer.get("families") == []:
        raise click.ClickException(answer.get("error", "there is no family to store"))
    about["seconds"] = seconds or answer.get("seconds")
    orders = set()
    for data in answer.get("families", [answer]):
        found = (pa.PropusFamily if "A" in data else pa.DifferenceFamily).from_dict(data)
        if "blocks" in data and "twist" in data:
            found = found.to_propus(data["twist"])
        kind, order = store(found, {key: value for key, value in about.items() if value})
        click.echo(f"{kind}, order {order}: {found}")
        orders.add(order)
        if new:
            mark_as_new(kind, order)
    run_script("examples/check_new_orders.py", *orders)
    if pages:
        run_script("docs/update_pages.py")
    store_prospects([])


def planned_seconds(case: pa.Pattern, memory: str) -> float:
    """For a family, by the short walks with which a dive chooses its pools. It takes about a minute."""
    seconds = PLANNED_DIVE[len(plan_of(case).chains[0]) == 1]
    dive = Dive(
        case, 0, 0, seconds, Options.checked(memory=memory).data_bytes, rival=0
    )  # so no pool is filled
    (diver := Diver(dive, np.zeros(1, int))).crew.help(inf)
    if diver.prospect is None:
        raise click.ClickException("no dive can start on this case, since it found no margins with lifts")
    click.echo(f"{diver.prospect.seconds:.2g} s for a family")
    return float(f"{diver.prospect.seconds:.2g}")


@record.command()
@click.argument("order", type=int)
@kind_option
@click.option("--search", "command", required=True, help="The propus search command of the best case.")
@click.option(
    "--seconds", type=click.FloatRange(0, min_open=True), help="On one core. Without it, a dive is planned."
)
@click.option("--memory", metavar="SIZE", help="What the forecast assumes, such as 16G.")
@click.option(
    "--classes", type=click.FloatRange(0), help="How many the case should hold, if not the model's."
)
@click.option("--measured/--modelled", default=True, help="Whether the forecast rests on a trial.")
def forecast(
    order: int,
    kind: str,
    command: str,
    seconds: float | None,
    memory: str | None,
    classes: float | None,
    measured: bool,
) -> None:
    """Store the time to a first family for ORDER, which for a pair is that of its matrix."""
    search = checked_search(command)
    if "group" not in search:
        raise click.UsageError("--search must name one case, with propus search")
    case = pa.Pattern._named(search)
    array, width = FAMILY_KINDS[case.kind].array, case.border.width if case.border else 0
    if order != array.order(case.group.order // (2 if array.negacyclic else 1) + width):
        raise click.UsageError(f"a family of this case has no matrix of order {order}")
    if size := memory or search.get("memory"):
        search["memory"] = size
    if seconds is None and not size:
        raise click.UsageError("give --seconds, or the --memory for which to plan a dive")
    seconds = seconds or planned_seconds(case, size)
    row = {"kind": kind, "order": order, "search": search, "seconds": seconds, "measured": measured}
    if classes is None:
        classes = float(f"{plan_of(case).expected_classes:.3g}")
    row |= {"memory": size and Options.checked(memory=size).memory, "expected_classes": classes}
    store_prospects([{key: value for key, value in row.items() if value is not None}])


def best_of(order: int, hunted: pa.Ledger) -> Row:
    """A hunt only models the cases that look dear, so the best gets attempts, which often rule it out."""
    entries = {entry.name: entry for entry in hunted if entry.order == order}
    while best := best_case(order, pa.Ledger(tuple(entries.values()))):
        if (made := best.effort.attempts if best.effort else 0) >= LEAST_ATTEMPTS:
            break
        unit = Probe(best, "climb", 0, PROBE_MEMORY, made)
        entries[best.name] = revised(best, unit, probe(unit, np.zeros(1, int)))
    # The model is far too hopeful of a case whose attempts stall before the last stage.
    live = best_case(order, pa.Ledger(tuple(entry for entry in entries.values() if entry.measured)))
    if best and live and live.forecast < STALLED * best.forecast:
        best = live
    if best is None:
        return {}
    figures = {"seconds": float(f"{best.effort.forecast:.2g}"), "measured": best.effort.measured}
    return {"search": search_of(best.command)} | figures | {"expected_classes": best.expected_classes}


@record.command()
@click.argument("files", type=click.File(encoding="utf-8"), nargs=-1, required=True)
@kind_option
def hunts(files: tuple[IO[str], ...], kind: str) -> None:
    """Store a forecast for each order in FILES, which have what propus hunt printed with --json."""
    rows = [row for file in files for row in json.load(file)["ledger"]]
    hunted = pa.Ledger(tuple(map(pa.LedgerEntry.from_dict, rows)))
    orders = {entry.order for entry in hunted}
    store_prospects([{"kind": kind, "order": order} | best_of(order, hunted) for order in orders])


@record.command()
@click.argument("command")
def search(command: str) -> None:
    """Run a search, and store its count or its failure.

    A sweep or a search with --sizes, for plain propus families, is stored whatever it shows. Any other search
    is stored only if it proves that its case is empty, so that hunts pass over it. With --checkpoint in
    COMMAND, a run that has ended is not repeated.
    """
    row = {"search": (case := checked_search(command))}
    is_plain = case.keys() & {"sweep", "sizes"} and not case.keys() & {"twist", "border", "bordered", "kind"}
    if not is_plain and "group" not in case:
        raise click.UsageError("only a sweep for plain propus families is stored")
    if not is_plain and "all" in case and case.get("kind", "propus") == "propus":
        case.setdefault("symmetric", "A")  # a count covers no more than that
    checkpoint = search_of(command).get("checkpoint")
    answer = answer_to(case | {"checkpoint": checkpoint} if checkpoint else case)
    if not is_plain:
        if answer["families"] or not answer["complete"]:
            raise click.ClickException("it does not show that the case is empty, so nothing is stored")
        others = [old for old in read_table("empty") if old["search"] != case]
        write_table("empty", [*others, row | {"seconds": answer["seconds"]}])
        return
    if "sweep" in case:
        keys = "group", "multipliers", "sizes", "symmetric", "seconds"
        empty = [entry for entry in answer["ledger"] if entry["status"] == "exhausted" and "sizes" in entry]
        row["empty"] = [{key: entry[key] for key in keys} for entry in empty]
    elif answer["families"] and "all" not in case:
        raise click.ClickException("it finds a family, so store that with the command family")
    elif answer["complete"]:
        row |= {"outcome": "counted" if answer["families"] else "none", "seconds": answer["seconds"]}
        row |= {key: answer.get(key, 0) for key in ("classes", "triples")}
    else:
        row |= {"outcome": "unfinished", "seconds": answer["seconds"]}
    write_table("searches", [*(old for old in read_table("searches") if old["search"] != case), row])


if __name__ == "__main__":
    try:
        record()
    except (pa.PropusError, json.JSONDecodeError) as error:
        sys.exit(f"Error: {error}")
