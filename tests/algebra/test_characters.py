import cmath
import pickle

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import propus_alg as pa

ζ = pa.root_of_unity
ORDERS = [1, 2, 3, 4, 6, 8, 9, 12, 15, 18, 20, 30]
lists = st.sampled_from(ORDERS).flatmap(lambda n: st.lists(st.integers(-2, 2), min_size=n, max_size=n))


def numerically(coefficients):
    return sum(c * cmath.exp(2j * cmath.pi * k / len(coefficients)) for k, c in enumerate(coefficients))


@given(lists, lists)
def test_cyclotomic_arithmetic_is_that_of_the_complex_numbers(first, second):
    a, b, x, y = (
        pa.CyclotomicInteger(first),
        pa.CyclotomicInteger(second),
        numerically(first),
        numerically(second),
    )
    for exact, rounded in (
        (a + b, x + y),
        (3 - a, 3 - x),
        (a * b, x * y),
        (a**2, x**2),
        (a.conjugate(), x.conjugate()),
    ):
        assert complex(exact) == pytest.approx(rounded, abs=1e-9)
    assert (a == b) == (abs(x - y) < 1e-9)
    assert {a + b - b, 7 * a / 7, pickle.loads(pickle.dumps(a))} == {a}


@pytest.mark.parametrize("n", [*ORDERS, 49, 105, 360])
def test_a_root_of_unity_satisfies_its_cyclotomic_polynomial(n):
    coefficients = sympy.cyclotomic_poly(n, polys=True).all_coeffs()[::-1]
    assert sum(c * ζ(n, k) for k, c in enumerate(coefficients)) == 0
    assert ζ(n).conductor == (n // 2 if n % 4 == 2 else n)
    assert len({ζ(n, k) for k in range(2 * n)}) == n
    assert ζ(n) ** -1 == ζ(3 * n, -3) == ζ(n).galois_conjugate(-1)


def test_cyclotomic_integers_meet_other_numbers():
    assert {ζ(2), ζ(4), 1 + ζ(3) + ζ(3, 2)} == {-1, 1j, 0}
    assert ζ(4) != -1j and ζ(2) == -1.0 and ζ(3) != 1
    assert np.int64(2) * ζ(5) == sympy.Integer(2) * ζ(5) == ζ(5) + ζ(5)
    assert int((ζ(8) + ζ(8, -1)) ** 200) == 2**100
    assert sympy.expand_complex((ζ(8) + ζ(8, -1)).to_sympy()) == sympy.sqrt(2)
    assert abs(3 + 4 * ζ(4)) == 5
    assert repr(ζ(15, 14)) == "ζ15^14" and (2 - 3 * ζ(5, 4)).latex() == r"2 - 3\zeta_{5}^{4}"


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: ζ(0), "at least 1"),
        (lambda: ζ(10**12), "the limit"),
        (lambda: ζ(1031) * ζ(1033), "the limit"),
        (lambda: ζ(5) / 2, "not divisible by 2"),
        (lambda: (1 + ζ(4)) ** -1, "only a root of unity"),
        (lambda: int(ζ(3)), "not a rational integer"),
        (lambda: ζ(9).galois_conjugate(3), "prime to the conductor"),
        (lambda: pa.CyclotomicInteger(3), "list of integers"),
        (lambda: pa.CyclotomicInteger([0.5]), "must be an integer"),
        (lambda: pa.CyclicGroup(5).character(5), "out of range"),
        (lambda: pa.CyclicGroup(5).character(1)(pa.CyclicGroup(6).block([1])), "different groups"),
    ],
)
def test_bad_input_names_the_cause(action, message):
    with pytest.raises(pa.InputError, match=message):
        action()


@pytest.mark.parametrize(
    ("spec", "indices", "n"),
    [("21", [3, 6, 7, 12, 14], 4), ("4x4", [1, 2, 3, 4, 8, 12], 4), ("GF(11)", [1, 3, 4, 5, 9], 3)],
)
def test_the_character_values_of_a_difference_set_have_norm_k_minus_lambda(spec, indices, n):
    G = pa.parse_group(spec)
    D = G.block_from_indices(indices)
    assert [χ(D) * χ(D).conjugate() for χ in G.characters()] == [len(D) ** 2] + [n] * (G.order - 1)


@pytest.mark.parametrize("spec", ["1", "12", "2x6", "GF(9)"])
def test_characters_are_the_fourier_transform(spec):
    G = pa.parse_group(spec)
    X, Y = map(G.ring_element, np.random.default_rng(1).integers(-5, 5, (2, G.order)))
    transform = np.fft.ifftn(X.coefficients.reshape(G.factors)).ravel() * G.order
    assert [complex(χ(X)) for χ in G.characters()] == pytest.approx(transform)
    assert X.power_spectrum() == pytest.approx(abs(transform) ** 2)
    ψ = G.characters()[-1]
    for χ in G.characters():
        assert χ(X * Y) == χ(X) * χ(Y) and χ.conjugate()(X) == χ(X).conjugate()
        assert χ(G) == G.order * χ.is_trivial() and len(χ.kernel()) * χ.order == G.order
        assert [(χ * ψ)(g) for g in G] == [χ(g) * ψ(g) for g in G]
        assert χ.values() == pytest.approx([complex(χ(g)) for g in G])
        assert pickle.loads(pickle.dumps(χ)) == χ


@pytest.mark.parametrize("q", [3, 5, 7, 13, 19, 9, 25, 27])
def test_the_quadratic_gauss_sum_has_the_sign_that_gauss_found(q):
    K = pa.FiniteField(q)
    over_prime_field = cmath.sqrt(K.characteristic * (-1) ** (K.characteristic // 2))
    g = pa.gauss_sum(K, 2)
    assert complex(g) == pytest.approx(-((-over_prime_field) ** K.degree))  # Davenport and Hasse
    assert g * g == q * (-1) ** (q // 2)
    assert pa.gauss_periods(K, 2) == ((g - 1) / 2, (-g - 1) / 2)


@pytest.mark.parametrize(("q", "e"), [(13, 12), (16, 5), (25, 6)])
def test_gauss_and_jacobi_sums_obey_their_identities(q, e):
    K = pa.FiniteField(q)
    g, periods = [pa.gauss_sum(K, e, j) for j in range(e)], pa.gauss_periods(K, e)
    assert g[0] == -1 and pa.jacobi_sum(K, e, 0, 0) == q - 2
    for j in range(1, e):
        assert g[j] * g[j].conjugate() == q
        assert g[j] == sum(ζ(e, i * j) * period for i, period in enumerate(periods))
        assert j == e - 1 or pa.jacobi_sum(K, e, 1, j) * g[j + 1] == g[1] * g[j]


def test_the_additive_characters_of_a_field_come_from_the_trace():
    K = pa.FiniteField(9)
    assert {K.additive_character(a) for a in K} == set(K.characters())
    assert all(K.additive_character(a)(x) == ζ(3, int(a * x + (a * x) ** 3)) for a in K for x in K)
