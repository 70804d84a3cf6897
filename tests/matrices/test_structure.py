"""The checks take short cuts through structure. They must agree with the full product, on near misses too."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import propus_alg as pa
from propus_alg.families import hadamard

STRUCTURED = {
    "doubling": lambda: pa.symmetric_hadamard(368, construction="doubling"),
    "product": lambda: np.kron(pa.hadamard(12), pa.hadamard(28)),
    "skew doubling": lambda: pa.skew_hadamard(288),
    "back-circulant": lambda: pa.symmetric_hadamard(284),
    "circulant": lambda: pa.skew_hadamard(284),
    "Paley II": lambda: pa.symmetric_hadamard(276),
}


def by_product(M):
    exact = M.astype(np.float32)
    return np.array_equal(exact @ exact.T, len(M) * np.eye(len(M)))


@pytest.mark.parametrize("name", STRUCTURED)
def test_no_full_product_is_taken(name, monkeypatch):
    H, orders, full = STRUCTURED[name](), [], hadamard._first_failure
    monkeypatch.setattr(hadamard, "_first_failure", lambda M: orders.append(len(M)) or full(M))
    assert pa.is_hadamard(H) and len(H) not in orders


@given(st.sampled_from(list(STRUCTURED)), st.integers(-3, 275), st.integers(-3, 275))
def test_one_wrong_entry_is_caught(name, i, j):
    H = STRUCTURED[name]()
    H[i, j] *= -1
    assert not pa.is_hadamard(H)


def test_the_right_structure_with_a_wrong_factor_is_caught():
    good, H2 = pa.hadamard(132), pa.hadamard(2)
    bad = good.copy()
    bad[70, 90] *= -1
    assert not pa.is_hadamard(np.kron(H2, bad)) and not pa.is_hadamard(np.kron(bad, H2))
    assert not pa.is_hadamard(np.kron(np.ones((2, 2)), good))
    assert not pa.is_hadamard(np.block([[good, good], [bad, -bad]]))
    assert pa.is_hadamard(np.block([[good, good], [good[::-1], -good[::-1]]]))


@given(
    st.sampled_from([1, -1]),
    st.sets(st.integers(0, 282), max_size=2),
    st.tuples(*[st.sampled_from([1, -1])] * 3),
)
def test_bordered_circulants_agree_with_the_product(step, flips, border):
    H = pa.symmetric_hadamard(284)
    row = H[1, 1:] * np.where(np.isin(np.arange(283), list(flips)), -1, 1)
    H[1:, 1:] = [np.roll(row, step * i) for i in range(283)]
    H[0], H[:, 0], H[0, 0] = border
    assert pa.is_hadamard(H) == by_product(H)


def test_each_half_of_a_two_block_matrix_is_checked():
    H = pa.symmetric_hadamard(276)
    H[138, :138] *= -1
    assert not pa.is_hadamard(H)


@pytest.mark.parametrize("n", [10, 12, 258, 288])
def test_conference_check(n):
    C = pa.conference_matrix(n, dtype=np.int8)
    before = C.copy()
    assert pa.is_conference_matrix(C) and np.array_equal(C, before) and not pa.is_hadamard(C)
    C[[3, 7], [7, 3]] *= -1
    with pytest.raises(pa.NotHadamard, match="not orthogonal"):
        pa.check_conference_matrix(C)
    C[3, 7] = 0
    with pytest.raises(pa.NotHadamard, match=r"entry \(3, 7\) is 0, not 1 or -1"):
        pa.check_conference_matrix(C)
    C[5, 5] = 1
    with pytest.raises(pa.NotHadamard, match=r"entry \(5, 5\) is 1, not 0"):
        pa.check_conference_matrix(C)
