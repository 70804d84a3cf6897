"""Rebuild the matrices of the new orders from their stored families, and check them, with numpy alone.

    python examples/check_new_orders.py [ORDER...]

This file does not import the library. It checks every order in the data file, or those that you name, and
exits with status 1 if one fails. Only `is_symmetric_hadamard` needs your trust: the rest merely proposes H.
"""

import json
import sys
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parents[1] / "propus_alg" / "families" / "data" / "orders.json"
K = np.kron([[1, 1], [1, -1]], [[1, 1], [1, -1]]).astype(np.int8)


def is_symmetric_hadamard(H, order):
    if H.shape != (order, order) or not (abs(H) == 1).all() or not (H == H.T).all():
        return False
    H = H.astype(np.float32)  # exact, since every sum is an integer far below 2^24
    return np.array_equal(H @ H.T, order * np.eye(order, dtype=np.float32))


def signs(digits, v):
    """A block is stored in hexadecimal, one bit for each element. It is −1 where the bit is set."""
    return 1 - 2 * np.unpackbits(np.frombuffer(bytes.fromhex(digits), np.uint8))[:v].astype(np.int8)


def matrix(record):
    """The matrix of a family in a product of cyclic groups, whose elements are in lexicographic order."""
    factors = record["group"]
    x = np.indices(factors).reshape(len(factors), -1)  # column g holds the coordinates of the element g
    v = x.shape[1]

    def index(coordinates):
        return np.ravel_multi_index(tuple(coordinates), factors, mode="wrap")

    twist = np.array(record.get("twist", 1))  # an integer or a matrix
    sigma, minus = index(np.dot(twist, x)), index(-x)
    difference = index(x[:, None, :] - x[:, :, None])  # h − g in row g and column h
    a, b, d = (signs(record[name], v) for name in "ABD")
    if (a[sigma] != a[minus]).any():  # in a plain family, the symmetric block may be D
        a, d = d, a
    A, B, C, D = a[difference], b[difference], b[sigma][difference], d[difference]

    def array(A):
        """The propus array times I₄ ⊗ P, where R and P are the permutation matrices of −1 and the twist."""
        BR, CR, DR = B[:, minus], C[:, minus], D[:, minus]
        RB, RC, RD = B[minus], C[minus], D[minus]
        parts = [[-A, BR, CR, DR], [CR, RD, A, -RB], [BR, A, -RD, RC], [DR, -RC, RB, A]]
        return np.block([[X[:, sigma] for X in row] for row in parts])

    def corner(M):
        row_sums = M[::v].reshape(4, 4, v).sum(axis=2)
        return (-K @ row_sums @ K // 4).astype(np.int8)

    M = array(A)
    if not record.get("bordered"):
        return M
    if (abs(corner(M)) != 1).any():
        M = array(-A)
    edge = np.repeat(K, v, axis=1)
    return np.block([[corner(M), edge], [edge.T, M]])


def main(wanted):
    records = {str(r["order"]): r for r in json.loads(DATA.read_text(encoding="utf-8"))["families"]}
    if missing := [order for order in wanted if order not in records]:
        sys.exit(f"No family is stored for {', '.join(missing)}. The orders are {', '.join(records)}.")
    failures = 0
    for order in wanted or records:
        good = is_symmetric_hadamard(matrix(records[order]), int(order))
        print(f"order {order}: {'symmetric Hadamard' if good else 'FAILED'}", flush=True)
        failures += not good
    if failures:
        sys.exit(f"{failures} failed.")


if __name__ == "__main__":
    main(sys.argv[1:])
