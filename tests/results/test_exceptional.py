"""Each step of the proof in docs/exceptional.md, numerically, for small p."""

import itertools

import numpy as np
import pytest
import sympy

import propus_alg as pa

PRIMES = [3, 5, 7, 11]
# The paper's family for Π_7 in Z_49, which has no symmetric block.
WITHOUT_SYMMETRY = (
    [0, 1, 2, 3, 4, 8, 11, 12, 14, 19, 21, 24, 26, 27, 29, 37, 38, 41, 44, 45, 46],
    [0, 1, 2, 3, 5, 7, 11, 14, 15, 17, 24, 27, 28, 29, 32, 35, 38, 43, 44, 45, 47],
    [0, 1, 2, 5, 6, 8, 10, 11, 12, 14, 16, 18, 21, 22, 23, 30, 31, 32, 36, 37, 41],
)


def times(f, g):
    return np.convolve(f, g)[: len(f)]


def star(f):
    """The series at −y."""
    return f * (-1) ** np.arange(len(f))


def series(terms, length):
    """The first coefficients in y of Σ c·x^k, given as {k: c}, where x = (1 + y)/(1 − y)."""
    x = np.array([1] + [2] * (length - 1), object)
    inverse = np.array([1] + [2 * (-1) ** k for k in range(1, length)], object)
    assert times(x, inverse).tolist() == [1] + [0] * (length - 1)
    total = np.zeros(length, object)
    for sign, step in (1, x), (-1, inverse):
        power = np.array([1] + [0] * (length - 1), object)
        for k in range(max(sign * k for k in terms) + 1):
            total += power * (terms.get(sign * k, 0) if k or sign == 1 else 0)
            power = times(power, step)
    return total


def laurent(sequence):
    """The terms of a sequence, with exponents between −v/2 and v/2."""
    v = len(sequence)
    return {k: int(sequence[k]) for k in range(-(v // 2), v // 2 + 1)}


def defect(a, b, d, p):
    """The series F."""
    F = times(a, star(a)) + 2 * times(b, star(b)) + times(d, star(d))
    F[0] -= 4 * p * p
    return F


def has_the_congruences(F, p):
    return len(F) == p * p and not (F[:p] % p**2).any() and not (F % p).any()


@pytest.mark.parametrize("p", PRIMES)
def test_the_parameters_and_the_substitution(p):
    k, rng = p * (p - 1) // 2, np.random.default_rng(p)
    assert pa.exceptional_parameter_set(p).sizes == (k, k, k)
    assert pa.exceptional_parameter_set(p).lam == p * (p - 2)
    G = pa.CyclicGroup(p * p)
    B = G.block(rng.choice(p * p, k, replace=False))
    half = rng.choice(np.arange(1, p * p // 2 + 1), k // 2, replace=False).tolist()
    A = G.block([*half, *(p * p - g for g in half), *[0] * (k % 2)])
    a, b, b_star = (series(laurent(X.sequence()), 2 * p) for X in (A, B, B.conjugate()))
    assert a[0] == b[0] == p
    assert not a[1::2].any() and b[1::2].any() and (b_star == star(b)).all()


@pytest.mark.parametrize("p", [3, 5, 7])
def test_a_multiple_of_the_relation_has_the_congruences_and_no_more(p):
    relation = series({p * p: 1, 0: -1}, p * p + 1)
    cofactor = series(laurent(np.random.default_rng(p).integers(-9, 9, 11)), p * p + 1)
    assert has_the_congruences(times(relation, cofactor)[:-1], p)
    assert relation[p] % p**2 and relation[p * p] % p


@pytest.mark.parametrize("p", PRIMES)
def test_the_two_coefficients_of_f_that_the_proof_reads(p):
    rng = np.random.default_rng(p)
    for e in range(1, p):
        a, b, d = coefficients = rng.integers(-99, 99, (3, 2 * p))
        coefficients[:, :e] *= p
        coefficients[:, 0], a[1::2] = p, 0
        F, (α, β, δ) = defect(a, b, d, p), coefficients[:, e]
        assert (F[2 * e] - α**2 - (-1) ** e * (2 * β**2 + δ**2)) % p == 0
        assert e % 2 or (F[e] - 2 * p * (α + 2 * β + δ)) % p**2 == 0


@pytest.mark.parametrize("p", [3, 5, 7, 11, 13, 17, 19, 23])
def test_the_congruences_force_zero_just_for_the_primes_of_the_theorem(p):
    triples = [t for t in itertools.product(range(p), repeat=3) if any(t)]
    odd = any(α == 0 and (2 * β**2 + δ**2) % p == 0 for α, β, δ in triples)
    even = any((α**2 + 2 * β**2 + δ**2) % p == 0 == (α + 2 * β + δ) % p for α, β, δ in triples)
    assert odd == even == (p % 8 in (1, 3))


@pytest.mark.parametrize("p", PRIMES)
def test_a_series_vanishes_exactly_if_the_image_in_the_quotient_does(p):
    """Both maps are linear. Modulo p the series depends on the image alone, and determines it."""
    rows = np.array([series({k: 1}, p) % p for k in range(-p, 2 * p)]).astype(int)
    assert (rows[:p] == rows[p : 2 * p]).all() and (rows[:p] == rows[2 * p :]).all()
    assert sympy.Matrix(rows[:p]).det() % p


def test_sequences_with_a_vanishing_image_are_too_large():
    G = pa.CyclicGroup(9)
    images = [G.ring_element(signs).image(3) for signs in itertools.product((1, -1), repeat=9)]
    assert {int(X.autocorrelation()[0]) for X in images if X % 3 == 0} == {3**3}


@pytest.mark.parametrize(("p", "blocks"), [(3, None), (7, WITHOUT_SYMMETRY)])
def test_families_outside_the_hypotheses_pass_the_first_step_and_fail_the_second(p, blocks):
    G = pa.CyclicGroup(p * p)
    if blocks is None:
        subsets = [G.block(X) for X in itertools.combinations(range(9), 3)]
        triples = itertools.product(filter(pa.Block.is_symmetric, subsets), subsets[:28], subsets[:28])
        blocks = next((A, B, D) for A, B, D in triples if pa.is_difference_family(A, B, B, D))
    family = pa.PropusFamily(*map(G.block, blocks))
    a, b, d = (series(laurent(X.sequence()), p * p) for X in family.blocks)
    assert has_the_congruences(defect(a, b, d, p), p)
    assert any((f[:p] % p).any() for f in (a, b, d))
    assert sum(X.signs().image(p).autocorrelation()[0] for X in (*family.blocks, family.C)) == 4 * p * p
