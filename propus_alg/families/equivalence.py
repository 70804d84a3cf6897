"""The canonical form of a triple of blocks. :meth:`PropusFamily.canonical` states the equivalence."""

from collections.abc import Sequence

import numpy as np

from ..algebra import Automorphism, Block
from .twists import is_identity


def canonical_blocks(
    blocks: Sequence[Block], sigma: Automorphism, automorphisms: np.ndarray, negations: bool
) -> tuple[list[Block], Automorphism]:
    """Give the twist and then each block its first form, by the automorphisms that did best until then."""
    least = []
    least_twist, automorphisms = _least_conjugate(sigma, automorphisms)
    # With σ = 1 these ask nothing new: the origins of any block are its centres of symmetry, if it has some.
    symmetries = (None, None, None) if is_identity(sigma) else (sigma * -1, None, sigma)
    for block, symmetry in zip(blocks, symmetries, strict=True):
        origins = _origins(block) if symmetry is None else _origins_keeping(block, symmetry)
        image, automorphisms = _least_image(block, origins, automorphisms, negations)
        least.append(image)
    return least, least_twist


def _least_conjugate(sigma: Automorphism, automorphisms: np.ndarray) -> tuple[Automorphism, np.ndarray]:
    """The first of the twists φ⁻¹σφ, and all the φ that give it."""
    if is_identity(sigma):
        return sigma, automorphisms
    images = []
    for generator in sigma.group._basis:
        targets = sigma.permutation[automorphisms[:, generator]]
        preimages = (automorphisms == targets[:, None]).argmax(axis=1)
        images.append(preimages.min())
        automorphisms = automorphisms[preimages == images[-1]]
    return Automorphism(sigma.group, images), automorphisms


def _origins_keeping(block: Block, symmetry: Automorphism) -> np.ndarray:
    """The t for which X − t is fixed by a symmetry τ of X: those for which τ(t) − t is a period of X."""
    shifts = block.group.add_indices(symmetry.permutation, block.group.negation())
    return np.flatnonzero(block.difference_counts()[shifts] == len(block))


def _origins(block: Block) -> np.ndarray:
    """The elements t worth trying in X − t: the centres of symmetry if there are any, else the members."""
    group = block.group
    everything = np.arange(group.order)
    centres = np.flatnonzero(
        (block * block).coefficients[group.add_indices(everything, everything)] == len(block)
    )
    return centres if len(centres) else block.indices


def _least_image(
    block: Block, origins: np.ndarray, automorphisms: np.ndarray, negations: bool
) -> tuple[Block, np.ndarray]:
    """The first of the sets {x : t ± φ(x) ∈ X} in lexicographic order, and all the φ that give it.

    The candidates (t, ±, φ) are compared on a few positions x at a time, and most drop out at once.
    """
    group = block.group
    signs = np.stack([np.arange(group.order), group.negation()][: 1 + negations])
    origin, sign, row = np.indices((len(origins), len(signs), len(automorphisms)), np.int32).reshape(3, -1, 1)
    indicator, start = np.zeros(group.order, bool), 0
    while start < group.order:
        positions = np.arange(start, min(start + np.clip(4096 // len(row), 1, 62), group.order))
        bits = block.coefficients[
            group.add_indices(origins[origin], signs[sign, automorphisms[row, positions]])
        ]
        scores = bits @ (1 << np.arange(len(positions))[::-1])
        best = scores == scores.max()
        indicator[positions] = bits[scores.argmax()]
        origin, sign, row, start = origin[best], sign[best], row[best], start + len(positions)
    return Block(group, indicator), automorphisms[np.unique(row)]
