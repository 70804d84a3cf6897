"""Exhaustive searches against exact counts, brute force and each other."""

import json
import random
from collections import Counter
from itertools import product
from math import prod
from pathlib import Path

import numpy as np
import pytest

import propus_alg as pa

ROWS = json.loads((Path(__file__).parents[1] / "data" / "counts.json").read_text())


def row_parameter(row):
    heavy = prod(row["group"]) >= 33 and row.get("classes", 0) > 300
    name = f"{row['group']}{row['multipliers']}{row['sizes']}".replace(" ", "")
    return pytest.param(row, id=name, marks=[pytest.mark.slow] * heavy)


@pytest.mark.parametrize("row", list(map(row_parameter, ROWS)))
def test_known_counts(row):
    result = pa.classify(pa.AbelianGroup(*row["group"]), sizes=row["sizes"], multipliers=row["multipliers"])
    assert result.complete
    assert result.triples == row["triples"]
    assert result.classes == row.get("classes", result.classes)
    assert all(F.A.is_symmetric() and list(F.parameters.sizes) == row["sizes"] for F in result)


def brute_force(H, sizes):
    """The number of triples for each pair (A is symmetric, D is symmetric), from the algebra alone."""
    G, orbits = H.group, H.orbits()
    lam = sizes[0] + 2 * sizes[1] + sizes[2] - G.order
    norms = {size: Counter() for size in sizes}
    for chosen in product([False, True], repeat=len(orbits)):
        indices = [i for orbit, inside in zip(orbits, chosen, strict=True) if inside for i in orbit.indices]
        if len(indices) in norms:
            X = G.block_from_indices(indices)
            norms[len(X)][tuple((X * X.conjugate()).coefficients[1:]), X.is_symmetric()] += 1
    counts = Counter()
    for ((a, a_symmetric), a_count), ((d, d_symmetric), d_count) in product(
        norms[sizes[0]].items(), norms[sizes[2]].items()
    ):
        b = tuple((lam - np.add(a, d)) / 2)
        counts[a_symmetric, d_symmetric] += (
            a_count * d_count * (norms[sizes[1]][b, 0] + norms[sizes[1]][b, 1])
        )
    return counts


CONDITIONS = {
    "A": lambda a, d: a,
    "D": lambda a, d: d,
    "either": lambda a, d: a or d,
    "both": lambda a, d: a and d,
    "none": lambda a, d: True,
}


@pytest.mark.parametrize(
    ("group", "multipliers"),
    [("7", "1"), ("8", "1"), ("9", "1"), ("10", "1"), ("13", "1"), ("3x3", "1"), ("2x4", "1"), ("21", "4"),
     ("20", "9"), ("3x3", "[[1,1],[0,1]]"), ("5x5", "[[0,4],[1,4]]"), ("GF(25)", "2"),
     ("GF(9)", "frobenius")],
)  # fmt: skip
def test_every_condition_on_symmetry_against_brute_force(group, multipliers):
    G = pa.algebra.parse_group(group)
    H = pa.algebra.parse_multipliers(G, multipliers)
    for parameters in pa.parameter_sets(G.order, normalized=False):
        counts = brute_force(H, parameters.sizes)
        for symmetric, holds in CONDITIONS.items():
            expected = sum(count for kind, count in counts.items() if holds(*kind))
            result = pa.classify(parameters, multipliers=H, symmetric=symmetric)
            assert result.triples == expected, (parameters, symmetric)
            assert all(holds(F.A.is_symmetric(), F.D.is_symmetric()) for F in result)
            assert all(H.fixes(block) for F in result for block in F.blocks)
            try:
                family = pa.find_family(parameters, multipliers=H, symmetric=symmetric)
                assert family in result.families
            except pa.DoesNotExist:
                assert expected == 0


@pytest.mark.parametrize("count", [22, pytest.param(66, marks=pytest.mark.slow)])
def test_the_engines_agree_on_random_small_cases(count):
    chance = random.Random(2017)
    groups = [pa.CyclicGroup(v) for v in range(9, 92, 2)]
    groups += 4 * [
        pa.AbelianGroup(*factors) for factors in [(3, 3), (5, 5), (3, 9), (3, 15), (7, 7), (3, 3, 3)]
    ]
    with_families = Counter()
    for G in chance.sample(groups, count):
        small = [H for H in G.multiplier_groups() if len(H.orbits()) <= 21][:3]
        for H in chance.sample(small, min(2, len(small))):
            question = {"multipliers": H, "symmetric": chance.choice(["A", "A", "D", "either", "both"])}
            by_fibres = pa.classify(G, engine="fibres", **question)
            assert by_fibres == pa.classify(G, engine="lists", **question), question
            with_families[len(G.factors) > 1] += by_fibres.classes > 0
    assert with_families[False] >= count // 6
    assert with_families[True] >= count // 12


def test_classes_are_those_of_the_canonical_form():
    result = pa.classify(19, sizes=(7, 9, 6))
    assert len({family.canonical() for family in result}) == result.classes == 13


def test_sizes_above_half_count_like_their_complements():
    assert pa.classify(19, sizes=(12, 10, 13)).triples == pa.classify(19, sizes=(7, 9, 6)).triples == 126711


@pytest.mark.parametrize(("v", "multiplier", "sizes"), [(73, 8, (36, 36, 28)), (113, 16, (56, 49, 56))])
def test_the_papers_families_are_found_again(v, multiplier, sizes):
    found = pa.classify(v, sizes=sizes, multipliers=multiplier, symmetric="either")
    printed = pa.catalogue.families(v, source="paper")
    assert printed
    assert {family.canonical() for family in printed} <= {family.canonical() for family in found}


@pytest.mark.parametrize(
    ("group", "s", "exists"), [("9", 3, True), ("GF(9)", 3, True), ("25", 5, False), ("5x5", 5, False)]
)
def test_the_exceptional_sets(group, s, exists):
    result = pa.classify(pa.exceptional_parameter_set(s), group=group, symmetric="either")
    assert result.complete
    assert bool(result.families) == exists


@pytest.mark.parametrize(
    ("v", "multiplier", "sizes"), [(183, 34, (81, 91, 83)), (63, 25, (24, 30, 30)), (33, 1, (15, 16, 11))]
)
def test_quotients_lose_nothing(v, multiplier, sizes, monkeypatch):
    monkeypatch.setattr("propus_alg.search.fibres.join.IMAGES_PER_SECOND", 1e12)
    pruned = pa.classify(v, sizes=sizes, multipliers=multiplier)
    assert pruned.classes > 0
    assert pruned == pa.classify(v, sizes=sizes, multipliers=multiplier, quotients=False)


@pytest.mark.parametrize(("v", "sizes", "engine"), [(31, (13, 14, 11), "fibres"), (25, (9, 12, 9), "lists")])
def test_little_memory_gives_the_same_classes(v, sizes, engine):
    assert pa.classify(v, sizes=sizes, engine=engine, memory="64K") == pa.classify(v, sizes=sizes)


def test_the_engines_agree_without_multipliers_in_a_product():
    """Here a fingerprint needs several characters, and two cycles are cut by translations."""
    by_fibres = pa.classify("5x5")
    assert by_fibres.classes > 10
    assert by_fibres == pa.classify("5x5", engine="lists")
