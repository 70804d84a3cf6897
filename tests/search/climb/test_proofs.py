"""The climb finds a family where there is one, and covers the space where there is none."""

import json
from pathlib import Path

import pytest

import propus_alg as pa
from propus_alg.search.campaigns.settings import Settings

COUNTS = json.loads((Path(__file__).parents[2] / "data" / "twisted_counts.json").read_text())


def climbs_to_a_family(group, **question):
    try:
        family = pa.find_family(group, engine="climb", threads=1, time_limit=60, **question)
    except pa.DoesNotExist:
        return False
    assert family.parameters.sizes == question["sizes"]
    assert all(question["multipliers"].fixes(block) for block in family.blocks)
    return True


def test_it_agrees_with_the_brute_force_counts():
    for row in COUNTS:
        G = pa.AbelianGroup(*row["group"])
        H = pa.MultiplierGroup(G, row["multipliers"])
        question = {"sizes": tuple(row["sizes"]), "twist": row["twist"], "bordered": row["bordered"]}
        assert climbs_to_a_family(G, multipliers=H, symmetric="A", **question) == (row["triples"] > 0), row
    assert {row["triples"] > 0 for row in COUNTS} == {True, False}


@pytest.mark.parametrize(
    ("orders", "most_orbits"),
    [((13, 21), 9), pytest.param(range(9, 40), 13, marks=pytest.mark.slow)],
)
def test_it_agrees_with_the_list_join_in_every_setting(orders, most_orbits):
    verdicts = []
    for setting in (setting for n in orders for setting in Settings(n, 0).batch()):
        if len(setting.multipliers.orbits()) <= most_orbits:
            for parameters in setting.parameter_sets():
                question = {
                    "multipliers": setting.multipliers,
                    "twist": setting.sigma,
                    "bordered": setting.bordered,
                }
                question |= {"sizes": parameters.sizes, "symmetric": "A"}
                try:
                    exists = bool(pa.find_family(setting.group, engine="lists", threads=1, **question))
                except pa.DoesNotExist:
                    exists = False
                assert climbs_to_a_family(setting.group, **question) == exists, (setting, parameters)
                verdicts.append(exists)
    assert verdicts.count(True) > 5 and verdicts.count(False) > 5
