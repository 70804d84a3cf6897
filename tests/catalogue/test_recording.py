"""One command adds a result, in a copy of the project, and all else follows from the data."""

import json
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

import propus_alg as pa
from propus_alg.catalogue.commands import command_of
from propus_alg.catalogue.tables import read_table

ROOT = Path(__file__).parents[2]
CHECKS = """
import propus_alg as pa
assert pa.symmetric_hadamard(92, construction="wide-bordered propus").shape == (92, 92)
assert pa.skew_hadamard(32, construction="searched skew family").shape == (32, 32)
for order in 188, 20, 8:
    assert pa.hadamard(order, construction="searched family").shape == (order, order)
assert pa.catalogue.entries(7, kind="d-optimal")[-1].search == {"hunt": [92], "seed": "3"}
print(pa.status(2396))
"""


@pytest.fixture
def python(tmp_path):
    for folder in "propus_alg", "scripts", "examples":
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.nb?"))
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONUTF8": "1"}

    def run(*arguments):
        done = subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_a_family_of_each_kind_and_a_forecast_are_stored(python, tmp_path):
    wide = json.loads((ROOT / "tests" / "data" / "wide_families.json").read_text())
    families = [
        wide[0] | {"edge": None},
        pa.PropusFamily.from_dict(wide[1]).to_difference_family().to_dict(),
        {"group": [7], "blocks": [[0, 1, 3], [0, 3, 5, 6], [3, 5, 6], [0, 1, 2, 4]]},
        {"group": [9], "blocks": [[0, 1, 2, 4], [0, 1, 4, 6]]},
        {"group": [4], "blocks": [[0], [1]]},
        {
            "group": [12],
            "blocks": [[6, 7, 8, 9, 10, 11], [0, 2, 3, 4, 5, 7], [0, 2, 4, 5, 7, 9], [0, 1, 4, 5, 8, 9]],
            "target": [[0, 12], [6, -12]],
        },
        {"group": [7], "blocks": [[0, 1, 3], [0]]},
    ]
    (tmp_path / "found.json").write_text(json.dumps({"families": families}))
    printed = python(
        "scripts/record.py",
        "family",
        "found.json",
        "--search",
        "propus hunt 92 --seed 3 --json",
        "--no-pages",
    )
    assert set(printed.splitlines()) >= {
        "order 92: symmetric Hadamard",
        "order 188: Hadamard",
        "order 32: skew Hadamard",
        "order 20: Hadamard",
        "order 24: skew Hadamard",
        "order 8: Hadamard",
        "order 14: D-optimal",
    }
    forecast = (
        "--search",
        "propus search 598 --bordered",
        "--seconds",
        "7200",
        "--memory",
        "512G",
        "--classes",
        "9",
    )
    python("scripts/record.py", "forecast", "2396", *forecast)
    assert "about 2 core-hours to a first family, with 512 GiB of memory (measured)" in python("-c", CHECKS)


def test_an_empty_case_is_stored_without_the_checkpoint_that_its_run_used(python, tmp_path):
    command = "propus search 25 --kind d-optimal --multipliers 6 --all"
    python("scripts/record.py", "search", f"{command} --checkpoint run")
    assert (tmp_path / "run" / "checkpoint.json").exists()
    stored = (tmp_path / "propus_alg" / "catalogue" / "data" / "empty.jsonl").read_text().splitlines()[-1]
    assert command_of(json.loads(stored)["search"]) == command


def test_a_stored_search_is_a_command_that_reads_back_the_same():
    checked_search = runpy.run_path(str(ROOT / "scripts" / "record.py"))["checked_search"]
    tables = ["searches", "prospects", *(f"objects/{kind}" for kind in pa.catalogue.lookup.KINDS)]
    for search in (row["search"] for name in tables for row in read_table(name) if "search" in row):
        assert checked_search(command_of(search)) == search
    for command in "propus verify x", "propus search 7 --twisted 2", "":
        with pytest.raises(click.UsageError):
            checked_search(command)
