import itertools
from math import gcd

import pytest
import sympy

import propus_alg as pa


@pytest.mark.parametrize("v", [1, 2, 8, 15, 21, 24, 35, 63, 73])
def test_every_subgroup_is_listed_once(v):
    units = [k for k in range(1, max(v, 2)) if gcd(k, v) == 1]
    cyclic = {frozenset(pow(g, e, v) or 1 for e in range(v)) for g in units}
    triples = itertools.combinations_with_replacement(cyclic, 3)  # these unit groups have rank at most 3
    expected = {frozenset(a * b * c % v or 1 for a, b, c in itertools.product(*three)) for three in triples}
    found = pa.CyclicGroup(v).multiplier_groups()
    assert sorted(sorted(H) for H in found) == sorted(map(sorted, expected))
    assert [H.order for H in found] == sorted(map(len, expected))


def test_the_subgroups_of_a_field_match_the_divisors():
    assert [H.order for H in pa.FiniteField(49).multiplier_groups()] == sympy.divisors(48)


def test_a_product_lists_one_cyclic_subgroup_of_each_class():
    # GL(2, 3) has two classes of involutions, and one of cyclic groups of each other order.
    assert [H.order for H in pa.AbelianGroup(3, 3).multiplier_groups()] == [1, 2, 2, 3, 4, 6, 8]
    assert [H.order for H in pa.AbelianGroup(5, 5, 5).multiplier_groups()] == [1, 2, 4]


@pytest.mark.parametrize("spec", ["1", "45", "2x4", "5x5", "3x15", "GF(7)", "GF(16)", "GF(27)"])
def test_orbits_against_the_permutations(spec):
    G = pa.parse_group(spec)
    for H in (*G.multiplier_groups(), G.block([]).stabilizer()):
        orbits = sorted({tuple(sorted(set(column))) for column in H.permutations.T.tolist()})
        assert [tuple(orbit.indices) for orbit in H.orbits()] == orbits
        assert all(H.orbit_labels[x] == label for label, orbit in enumerate(orbits) for x in orbit)
        assert H.permutations[0].tolist() == list(range(G.order))
        chosen = H.representatives()[::2]
        assert H.representatives(H.union(chosen)) == chosen
        assert H.union(chosen).stabilizer() >= H
        assert pa.parse_multipliers(G, H.spec) == H == G.multiplier_group(list(H))
        assert H.to_sympy().order() == H.order


def test_the_groups_of_the_paper():
    assert repr(pa.CyclicGroup(73).multiplier_group(8)) == "<8> = {1, 8, 64} in Z_73*"
    H = pa.CyclicGroup(113).multiplier_group({1, 16, 28, 30, 49, 106, 109})
    assert (H.order, 28 in H, 2 in H, 0 in H) == (7, True, False, False)
    assert pa.CyclicGroup(113).multiplier_group().spec == "1"


def test_orbits_are_not_mixed_up():
    G = pa.CyclicGroup(7)
    H = G.multiplier_group(2)
    with pytest.raises(pa.InputError, match="1 and 4 represent the same orbit"):
        H.union([1, 4])
    with pytest.raises(pa.InputError, match="not a union of orbits"):
        H.representatives(G.block([1, 2]))
    with pytest.raises(pa.InputError, match="different groups"):
        H.fixes(pa.CyclicGroup(9).block([1]))


def test_the_stabilizer_of_a_singer_set_is_generated_by_its_prime():
    G = pa.CyclicGroup(21)
    assert G.block([3, 6, 7, 12, 14]).stabilizer() == G.multiplier_group(2)


def test_a_diagonal_matrix_may_be_given_by_its_diagonal():
    G = pa.AbelianGroup(2, 3, 37)
    assert G.automorphism([1, -1, 10])((1, 1, 1)) == (1, 2, 10)
    H = G.multiplier_group(G.automorphism([1, 1, 10]))
    assert H.order == 3 and H == pa.parse_multipliers(G, "[1,1,10]") == G.multiplier_group([[1, 1, 10]])
    assert G.multiplier_group([1, 5, 7]) == G.multiplier_group(5, 7)
