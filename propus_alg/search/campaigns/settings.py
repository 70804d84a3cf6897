"""The settings that could give a matrix of order 4n: groups of order n, and of order n − 1 with a border."""

import hashlib
from collections.abc import Hashable, Iterator
from itertools import islice, product

import numpy as np

from ...algebra import AbelianGroup, Automorphism, CyclicGroup, MultiplierGroup
from ...algebra.units import factorization
from ...families import parameter_sets
from ...support.errors import LimitError
from ..climb.quotients import orbit_minima
from ..spaces.setting import Setting
from .sampling import samples, sylow_factors

SAMPLES = 3000  # for all the groups of one order
REPEATS = 150  # in a row, after which a group is taken to have nothing new
LONGEST_ORBIT = 130


def _partitions(total: int, least: int = 1) -> Iterator[tuple[int, ...]]:
    yield (total,)
    for first in range(least, total // 2 + 1):
        yield from ((first, *rest) for rest in _partitions(total - first, first))


def abelian_groups(v: int) -> list[AbelianGroup]:
    """One group of each type, the cyclic one first and the others as products of prime powers."""
    sylows = [[[p**k for k in parts] for parts in _partitions(e)] for p, e in factorization(v).items()]
    others = islice(product(*sylows), 1, None)
    return [CyclicGroup(v), *(AbelianGroup(*(f for factors in choice for f in factors)) for choice in others)]


def invariant(setting: Setting) -> bytes:
    """The same for settings that are conjugate, or that differ by exchanging A with D, which negates σ.

    It describes each automorphism in H and in σH by its trace on each Sylow subgroup, and by the orders of
    the elements that it fixes and that it negates. That decides conjugacy in a cyclic group, and elsewhere
    takes few different settings for one.
    """
    group, multipliers = setting.group, setting.multipliers.permutations
    factors, coordinates, negation = np.array(group.factors), group.coordinates(), group.negation()
    sylows = [group.factors] if len(factors) == 1 else sylow_factors(group)
    starts = np.cumsum([0, *map(len, sylows)])[:-1]
    orders = np.lcm.reduce(factors // np.gcd(coordinates, factors), axis=1)
    marks = orders**3 + (coordinates % 2 == 0)[:, factors % 2 == 0].all(axis=1) * orders**2

    def described(maps: np.ndarray) -> bytes:
        diagonals = coordinates[maps[:, group._basis], np.arange(len(factors))]
        traces = np.add.reduceat(diagonals, starts, axis=1) % [min(sylow) for sylow in sylows]
        rows = np.column_stack([traces, (maps == np.arange(group.order)) @ marks, (maps == negation) @ marks])
        return rows[np.lexsort(rows.T)].tobytes()

    twisted = setting.permutation[multipliers]
    return b"".join([described(multipliers), *sorted([described(twisted), described(negation[twisted])])])


def _listed(group: AbelianGroup, bordered: bool) -> Iterator[Setting]:
    twists = [group.automorphism(k) for k in range(1, group.order // 2 + 1) if k * k % group.order == 1]
    return (Setting(H, sigma, bordered) for H in group.multiplier_groups() for sigma in twists)


def _sampled(group: AbelianGroup, bordered: bool, salt: int) -> Iterator[Setting | None]:
    """``None`` stands for a sample that is plainly a repeat, or that has too few orbits to be of use."""
    met = set()
    for sigma, generators in samples(group, salt):
        orbits = orbit_minima(generators, group.order)
        if (key := (orbits.tobytes(), orbits[sigma].tobytes())) in met or np.bincount(
            orbits
        ).max() > LONGEST_ORBIT:
            yield None
            continue
        met.add(key)
        twist, *multipliers = (Automorphism(group, map_[group._basis]) for map_ in [sigma, *generators])
        yield Setting(MultiplierGroup(group, multipliers), twist, bordered)


class Settings:
    """Those for one n, without repeats: all of a cyclic group's, and more of the others' with each batch."""

    def __init__(self, n: int, salt: int) -> None:
        self._n, self._salt, self.batches = n, salt, 0
        self._met: set[Hashable] = set()

    def batch(self) -> Iterator[Setting]:
        self.batches += 1
        for bordered in (False, True):
            if (v := self._n - bordered) >= 2 and parameter_sets(v, bordered=bordered):
                yield from self._of_order(v, bordered)

    def _of_order(self, v: int, bordered: bool) -> Iterator[Setting]:
        cyclic, *others = abelian_groups(v)
        if self.batches == 1:
            try:
                yield from filter(self._is_new, _listed(cyclic, bordered))
            except LimitError:  # too many multiplier groups even here
                others.insert(0, AbelianGroup(*(p**e for p, e in factorization(v).items())))
        for group in others:
            repeats = 0
            for setting in islice(
                _sampled(group, bordered, self._salt + self.batches - 1), SAMPLES // len(others)
            ):
                repeats += 1
                if setting is not None and self._is_new(setting):
                    repeats = 0
                    yield setting
                elif repeats > REPEATS:
                    break

    def _is_new(self, setting: Setting) -> bool:
        before = len(self._met)
        self._met.add((setting.group, hashlib.blake2b(invariant(setting), digest_size=12).digest()))
        return len(self._met) > before
