import itertools
import sys
from collections import Counter

import numpy as np
import pytest

import propus_alg as pa
from propus_alg.matrices.profiles import pair_profiles


def scrambled(H, seed=0):
    rng, n = np.random.default_rng(seed), len(H)
    return H[rng.permutation(n)][:, rng.permutation(n)] * rng.choice([-1, 1], n) * rng.choice([-1, 1], (n, 1))


def paley(p):
    squares = {x * x % p for x in range(1, p)}
    core = np.array([[1 if (j - i) % p in squares else -1 for j in range(p)] for i in range(p)])
    return np.pad(core, (1, 0), constant_values=1)


def sylvester(n):
    return np.array([[(-1) ** (i & j).bit_count() for j in range(n)] for i in range(n)])


@pytest.mark.parametrize(
    ("H", "count"),
    [
        (sylvester(1), 2),
        (sylvester(2), 8),
        (sylvester(4), 192),
        (paley(7), 21504),
        (paley(11), 190080),
        (sylvester(16), 10321920),
        (paley(19), 6840),
        (paley(23), 12144),
    ],
)
def test_known_numbers_of_automorphisms(H, count):
    assert pa.automorphism_count(H) == pa.automorphism_count(scrambled(H)) == count


def test_the_five_classes_of_order_16():
    """Hall found five, of which two are each other's transposes."""
    H = sylvester(8)
    doubled = [
        np.block([[H, K], [H, -K]])
        for K in [H, *(H[np.random.default_rng(seed).permutation(8)] for seed in range(25))]
    ]
    matrices = doubled + [M.T for M in doubled]
    classes = pa.hadamard_classes(matrices)
    counts = sorted(pa.automorphism_count(matrices[members[0]]) for members in classes)
    assert counts == [49152, 86016, 86016, 294912, 10321920]
    assert sorted(itertools.chain(*classes)) == list(range(len(matrices)))
    assert len(pa.hadamard_classes(matrices, transpose=True)) == 4
    M = next(M for M in doubled if pa.automorphism_count(M) == 86016)
    assert not pa.are_equivalent(M, M.T) and pa.find_equivalence(M, M.T) is None
    assert pa.are_equivalent(M, scrambled(M.T), transpose=True)


@pytest.mark.parametrize("n", [1, 2, 12, 36, 92])
def test_the_signed_permutations_of_a_scrambled_matrix(n):
    H, K = (scrambled(pa.symmetric_hadamard(n), seed) for seed in (1, 2))
    P, Q = pa.find_equivalence(H, K.tolist())
    assert np.array_equal(P @ H @ Q, K)
    assert all(np.array_equal(X @ X.T, np.eye(n)) for X in (P, Q))


def test_the_graphs_decide_where_the_profiles_cannot(monkeypatch):
    monkeypatch.setattr(
        "propus_alg.matrices.profiles.pair_profiles", lambda H, _: np.zeros(H.shape, np.uint64)
    )
    doubled = np.kron(sylvester(2), paley(11))
    assert pa.hadamard_classes([paley(23), doubled, scrambled(paley(23)), paley(11)]) == [[0, 2], [1], [3]]


def test_pairs_have_the_same_hash_exactly_if_they_have_the_same_profile():
    H = pa.catalogue.families(17)[0].matrix()  # its rows fill more than one word
    hashes = pair_profiles(H, lambda fraction: None)
    pairs = set()
    for i, j in list(itertools.combinations(range(len(H)), 2))[::5]:
        others = np.delete(H, [i, j], axis=0)
        pairs.add((hashes[i, j], np.bincount(abs(others * H[i] * H[j] @ others.T).ravel()).tobytes()))
    assert len(pairs) == len(dict(pairs)) == len(Counter(profile for _, profile in pairs)) > 1


def test_the_papers_eight_families_for_47_give_eight_classes():
    matrices = [F.matrix() for F in pa.catalogue.families(47, source="paper")]
    assert pa.hadamard_classes([*matrices, scrambled(matrices[3])]) == [
        [0],
        [1],
        [2],
        [3, 8],
        [4],
        [5],
        [6],
        [7],
    ]


def test_what_cannot_be_compared_is_refused(monkeypatch):
    with pytest.raises(pa.NotHadamard, match="K: rows 0 and 1"):
        pa.are_equivalent(sylvester(2), [[1, 1], [1, 1]])
    with pytest.raises(pa.NotHadamard, match="matrix 0: the matrix must be square"):
        pa.hadamard_classes(sylvester(2))
    with pytest.raises(pa.LimitError, match="1,024"):
        pa.automorphism_count(np.broadcast_to(1, (10**6, 10**6)))
    monkeypatch.setitem(sys.modules, "igraph", None)
    with pytest.raises(ImportError, match="extra 'equivalence'"):
        pa.automorphism_count(sylvester(2))


def test_normalizing_keeps_the_class_and_the_symmetry():
    for H in pa.turyn_family(13).matrix(np.int8), -pa.turyn_family(13).matrix(), scrambled(paley(19)):
        before, N = H.copy(), pa.normalize(H)
        assert (N[0] == 1).all() and (N[:, 0] == 1).all() and N.dtype == np.int64
        assert pa.are_equivalent(H, N) and np.array_equal(H, before)
        assert pa.is_symmetric_hadamard(N) == pa.is_symmetric_hadamard(H)
    with pytest.raises(pa.NotHadamard):
        pa.normalize([[1, 1], [1, 1]])
