"""Deep joins on cases that are small enough to count their families."""

from copy import copy
from itertools import chain, islice

import numpy as np
import pytest

import propus_alg as pa
from propus_alg.search.climb import chance
from propus_alg.search.climb.deep import tuning
from propus_alg.search.climb.deep.companions import companions
from propus_alg.search.climb.deep.margins import Scout, mark_of, sides_for
from propus_alg.search.climb.deep.pools import DeepPool
from propus_alg.search.climb.plans import plan_of

GO = np.zeros(1, int)
PRIME, TWISTED = pa.Pattern.of_kind("skew", 37), pa.Pattern.of_kind("propus", 51, twist=16)


def block(pattern, indicator):
    return pattern.group.block(np.flatnonzero(indicator).tolist())


@pytest.mark.parametrize("pattern", [PRIME, TWISTED], ids=["four lists with copies", "three with margins"])
def test_a_member_is_the_hash_of_the_counts_of_its_block(join_for, pattern):
    join, random = join_for(pattern), np.random.default_rng(0)
    labels = pattern._equations.classes.labels
    differences = np.unique(labels, return_index=True)[1]
    for pool, index in zip(join.pools, chain(*join._sizer.lists), strict=True):
        for place in random.integers(pool.size, size=4).tolist():
            indicator, counts = pool.recover(place)
            images = [block(pattern, indicator).apply(image) for image in pattern.lists[index]._images]
            assert (sum(X * X.conjugate() for X in images).coefficients[differences] == counts).all()
            assert join._weights[1].astype(int) @ counts % 2**32 == pool.members.keys[place]
    assert pattern is TWISTED or all(len(pool.lifts.turns) == 18 for pool in join.pools)


def test_a_pool_is_sorted_and_has_no_member_twice(join_for):
    pool = copy(join_for(PRIME).pools[1])
    kept = pool.buckets
    for phase in pool.filling(pool.room // 700, GO):  # so short a piece takes two partitions
        for task in phase:
            task()
    codes, keys, _ = pool.members
    assert (np.diff(codes.astype(int) << 32 | keys) > 0).all()
    assert (keys == kept.keys[: pool.size]).all() and kept.starts[-1] == pool.size
    assert (np.repeat(np.arange(len(kept.starts) - 1), np.diff(kept.starts)) == codes).all()


@pytest.mark.parametrize(
    "pattern",
    [pa.Pattern.of_kind("skew", 47), pa.Pattern.of_kind("propus", 65, twist=14)],
    ids=["four lists", "three"],
)
def test_its_first_slices_have_about_as_many_hits_as_are_due(join_for, pattern):
    """Some are equivalent. The benchmark counts the distinct families of whole dives."""
    join, found, due = copy(join_for(pattern, improved=False)), 0, 0.0
    join._starts = [0, len(join._points) << join._cut.hashed]  # one piece with every slice
    for families, _, share in join.slices(0, GO):
        assert all(pa.is_hadamard(pattern._family(blocks).matrix()) for blocks in families)
        found, due = found + len(families), due + share
        if due > 40:
            break
    assert 40 < due < 2 * found < 4 * due


def test_companions_have_the_summed_power_of_their_side_in_the_earlier_quotients():
    pattern = pa.Pattern.of_kind("skew", 69)
    plan = plan_of(pattern)
    stages = max(map(plan.stages, range(len(plan.chains))), key=len)
    scout = Scout(stages, 0.2, 1e8, [0], GO)
    reference = scout.references(plan.unobstructed_sizes)[0]
    lists = sides_for(reference.lifts)[1]
    own = scout.items(lists, [reference.margins[k] for k in lists], [reference.lifts[k] for k in lists])

    def powers(items):
        lifters = [stages[-1].lifters[k] for k in lists]
        pairs = zip(lifters, items, strict=True)
        blocks = [
            block(pattern, one.entries.in_cosets(one.values(item.image[None]))[0]) for one, item in pairs
        ]
        return [tuple(X.image(m) * X.image(m).conjugate() for m in (3, 23)) for X in blocks]

    found = list(map(powers, islice(companions(scout, reference, lists, own), 8)))
    assert len({first for first, _ in [powers(own), *found]}) == 9
    assert len({(x[0] + y[0], x[1] + y[1]) for x, y in [powers(own), *found]}) == 1


def test_margins_that_a_dive_has_had_come_last():
    plan = plan_of(pa.Pattern.of_kind("skew", 69))
    stages = max(map(plan.stages, range(len(plan.chains))), key=len)

    def marks(used):
        found = Scout(stages, 0.1, 1e8, [0], GO).references(plan.unobstructed_sizes, used)
        return [mark_of(stages, reference) for reference in found]

    best, second, *_ = marks([])
    later = marks([best])
    assert best != second == later[0] and later.index(best) == len(set(later)) - 1


def test_margins_are_barren_if_their_lifts_seldom_solve_a_bypassed_quotient(monkeypatch):
    plan = plan_of(pa.Pattern.of_kind("skew", 69))
    stages = next(some for some in map(plan.stages, range(len(plan.chains))) if some[-1].sides)
    scout = Scout(stages, 0.05, 1e8, [0], GO)
    reference = scout.references(plan.unobstructed_sizes)[0]
    assert not scout.is_barren(reference)
    join = chance.join  # which counts the solutions in Z_3
    monkeypatch.setattr(chance, "join", lambda hashes, target, *rest: join(hashes, target + 1, *rest))
    assert scout.is_barren(reference)


def test_a_block_with_more_symmetry_counts_for_no_more_than_its_distinct_copies(join_for):
    """The squares modulo 103 are a difference set, and so the flattest skew block. Its 17 copies are one."""
    lifts = join_for(pa.Pattern.of_kind("skew", 103, multipliers=46)).pools[0].lifts
    rung = lifts.rung(0)
    flat = np.ptp(rung.sample[:, 1:], axis=1) < 1e-6
    assert lifts.copies == 17 and 0 < flat.mean() * rung.distinct < 3


def test_no_sample_of_a_short_pool_gives_that_block_much_more_than_its_share(join_for, monkeypatch):
    join = join_for(pa.Pattern.of_kind("skew", 103, multipliers=46))
    lifts = join.pools[0].lifts
    pool = DeepPool(lifts, lifts.rung(0), 300 * lifts.rung(0).distinct, 1, join._weights, join._cut.bits)
    for task in chain.from_iterable(pool.filling(1 << 20, GO)):
        task()
    monkeypatch.setattr(tuning, "LEAST_SAMPLE", 1)
    samples = (pool.sample(np.random.default_rng(seed)) for seed in range(20))
    members = [(np.ptp(rows[:, 1:], axis=1) < 1e-6).mean() * pool.size for rows in samples]
    assert max(members) < 3 and 0.5 < np.mean(members) < 2
