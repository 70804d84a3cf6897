import json

import pytest
from click.testing import CliRunner

from propus_alg.catalogue import prospects
from propus_alg.cli import main


def status(*arguments):
    return CliRunner().invoke(main, ["status", *arguments], catch_exceptions=False)


@pytest.mark.parametrize(
    ("order", "exit_code", "verdict", "words"),
    [
        (188, 0, "constructible", "Balonin, Đoković and Karbovskiy"),
        (100, 0, "constructible", "also by: propus family, Miyamoto"),
        (190, 1, "impossible", "multiple of 4"),
        (2396, 1, "open", "no construction is known"),
        (11008, 0, "constructible", "split: 11008 = 172 × 2^6"),
        ("236 --kind hadamard", 0, "constructible", "order 236"),
        ("116 --kind skew", 0, "constructible", "Szekeres"),
        ("2396 --kind skew", 1, "open", "for a skew-Hadamard matrix"),
        ("187 --kind legendre", 1, "open", "arXiv:2111.02105"),
        ("1003 --kind legendre", 1, "unknown", "propus hunt 2008 --kind legendre"),
        ("74 --kind golay", 0, "constructible", "in Z_74"),
        ("6 --kind golay", 1, "impossible", "12 is not a sum of two squares"),
        ("13 --kind d-optimal", 0, "constructible", "length 13"),
        ("26 --kind d-optimal", 0, "constructible", "length 13"),
        ("22 --kind conference", 1, "impossible", "sum of two squares"),
        ("86 --kind conference", 0, "constructible", "Verma"),
        ("4492 --kind skew", 1, "published", "vatskishan03"),
    ],
)
def test_one_order(order, exit_code, verdict, words):
    result = status(*str(order).split())
    assert result.exit_code == exit_code and words in result.stdout
    assert json.loads(status(*str(order).split(), "--json").stdout)["verdict"] == verdict


def test_a_pair_is_named_by_length_and_order():
    assert "length 187 (order 376)" in status("187", "--kind", "legendre").stdout
    assert "ask for the length 187" in status("376", "--kind", "legendre").stderr


def test_table():
    assert "\n100 constructible\n" in status("--up-to", "400").stdout
    assert "\n11      22     impossible\n" in status("--kind", "d-optimal").stdout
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


def test_a_forecast_says_whether_it_was_measured(monkeypatch):
    record = {"search": {"group": "1"}, "seconds": 7200}
    table = {("skew", 2396): record | {"measured": True}, ("legendre", 376): record}
    monkeypatch.setattr(prospects, "_rows", lambda: table)
    assert "2 core-hours to a first family (measured)" in status("2396", "--kind", "skew").stdout
    assert "2 core-hours to a first family (modelled)" in status("187", "--kind", "legendre").stdout
    assert "forecast" not in status("2396").stdout
