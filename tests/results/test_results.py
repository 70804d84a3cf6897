"""The shipped results: every family is verified, every case is settled, and the manual shows just that."""

import json
import runpy
import shlex
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import propus_alg as pa
from propus_alg.catalogue.records import records
from propus_alg.cli import main

ROOT = Path(__file__).parents[2]
SHOWN = pa.catalogue.searches()
PLAIN = {search.command for search in SHOWN if search.outcome == "found"}
COMPUTED = [record for record in records("symmetric") if record.command in PLAIN]
ORDERS = [record for record in records("symmetric") if record.border or "twist" in record.details]
SEARCHES = [search for search in SHOWN if search.outcome != "found" and " sweep " not in search.command]
SWEPT = [search for search in SHOWN if " sweep " in search.command]


def test_every_shipped_family_by_plain_counting():
    families = pa.catalogue.families()
    assert len(families) == len(COMPUTED) + len(ORDERS) + len(pa.catalogue.families(source="paper"))
    for family in families:
        factors, plain, v = family.group.factors, family.to_dict(), family.group.order
        A, B, D = (np.array(plain[name], int).reshape(-1, len(factors)) for name in "ABD")
        twist = np.array(plain.get("twist", 1))
        counts = 0
        for X in (A, B, B @ twist.T if twist.ndim else B * twist, D):
            differences = np.ravel_multi_index((X[:, None] - X).T, factors, "wrap")
            counts += np.bincount(differences.ravel(), minlength=v)
        width, gaps = plain.get("border", plain.get("bordered", 0)), counts[0] - counts
        outside = 0 if width < 2 else family.border.index * (1 - family.border.subgroup.coefficients)
        assert ((gaps + outside)[1:] == v + width).all()


@pytest.mark.parametrize(
    "order", [pytest.param(r.order, marks=[pytest.mark.slow] * (r.order > 1400)) for r in ORDERS]
)
def test_the_catalogue_gives_a_symmetric_matrix_of_each_order(order):
    H = pa.catalogue.entry_for_order(order).family.matrix(np.float32)
    assert (abs(H) == 1).all() and np.array_equal(H, H.T) and np.array_equal(H @ H.T, order * np.eye(order))


@pytest.mark.parametrize("v", range(3, 60, 2))
def test_every_case_has_a_family_or_an_exhaustive_search(v):
    for p in pa.parameter_sets(v):
        for block in "AD" if p.a != p.d else "A":
            found = [F for F in pa.catalogue.families(p, symmetric=block) if F.group == pa.CyclicGroup(v)]
            empty = [
                s
                for s in pa.catalogue.searches(p)
                if (s.group, s.multipliers, s.symmetric, s.outcome) == (str(v), "1", block, "none")
            ]
            assert bool(found) != bool(empty)


def test_no_question_mark_is_left():
    marks = dict(pa.catalogue.table(range(3, 60, 2), computed=True))
    assert "?" not in marks.values()
    assert [p.v for p, mark in marks.items() if mark == "none"] == [5, 25, 49]


def test_the_recorded_counts_agree_with_the_independent_ones():
    recorded = {}
    for s in SEARCHES:
        if s.command.endswith("--all"):
            recorded[s.group, s.parameters.sizes[:: 1 if s.symmetric == "A" else -1]] = s
    rows = json.loads((ROOT / "tests" / "data" / "counts.json").read_text())
    keys = [("x".join(map(str, row["group"])), tuple(row["sizes"])) for row in rows]
    shared = [
        (recorded[key], row)
        for key, row in zip(keys, rows, strict=True)
        if key in recorded and not row["multipliers"]
    ]
    assert len(shared) > 60
    for ours, row in shared:
        assert (ours.triples, ours.classes) == (row["triples"], row.get("classes", ours.classes))


def test_the_catalogue_shows_every_recorded_command():
    assert (len(COMPUTED), len(SEARCHES), len(SWEPT)) == (177, 122, 1562)
    for search in SHOWN:
        if search.outcome == "found":
            commands = [entry.command for entry in pa.catalogue.entries(search.parameters, source="computed")]
            assert search.command in commands


