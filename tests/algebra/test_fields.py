import math
import shutil
import subprocess

import galois
import numpy as np
import pytest
import sympy

import propus_alg as pa


@pytest.mark.parametrize(
    ("q", "modulus"), [(2, None), (7, None), (8, None), (9, "x^2 + 1"), (16, "x^4+x^3+x^2+x+1"), (25, None)]
)
def test_arithmetic_against_sympy_polynomials(q, modulus):
    K = pa.FiniteField(q, modulus)
    x = sympy.Symbol("x")
    polynomial = {a: sympy.Poly(a.coordinates, x, modulus=K.characteristic) for a in K}
    f = sympy.Poly(K._modulus, x, modulus=K.characteristic)
    for a in K:
        for b in K:
            assert polynomial[a * b] == polynomial[a] * polynomial[b] % f
            assert polynomial[a - b] == polynomial[a] - polynomial[b]
            assert not b or a / b * b == a
        assert K.frobenius(a) == a**K.characteristic
        assert a.is_square() == any(b * b == a for b in K)
        assert K(repr(a)) == K(a.to_sympy()) == K(a.coordinates) == a
    assert K(K.modulus) == 0
    assert len({K.primitive_element**k for k in range(q)}) == q - 1


def test_the_automorphisms_are_the_semilinear_maps():
    K = pa.FiniteField(27)
    expected = [[(a * x ** (3**i)).index for x in K] for a in K if a for i in range(3)]
    assert sorted(K.automorphisms().tolist()) == sorted(expected)
    assert K.automorphisms()[0].tolist() == list(range(27))


def test_every_form_of_a_modulus():
    x = sympy.Symbol("x")
    forms = "x^2 + 1", "α**2 − 2", [1, 0, 1], x**2 + 1, sympy.Poly(x**2 + 1, modulus=3)
    assert {pa.FiniteField(9, form).modulus for form in forms} == {"x^2 + 1"}
    assert pa.FiniteField(9).modulus == "x^2 + 2x + 2"
    assert pa.FiniteField(9, "x^2 + 1", "i") == pa.FiniteField(9, "x^2 + 1") != pa.FiniteField(9)


def test_to_and_from_galois():
    K = pa.FiniteField(9, "x^2 + 1")
    GF = K.to_galois()
    assert pa.FiniteField.from_galois(GF) == K
    assert [K(a.to_galois() ** 2 + GF(1)) for a in K] == [a**2 + 1 for a in K]
    assert K.block(GF([1, 5])).indices.tolist() == [1, 5]
    assert pa.FiniteField(3)(galois.GF(3)(2)) == 2
    with pytest.raises(pa.InputError, match="different groups"):
        pa.FiniteField(9).block(GF([1, 5]))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: pa.FiniteField(12), "prime power, and 12 is not"),
        (lambda: pa.FiniteField(9, "x^2 + 2"), "reducible"),
        (lambda: pa.FiniteField(9, "x^999999999 + x^2 + 1"), "monic of degree 2"),
        (lambda: pa.FiniteField(9, "2x^2 + 1"), "monic"),
        (lambda: pa.FiniteField(9, "x^2 + y"), "one variable"),
        (lambda: pa.FiniteField(9)("1 2"), "cannot read"),
        (lambda: pa.FiniteField(9, name="2"), "name"),
        (lambda: pa.FiniteField(9).block([4]), "integers are 0..2"),
        (lambda: pa.FiniteField(9).multiplier_group(3), "not a unit"),
        (lambda: pa.FiniteField(9).gen + pa.FiniteField(9, "x^2 + 1").gen, r"GF\(9\) and GF\(9, x\^2 \+ 1\)"),
        (lambda: pa.CyclicGroup(9).block([pa.FiniteField(9).gen]), "elements are integers"),
    ],
)
def test_bad_input_names_the_cause(action, message):
    with pytest.raises(pa.InputError, match=message):
        action()


def test_zero_has_no_inverse():
    with pytest.raises(ZeroDivisionError):
        np.int64(1) / pa.FiniteField(5)(0)


@pytest.mark.parametrize("q", [2, 7, 16, 27])
def test_trace_and_norm_are_the_sum_and_product_of_the_conjugates(q):
    K = pa.FiniteField(q)
    for a in K:
        conjugates = [a**K.characteristic**i for i in range(K.degree)]
        assert a.trace() == sum(conjugates) == int(a.trace())
        assert a.norm() == math.prod(conjugates) == int(a.norm())


def test_only_the_prime_field_converts_to_int():
    three = pa.FiniteField(7)(3)
    assert int(three**-1) == 5 and repr(sympy.Integer(4) * three) == "5"
    assert sympy.Integer(3) == three != sympy.Symbol("x") and three not in pa.CyclicGroup(7)
    with pytest.raises(TypeError, match="not in the prime field"):
        int(pa.FiniteField(9).gen)


def test_a_block_as_a_galois_array():
    K = pa.FiniteField(7)
    array = K.block([1, 2, 4]).to_galois()
    assert type(array) is galois.GF(7) and K.block(array) == K.block([1, 2, 4])
    with pytest.raises(pa.InputError, match="needs a finite field"):
        pa.CyclicGroup(9).block([1]).to_galois()


@pytest.mark.parametrize(("p", "mode"), [(37, "python-calculate"), (41, "jit-calculate"), (43, "jit-lookup")])
def test_the_users_galois_field_keeps_its_mode(p, mode):
    theirs = galois.GF(p, compile="python-calculate")  # made without compiling
    theirs.compile(mode)
    assert pa.FiniteField(p * p).primitive_element.multiplicative_order() == p * p - 1
    assert theirs.ufunc_mode == mode


NAMES = {
    "α": r"\alpha",
    "Λ": r"\Lambda",
    "a_12": "a_{12}",
    "a_b_c": r"\mathit{a\_b\_c}",
    "_": r"\_",
    "αb_": r"\mathit{{\alpha}b\_}",
}


@pytest.mark.parametrize("name", NAMES)
def test_the_name_of_the_generator_in_latex(name):
    assert (pa.FiniteField(27, name=name).gen ** 2).latex() == NAMES[name] + "^{2}"


@pytest.mark.skipif(not shutil.which("latex"), reason="needs TeX")
def test_tex_takes_every_name(tmp_path):
    body = " ".join(f"${(pa.FiniteField(27, name=name).gen ** 2).latex()}$" for name in NAMES)
    (tmp_path / "a.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    subprocess.run(
        ["latex", "-interaction=nonstopmode", "a.tex"], cwd=tmp_path, check=True, capture_output=True
    )
