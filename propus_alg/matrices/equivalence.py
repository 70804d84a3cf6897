"""Equivalence of Hadamard matrices, as isomorphism of graphs, which BLISS decides through igraph.

The graph is McKay's: a vertex for each row and each column and for their negatives, a row being joined to
the columns in which it is +1. That graph alone is so regular that BLISS branches for minutes. So one more
vertex for each row carries its profile as a colour, and the profiles of pairs say which of these are joined.
"""

from __future__ import annotations

from collections.abc import Iterable, Sized
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..algebra.values import brief
from ..support.arguments import check_limit
from ..support.errors import InputError, InputTypeError, MissingExtra
from ..support.progress import Progress
from .normal_form import hadamard_signs

if TYPE_CHECKING:
    import igraph

MAX_EQUIVALENCE_ORDER = 1024
_SPLITTING = "flm"  # of BLISS's rules for branching, the best on Kronecker products, which are the hard case


def are_equivalent(H: ArrayLike, K: ArrayLike, *, transpose: bool = False) -> bool:
    """Whether permuting and negating rows and columns turns one Hadamard matrix into the other.

    :func:`find_equivalence` says how. Like it, this needs the extra ``equivalence``, and takes orders up to
    1024. The time grows at least as the fourth power of the order.

    :param transpose: with ``True``, a matrix also counts as equivalent to its transpose.

    >>> H = pa.symmetric_hadamard(12)
    >>> pa.are_equivalent(H, pa.turyn_family(5).matrix())
    True

    Reference: :doc:`/hadamard-equivalence`.
    """
    return len(_classes([comparable_signs(H, "H"), comparable_signs(K, "K")], transpose, None)) == 1


def find_equivalence(H: ArrayLike, K: ArrayLike) -> tuple[np.ndarray, np.ndarray] | None:
    """Signed permutation matrices P and Q with PHQ = K, verified exactly, or ``None`` if there are none.

    >>> H = pa.symmetric_hadamard(20); K = -H[::-1]
    >>> P, Q = pa.find_equivalence(H, K)
    >>> np.array_equal(P @ H @ Q, K)
    True
    """
    first, second = comparable_signs(H, "H"), comparable_signs(K, "K")
    with Progress("Comparing matrices") as bar:
        return _Graph(first, bar, 0, 2).map_to(_Graph(second, bar, 1, 2))


def automorphism_count(H: ArrayLike) -> int:
    """The number of pairs of signed permutation matrices with PHQ = H. It counts (−I, −I), so it is even.

    >>> pa.automorphism_count(pa.symmetric_hadamard(12))
    190080
    """
    with Progress("Counting automorphisms") as bar:
        graph = _Graph(comparable_signs(H, "H"), bar)
        return int(graph.to_igraph().count_automorphisms(sh=_SPLITTING, color=graph.colours()))


def hadamard_classes(
    matrices: Iterable[ArrayLike], *, transpose: bool = False, progress: bool | None = None
) -> list[list[int]]:
    """Sort Hadamard matrices into classes: lists of their positions, in order of first appearance.

    This is faster than :func:`are_equivalent` on each pair, whose ``transpose`` it shares.

    >>> H = pa.symmetric_hadamard(12)
    >>> pa.hadamard_classes([H, pa.symmetric_hadamard(8), -H])
    [[0, 2], [1]]
    """
    if not isinstance(matrices, Iterable):
        raise InputTypeError(f"matrices must be a list of matrices, not {brief(matrices)}")
    return _classes([comparable_signs(H, f"matrix {i}") for i, H in enumerate(matrices)], transpose, progress)


def comparable_signs(matrix: ArrayLike, name: str) -> np.ndarray:
    """The entries of a Hadamard matrix within the limit. An error starts with the name."""
    try:
        shape = getattr(matrix, "shape", None) or [len(matrix) if isinstance(matrix, Sized) else 0]
        check_limit(shape[0], MAX_EQUIVALENCE_ORDER, "the order")
        return hadamard_signs(matrix)
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None


def _classes(matrices: list[np.ndarray], transpose: bool, progress: bool | None) -> list[list[int]]:
    classes: list[list[int]] = []
    representatives: list[tuple[_Graph, list[int]]] = []
    with Progress("Comparing matrices", progress) as bar:
        for position, signs in enumerate(matrices):
            graph = _Graph(signs, bar, position, len(matrices))
            members = next((known for other, known in representatives if other.map_to(graph)), None)
            if members is None:
                classes.append(members := [])
                representatives.append((graph, members))
                if transpose:
                    representatives.append((_Graph(signs.T, bar, position, len(matrices)), members))
            members.append(position)
    return classes


class _Graph:
    """The vertices are n rows, their n negatives, n columns, their n negatives, and n rows without a sign.

    The profiles are found when first needed, as step ``position`` of ``count`` on the progress bar.
    """

    def __init__(self, signs: np.ndarray, bar: Progress, position: int = 0, count: int = 1) -> None:
        try:
            import igraph
        except ImportError:
            raise MissingExtra.named("equivalence", "igraph") from None
        self.signs, self.order, self._new_graph = signs, len(signs), igraph.Graph
        self._report = lambda fraction: bar.update(position + fraction, count)

    @cached_property
    def _profiles(self) -> np.ndarray:
        from .profiles import pair_profiles

        return pair_profiles(self.signs, self._report)

    @cached_property
    def invariant(self) -> bytes:
        """The same for equivalent matrices."""
        return np.sort(self._profiles.sum(axis=1)).tobytes()

    def colours(self) -> list[int]:
        ranks = np.unique(self._profiles.sum(axis=1), return_inverse=True)[1]
        return [0] * (2 * self.order) + [1] * (2 * self.order) + (2 + ranks).tolist()

    def to_igraph(self) -> igraph.Graph:
        n, plus = self.order, self.signs > 0
        entries = np.argwhere(np.block([[plus, ~plus], [~plus, plus]])) + np.array([0, 2 * n])
        signed = np.arange(2 * n)
        # BLISS has no colours for edges. Every second profile, by rank, tells it enough.
        ranks = np.unique(self._profiles, return_inverse=True)[1].reshape(n, n)
        pairs = np.argwhere(np.triu(ranks % 2)) + 4 * n
        return self._new_graph(5 * n, np.vstack([entries, np.c_[signed, 4 * n + signed % n], pairs]))

    def map_to(self, other: _Graph) -> tuple[np.ndarray, np.ndarray] | None:
        """The signed permutation matrices that turn this matrix into the other, if there are any."""
        n = self.order
        if n != other.order or self.invariant != other.invariant:
            return None
        found, images, _ = self.to_igraph().isomorphic_bliss(
            other.to_igraph(), True, sh1=_SPLITTING, color1=self.colours(), color2=other.colours()
        )
        if not found:
            return None
        P = _signed_permutation(np.array(images[:n]))
        Q = _signed_permutation(np.array(images[2 * n : 3 * n]) - 2 * n).T
        # Each entry of the product has one term, so floating point is exact.
        if not np.array_equal(P.astype(np.float32) @ self.signs @ Q.astype(np.float32), other.signs):
            raise AssertionError("an isomorphism of the graphs is not an equivalence of the matrices")
        return P, Q


def _signed_permutation(images: np.ndarray) -> np.ndarray:
    """The matrix that takes e_i to e_k, or to −e_(k − n), where k is the i-th of the n images."""
    identity = np.eye(len(images), dtype=np.int64)
    return np.hstack([identity, -identity])[:, images]
