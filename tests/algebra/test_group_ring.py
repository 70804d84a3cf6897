from collections import Counter

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import propus_alg as pa

GROUPS = [
    pa.CyclicGroup(1),
    pa.CyclicGroup(6),
    pa.CyclicGroup(7),
    pa.AbelianGroup(2, 4),
    pa.AbelianGroup(3, 3),
]


@st.composite
def elements(draw, count):
    G = draw(st.sampled_from(GROUPS))
    height = draw(st.sampled_from([1, 2**26, 2**62, 2**70]))  # on both sides of each change of number type
    coefficients = st.lists(st.integers(-height, height), min_size=G.order, max_size=G.order)
    return [G.ring_element(draw(coefficients)) for _ in range(count)]


def schoolbook(X, Y):
    G, product = X.group, Counter()
    for i in np.flatnonzero(X.coefficients):
        for j in np.flatnonzero(Y.coefficients):
            product[G.element(G.add_indices(i, j))] += int(X.coefficients[i]) * int(Y.coefficients[j])
    return G.ring_element(product)


@given(elements(3))
def test_ring_laws(triple):
    X, Y, Z = triple
    assert schoolbook(X, Y) == X * Y == Y * X
    assert X * Y + X * Z == X * (Y + Z)
    assert X + X + X + X == 4 * X == 1 - (1 + -X * 4)
    assert X * X * X == X**3
    assert X * X.group == X.augmentation() * X.group


@given(elements(2))
def test_homomorphisms(pair):
    X, Y = pair
    G = X.group
    orders = [sympy.primefactors(n)[0] if n > 1 else 1 for n in G.factors]
    for f in (lambda Z: Z.conjugate(), lambda Z: Z.apply(5), lambda Z: Z.image(*orders)):
        assert f(X * Y) == f(X) * f(Y)
    last = G.element(G.order - 1)
    assert X.translate(last) == X * G.block([last])
    assert pow(X, 5, 5) == X.apply(5) % 5
    assert G.ring_element(X.to_sympy()) == X
    assert ((X * Y).to_matrix() == X.to_matrix().astype(object) @ Y.to_matrix()).all()


@pytest.mark.parametrize("factors", [(500,), (2000,), (40, 50)])
def test_sparse_products_in_large_groups(factors):
    G = pa.AbelianGroup(*factors)
    X, Y = G.block_from_indices([1, 77, 499]) - 2, G.block_from_indices(range(3, 500, 7))
    assert schoolbook(X, Y) == X * Y


def test_integers_of_every_kind_are_scalars():
    G = pa.CyclicGroup(7)
    X = G.block([1, 2, 4])
    for two in 2, np.int8(2), sympy.Integer(2):
        assert two * X == X * two == X + X
        assert two + G == X * X.conjugate()
    with pytest.raises(TypeError):
        X * 0.5


def test_equal_things_hash_alike():
    G = pa.CyclicGroup(3)
    X = G.block([1])
    assert len({X, X + 0}) == len({X**3, 1}) == len({X + X**2 + 1, G}) == 1
    assert X != 1
    assert X != G


def test_printing():
    G, P = pa.CyclicGroup(7), pa.AbelianGroup(3, 3)
    assert (repr(0 * G), repr(-G)) == ("0", "-G")
    assert repr(7 - 2 * G + G.block([3])) == "7 + x^3 - 2*G"
    assert repr(-P.block([(1, 2)])) == "-x^(1, 2)"
    assert (7 - 2 * G.block([3])).latex() == r"7 - 2\,x^{3}"


def test_groups_do_not_mix():
    X, Y = pa.CyclicGroup(9).block([1]), pa.AbelianGroup(3, 3).block([(0, 1)])
    for action in (lambda: X + Y, lambda: X * Y, lambda: X | Y, lambda: X - Y.group):
        with pytest.raises(pa.InputError, match="different groups: Z_9 and Z_3 × Z_3"):
            action()


def test_bad_coefficients_and_quotients():
    G = pa.CyclicGroup(6)
    for source in [1, 2], [0.5] * 6, sympy.Symbol("y") * sympy.Symbol("x"), sympy.Symbol("x") / 2, None:
        with pytest.raises(pa.InputError):
            G.ring_element(source)
        with pytest.raises(pa.InputError):
            pa.GroupRingElement(G, source)
    with pytest.raises(pa.InputError, match="divisor"):
        G.block([1]).image(4)


def test_laurent_polynomials_in_any_symbol():
    x, y, x1, x2 = sympy.symbols("x y x1 x2")
    G, P = pa.CyclicGroup(7), pa.AbelianGroup(2, 5)
    assert G.ring_element(x + 1 / x) == G.ring_element(y + y**6) == G.block([1, 6])
    assert G.ring_element((y - 1 / y) ** 2) == G.block([2, 5]) - 2
    assert G.ring_element(sympy.Poly(3 * y**2 + 1)) == G.ring_element({2: 3, 0: 1})
    assert G.ring_element(x ** (7 * 10**30 + 2)) == G.block([2])
    assert P.ring_element(x1 / x2) == P.ring_element(y / x, symbols=(y, x)) == P.block([(1, 4)])
    for source, message in (
        (x * y, "one symbol, not in x, y"),
        (1 / (1 + x), "not a polynomial"),
        (2**x, "not a poly"),
    ):
        with pytest.raises(pa.InputError, match=message):
            G.ring_element(source)
    with pytest.raises(pa.InputError, match="x1, x2, not in x, y; symbols="):
        P.ring_element(x * y)


def test_exact_division_and_the_way_back_to_a_block():
    G = pa.CyclicGroup(7)
    X = G.block([1, 2, 4])
    assert list(G.block((X * X - X) / 2)) == [3, 5, 6]
    assert 10**40 * X / -(10**40) == -X
    with pytest.raises(pa.InputError, match="not divisible by 2"):
        X / 2
    with pytest.raises(ZeroDivisionError):
        X / 0
    with pytest.raises(pa.InputError, match="that of 3 is 2"):
        G.block(X * X)


def test_images_under_endomorphisms():
    X = pa.CyclicGroup(15).block([0, 1, 2, 5, 11])
    assert X.apply(3) == X.group.ring_element({0: 2, 3: 2, 6: 1}) and X.apply(0) == 5
    assert (X**3 - X.apply(3)) % 3 == 0
    P = pa.AbelianGroup(3, 3)
    assert P.block([(1, 0), (1, 2), (2, 2)]).apply([[1, 0], [0, 0]]) == P.ring_element({(1, 0): 2, (2, 0): 1})
    assert pa.FiniteField(7).block([1, 2]).apply(0) == 2


def test_compression_adds_autocorrelations_and_samples_the_spectrum():
    X = pa.CyclicGroup(15).block([0, 1, 2, 5, 11])
    compressed = X.signs().image(5)
    assert compressed.autocorrelation().tolist() == X.autocorrelation().reshape(3, 5).sum(axis=0).tolist()
    assert compressed.power_spectrum() == pytest.approx(X.power_spectrum()[::3])
    assert (10**20 * X).autocorrelation()[0] == 5 * 10**40
