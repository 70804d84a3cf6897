"""Joining three pools: exactly if that is cheap or a proof needs it, and otherwise from shelves."""

from typing import NamedTuple

import numpy as np

from ..spaces.tables import Array
from . import costs
from .tables import aligned_zeros

SHELVED_SHARE = 0.75  # of a pool: with more shelves, too many places on them stay empty
PIECE = 2048  # columns that are sifted at a time


class Joined(NamedTuple):
    hits: Array  # rows of places in the three pools
    whole: bool  # whether these are all the hits
    work: float
    sizes: list[int]  # how much of each pool took part


def join(pools: list[Array], target: int, room: int, exact: bool, stop: Array) -> Joined:
    """Triples of hashes, one from each pool, that add up to the target."""
    from .kernels import joins

    by_size = np.argsort([len(pool) for pool in pools], kind="stable")
    x, y, z = (pools[k] for k in by_size)
    hits, sizes = np.empty((room, 3), np.int64), [len(x), len(y), len(z)]
    exact = exact or costs.exact_join(*sizes) <= costs.shelved_join(*sizes)
    bits = (len(z) // 8).bit_length() if exact else costs.column_bits(len(x), len(z))
    goals = joins.Goals(
        np.zeros(len(z) + 8, np.int64), np.empty(len(z), np.int32), np.zeros(2**bits + 2, np.int32)
    )
    joins.sort_goals(z, target, goals)
    if exact:
        found = joins.join_all(x, y, goals, np.zeros(1 << (len(z) // 2).bit_length(), np.int64), hits, stop)
        work = costs.exact_join(*sizes) * (1 if found < room else (hits[-1, 0] + 1) / len(x))
    else:
        work, both = costs.shelved_join(*sizes), []
        for backwards, pool in enumerate((x, y)):
            shape = max(1, round(SHELVED_SHARE * len(pool) / 2**bits)), 2**bits << backwards
            shelves = joins.Shelves(
                np.zeros(shape, np.int64), np.full(shape, -1, np.int32), aligned_zeros(shape, np.int16)
            )
            filled = np.zeros(2**bits, np.int32)
            joins.shelve(pool, bits, bool(backwards), filled, shelves)
            both.append(shelves)
            sizes[backwards] = int(filled.sum())
        marks, passed = aligned_zeros((128,), np.int16), np.empty(PIECE // 32, np.int64)
        found = joins.join_shelves(*both, goals, bits, marks, passed, hits, stop)
    back = np.argsort(by_size)
    return Joined(hits[:found, back], exact and found < room and not stop[0], work, [sizes[k] for k in back])
