import pickle
from itertools import combinations

import numpy as np
import pytest

import propus_alg as pa
from propus_alg.search.spaces.setting import Setting

SETTINGS = [
    ("21", "4", "8", False),
    ("28", "9", "13", True),
    ("5x5", "[[0,-1],[1,-1]]", "[[0,1],[1,0]]", False),  # the twist inverts the multiplier
    ("2x2x3", "1", "[[1,1,0],[0,1,0],[0,0,-1]]", True),
    ("GF(25)", "x^8", "frobenius", True),
]


@pytest.fixture(params=SETTINGS, ids=str)
def setting(request):
    return Setting.checked(pa.parse_group(request.param[0]), *request.param[1:])


def test_atoms_and_classes_are_the_orbits_of_the_larger_groups(setting):
    sigma, H = setting.sigma, setting.multipliers.generators
    extras = [sigma * -1], [], [sigma], [sigma, -1]
    for labels, extra in zip((*setting.atom_labels, setting.class_labels), extras, strict=True):
        assert np.array_equal(labels, pa.MultiplierGroup(setting.group, [*H, *extra]).orbit_labels)


def test_the_parameter_sets_are_those_that_unions_of_atoms_reach(setting):
    atoms = [np.bincount(labels).tolist() for labels in setting.atom_labels]
    sums = [{sum(some) for k in range(len(sizes) + 1) for some in combinations(sizes, k)} for sizes in atoms]
    every = pa.parameter_sets(setting.group.order, normalized=False, bordered=setting.bordered)
    assert setting.parameter_sets() == [p for p in every if all(map(set.__contains__, sums, p.sizes))]


def test_a_setting_survives_text_and_pickling(setting):
    assert {Setting.from_dict(setting.to_dict()), pickle.loads(pickle.dumps(setting))} == {setting}


def test_a_twist_must_be_an_involution_that_normalises_the_multipliers():
    with pytest.raises(pa.InputError, match="the twist 2 is not an involution of Z_21"):
        Setting.checked(pa.CyclicGroup(21), twist=2)
    with pytest.raises(pa.InputError, match="does not normalise the multiplier group"):
        Setting.checked(pa.AbelianGroup(5, 5), [[2, 0], [0, 1]], [[0, 1], [1, 0]])