def test_the_catalogue_keeps_an_unfinished_search_apart_from_an_empty_one():
    [unfinished] = [s for s in pa.catalogue.searches() if s.outcome == "unfinished"]
    assert (unfinished.group, unfinished.multipliers, unfinished.classes) == ("163", "58", None)
    assert "unfinished" in str(pa.catalogue.searches(163))
    counts = {s.group: s.classes for s in pa.catalogue.searches(49) if s.command.endswith("--all")}
    assert counts == {"49": 0, "7x7": 134}
    with pytest.raises(pa.InputError, match="v must be"):
        pa.catalogue.searches("49")


@pytest.fixture(scope="module")
def pages():
    return runpy.run_path(str(ROOT / "docs" / "update_pages.py"))


def test_the_readme_and_the_results_page_show_the_stored_orders(pages):
    for path in pages["PAGES"]:
        page = path.read_text(encoding="utf-8")
        assert "<!-- update_pages.py:" in page
        assert pages["updated"](page) == page, "run: make pages"


def test_an_order_is_new_only_if_it_is_both_open_and_reached(pages):
    symmetric, skew = set(pages["new_orders"]("symmetric")), set(pages["new_orders"]("skew"))
    assert symmetric >= {428, 856} and not symmetric & {988, 764, 2396}
    assert skew >= {1300, 1444} and not skew & {292, 856, 1140, 2396}
    assert 147 in pages["new_orders"]("d-optimal") and not {99, 111} & set(pages["new_orders"]("d-optimal"))
    assert 130 in pages["new_orders"]("golay") and not {122, 146} & set(pages["new_orders"]("golay"))


def test_the_results_page_quotes_the_recorded_searches():
    page = (ROOT / "docs" / "results.md").read_text(encoding="utf-8")
    classes = {(s.group, *s.parameters.sizes): s.classes for s in SEARCHES if s.command.endswith("--all")}
    for p in 3, 5, 7:
        cyclic, product = (classes[group, *[p * (p - 1) // 2] * 3] for group in (f"{p * p}", f"{p}x{p}"))
        assert f"| $\\Pi_{p}$ | {cyclic} | {product} |" in page
    cases, v = len(SWEPT), sorted({search.parameters.v for search in SWEPT})
    assert f"No family in {cases} cases, for {len(v)} values of $v$ from {v[0]} to {v[-1]}" in page


def by_cost(records):
    """Quick commands run in CI and those of up to a minute as slow tests."""
    marks = {False: [], True: [pytest.mark.slow]}
    return [
        pytest.param(r, id=r.command, marks=marks[r.seconds > 0.03])
        for r in records
        if (r.seconds or 60) < 60
    ]


def answer_to(command):
    return json.loads(CliRunner().invoke(main, [*shlex.split(command)[1:], "--json"]).stdout)


@pytest.mark.parametrize("record", by_cost(COMPUTED))
def test_a_familys_command_finds_it_again(record):
    assert pa.PropusFamily.from_dict(answer_to(record.command)["families"][0]) == record.family


@pytest.mark.parametrize("record", by_cost(record for record in ORDERS if record.command))
def test_an_orders_command_finds_a_family_of_the_same_case(record):
    """To expect the stored family itself would be wrong. A case has many, and the climb's tuning decides
    which comes first, while the stored one must stay as it is to be cited.
    """

    def case(family):
        return family.order, family.group, family.twist, family.border, family.multipliers

    [found] = map(pa.PropusFamily.from_dict, answer_to(record.command)["families"])
    assert case(found) == case(record.family) and found.order == record.order
    assert pa.is_symmetric_hadamard(found.matrix())


@pytest.mark.parametrize("record", by_cost(SEARCHES))
def test_a_searchs_command_gives_its_counts_again(record):
    answer = answer_to(record.command)
    assert (answer["complete"], len(answer["families"])) == (True, record.classes)
    assert answer.get("triples", 0) == record.triples
