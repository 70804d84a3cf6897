import json

import pytest
from click.testing import CliRunner

from propus_alg.cli import main


def run(*arguments):
    return CliRunner().invoke(main, ["params", *arguments])


def test_text():
    assert run("9").stdout == "(9; 3, 3, 3, 3; 3)  exceptional\n(9; 3, 4, 4, 2; 4)\n"
    assert [len(run("47", option).stdout.splitlines()) for option in ("--all", "--complements")] == [8, 64]


def test_bordered():
    assert run("8", "--bordered", "--all").stdout == "(8 + 1; 3, 4, 4, 4; 6)\n(8 + 1; 4, 4, 4, 3; 6)\n"


def test_json():
    first = json.loads(run("47", "--json").stdout)["parameter_sets"][0]
    assert first == {"sizes": [20, 22, 18], "lambda": 35, "exceptional": False}


@pytest.mark.parametrize(("v", "status"), [("47", 0), ("14", 1), ("0", 2), ("many", 2), ("10000000000", 2)])
def test_exit_status(v, status):
    result = run(v, "--json")
    assert result.exit_code == status
    assert ("error" in json.loads(result.stdout)) == (status == 2)
