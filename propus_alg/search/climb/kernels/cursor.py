"""An image under the cursor, and the nodes that stand for images."""

import numpy as np
from numba import int64, uint64

from ...spaces.kernels.basics import inline, kernel
from ...spaces.tables import Array
from ...spaces.vectors import load, store
from ..tables import LEVELS, NO_MOVE, Cursor, Forms, Moves, Nodes


@inline
def set_entry(cursor: Cursor, forms: Forms, entry: int, value: int) -> None:
    e = uint64(entry)
    change = value - int64(cursor.image[e])
    cursor.image[e] = value
    # (u + c·e)·W·(u + c·e) = u·W·u + c·((W + Wᵀ)u)ₑ + c²·Wₑₑ
    cursor.hash[0] += change * (cursor.slopes[e] + change * forms.diagonal[e])
    width = len(cursor.spectrum)
    for at in range(0, width, 32):
        store(
            cursor.spectrum, at, load(cursor.spectrum, at) + load(forms.spectra, entry * width + at) * change
        )
    width = len(cursor.slopes)
    for at in range(0, width, 8):
        store(cursor.slopes, at, load(cursor.slopes, at) + load(forms.hashing, entry * width + at) * change)


@inline
def level_of(energy: float) -> int:
    """64·log₂(1 + energy), near enough: the leading bits of the float."""
    return min((int64(np.float32(1 + energy).view(np.int32)) >> 17) - 127 * 64, LEVELS - 1)


@inline
def write_image(nodes: Nodes, moves: Moves, node: int, out: Array, row: int) -> None:
    parent, move = uint64(nodes.parents[node]), nodes.moves[node]
    for e in range(out.shape[1]):
        out[uint64(row), e] = nodes.images[parent, e]
    if move != NO_MOVE:
        sign = 1 - 2 * (move & 1)
        for place in range(4):
            out[row, moves.entries[move >> 1, place]] += sign * moves.steps[move >> 1, place]


@kernel
def write_images(nodes: Nodes, moves: Moves, chosen: Array, out: Array) -> None:
    for row in range(len(chosen)):
        write_image(nodes, moves, chosen[row], out, row)


@kernel
def order_by_level(levels: Array, starts: Array, order: Array) -> None:
    """The flattest nodes, as many as ``order`` holds, flattest first. ``starts`` has LEVELS + 1 zeros."""
    for level in levels:
        starts[level + 1] += 1
    for level in range(LEVELS):
        starts[level + 1] += starts[level]
    for node in range(len(levels)):
        place = starts[levels[node]]
        if place < len(order):
            order[place] = node
            starts[levels[node]] = place + 1
