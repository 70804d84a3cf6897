import json

import pytest
from click.testing import CliRunner

from propus_alg.cli import main


def status(*arguments):
    return CliRunner().invoke(main, ["status", *arguments], catch_exceptions=False)


@pytest.mark.parametrize(
    ("order", "exit_code", "verdict", "words"),
    [
        (188, 0, "constructible", "Balonin, Đoković and Karbovskiy"),
        (100, 0, "constructible", "also by: propus family, Miyamoto"),
        (190, 1, "impossible", "multiple of 4"),
        (668, 1, "open", "May 2025"),
        (856, 1, "unknown", "no construction is known"),
        (11008, 0, "constructible", "split: 11008 = 172 × 2^6"),
        ("668 --kind hadamard", 0, "constructible", "Goethals-Seidel"),
        ("116 --kind skew", 0, "constructible", "Szekeres"),
        ("404 --kind skew", 1, "open", "for a skew-Hadamard matrix"),
        ("22 --kind conference", 1, "impossible", "sum of two squares"),
        ("86 --kind conference", 1, "published", "Verma"),
    ],
)
def test_one_order(order, exit_code, verdict, words):
    result = status(*str(order).split())
    assert result.exit_code == exit_code and words in result.stdout
    assert json.loads(status(*str(order).split(), "--json").stdout)["verdict"] == verdict


def test_table():
    assert "245 constructible, 4 open, 1 unknown" in status().stdout
    assert "\n250 constructible\n" in status("--kind", "hadamard").stdout
    assert [row["order"] for row in json.loads(status("--up-to", "13", "--json").stdout)["orders"]] == [
        4,
        8,
        12,
    ]


@pytest.mark.parametrize(
    "arguments", ["0", "x", "4000000000", "12 --up-to 20", "--up-to 0", "12 --kind regular"]
)
def test_bad_input(arguments):
    assert status(*arguments.split()).exit_code == 2
