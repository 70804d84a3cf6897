import json
import pickle
from functools import cache
from itertools import product

import numpy as np
import pytest

import propus_alg as pa

SWAP = [[0, 1], [1, 0]]
SETTINGS = [
    ("8", 3, False),
    ("8", 3, True),
    ("8", 5, True),
    ("6", 1, True),
    ("9", 1, True),
    ("5", -1, True),
    ("7", -1, False),
    ("3x3", SWAP, False),
    ("3x3", SWAP, True),
    ("2x4", [[1, 1], [0, 1]], True),
    ("GF(9)", "frobenius", True),
]
SETTINGS = [
    (pa.parse_group(group), json.dumps(twist).strip('"'), border) for group, twist, border in SETTINGS
]


@cache
def brute_force(G, twist, bordered):
    """Every family, as three ±1 sequences, straight from the definition."""
    sigma = G.automorphism(next(iter(pa.parse_multipliers(G, twist).generators), 1)).permutation
    rows = np.array(list(product((1, -1), repeat=G.order)))
    paf = np.einsum("ig,igh->ih", rows, rows[:, G.addition_table()])[:, 1:]
    middles = {}
    for b, both in zip(rows, paf + paf[:, sigma[1:] - 1], strict=True):
        middles.setdefault(tuple(both), []).append(b)
    firsts, lasts = (np.flatnonzero((rows == rows[:, p]).all(axis=1)) for p in (sigma[G.negation()], sigma))
    return [
        (rows[a], b, rows[d])
        for a, d in product(firsts, lasts)
        for b in middles.get(tuple(-4 * bordered - paf[a] - paf[d]), [])
    ]


def sample(G, twist, bordered, count=25):
    triples = brute_force(G, twist, bordered)
    chosen = np.random.default_rng(0).choice(len(triples), count)
    return [
        pa.PropusFamily(*map(G.block_from_sequence, triples[i]), twist=twist, bordered=bordered)
        for i in chosen
    ]


@pytest.mark.parametrize(("G", "twist", "bordered"), SETTINGS, ids=str)
def test_every_kind_of_family_gives_a_symmetric_matrix_and_survives_storage(G, twist, bordered):
    order = 4 * (G.order + bordered)
    for F in sample(G, twist, bordered):
        H = F.matrix()
        assert (abs(H) == 1).all() and (H == H.T).all() and (order * np.eye(order) == H @ H.T).all()
        assert F.parameters in pa.parameter_sets(G.order, complements=True, bordered=bordered)
        assert pa.ParameterSet(str(F.parameters)) == F.parameters == pickle.loads(pickle.dumps(F.parameters))
        assert (
            F
            == pa.PropusFamily.from_dict(json.loads(json.dumps(F.to_dict())))
            == pickle.loads(pickle.dumps(F))
        )
        assert pa.PropusFamily(F.A, F.B, F.C, F.D, twist=F.twist, bordered=F.bordered) == F
        assert F.normalized().parameters == F.parameters.normalized()


@pytest.mark.parametrize(("G", "twist", "bordered"), SETTINGS, ids=str)
def test_the_canonical_form_is_constant_on_a_class_and_lies_in_it(G, twist, bordered):
    random = np.random.default_rng(1)
    automorphisms = [pa.Automorphism(G, row[G._basis]) for row in G.automorphisms()]

    def moves(X):
        return [Y.translate(t) for Y in (X, X.conjugate()) for t in G]

    for F in sample(G, twist, bordered, 4):
        canonical, images = F.canonical(), [F.apply(phi) for phi in automorphisms]
        assert any(
            E.sigma == canonical.sigma
            and all(Y in moves(X) for X, Y in zip(E.blocks, canonical.blocks, strict=True))
            for E in images
        )
        E = images[random.integers(len(images))]
        A = [X for X in moves(E.A) if X.apply(E.sigma) == X.conjugate()]
        D = [X for X in moves(E.D) if X.apply(E.sigma) == X]
        blocks = (choices[random.integers(len(choices))] for choices in (A, moves(E.B), D))
        moved = pa.PropusFamily(*blocks, twist=E.twist, bordered=bordered)
        assert moved.canonical() == canonical
        assert moved.exchanged().is_equivalent(F, exchange=True)


def example(**changes):
    record = {
        "group": [8],
        "twist": 3,
        "bordered": True,
        "A": [0, 1, 2, 5],
        "B": [0, 1, 2, 4],
        "D": [0, 1, 3],
    }
    return pa.PropusFamily.from_dict(record | changes)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"A": [1, 2, 3, 6]}, "σ.A. is not −A, since the block holds 1 but not 5"),
        ({"D": [1, 2, 4]}, "σ.D. is not D, since the block holds 1 but not 3"),
        ({"C": [0, 1, 2, 4]}, "C is not σ.B."),
        ({"B": [0, 1, 2, 3]}, "the difference 1 occurs 7 times instead of λ = 6"),
        ({"bordered": False}, "instead of λ = 7.*= 4v"),
        ({"twist": 1}, "not a bordered propus family in Z_8: A is not symmetric"),
        ({"twist": 2}, "the twist 2 is not an automorphism"),
        ({"twist": 1.5}, "the twist 1.5 is not an automorphism"),
        ({"twist": True}, "give a multiplier"),
        ({"twist": "3,5"}, "it lists several"),
        ({"group": [16]}, "the twist 3 is not an involution of Z_16: its square is 9"),
        ({"bordered": "no"}, "bordered must be True or False"),
    ],
)
def test_a_near_miss_is_refused_with_its_cause(changes, cause):
    with pytest.raises(pa.InputError, match=cause):
        example(**changes)


def test_the_twist_of_a_field_is_semilinear():
    K = pa.FiniteField(9, "x^2 + 1")
    with pytest.raises(pa.InputError, match="must have the form"):
        pa.PropusFamily(*[K.block([])] * 3, twist=[[1, 1], [0, -1]])


def test_only_plain_families_are_written_as_version_1():
    from propus_alg.families.records import write_families

    plain = pa.turyn_family(13)
    assert plain.twist == 1 and plain == pa.PropusFamily(plain.A, plain.B, plain.C, plain.D, twist=1)
    versions = [json.loads("".join(write_families(F)))["version"] for F in ([], [plain], [plain, example()])]
    assert versions == [1, 1, 2]


def test_latex_states_the_twist():
    assert r"\sigma &= 3 \\ A &= \{0, 1, 2, 5\} = -\sigma(A)" in example().latex()
