"""The climb's pools and joins, against plain numpy and brute force."""

import os
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from llvmlite import binding

import propus_alg as pa
from propus_alg.search.climb import costs
from propus_alg.search.climb.chains import Step
from propus_alg.search.climb.joins import join
from propus_alg.search.climb.quotients import BLOCKS, TRIVIAL, Quotients
from propus_alg.search.climb.stages import Stage
from propus_alg.search.spaces.setting import Setting

GO = np.zeros(1, int)


def last_stage(v, twist, multipliers=1):
    """The stage that lifts from the two largest quotients to Z_v."""
    quotients = Quotients(Setting.checked(pa.CyclicGroup(v), multipliers, twist))
    below = quotients.just_below(quotients.whole)[:2]
    return Stage(quotients, Step(quotients.whole, below, None, 0, 0), list(below))


def margins_of(lifter, image):
    slots, loads = lifter.margins[:2]
    return np.bincount(slots.ravel(), (loads * image[: slots.shape[1]]).ravel()).astype(int)


def blocks_of(lifter, images):
    return images[:, np.argsort(lifter.order)][:, lifter.entries.of_element].astype(int)


def spectra_of(stage, block, indicators):
    powers = np.abs(np.fft.fft(indicators)) ** 2
    return powers + powers[:, stage.quotients.setting.permutation] * (block == 1)


@pytest.mark.parametrize(("v", "twist", "orders"), [(21, 8, {1, 3, 7, 21}), (12, 5, {1, 2, 3, 4, 6, 12})])
def test_a_cyclic_group_has_a_quotient_for_each_divisor(v, twist, orders):
    quotients = Quotients(Setting.checked(pa.CyclicGroup(v), twist=twist))
    found = [quotients.whole]
    for quotient in found:
        found += [smaller for smaller in quotients.just_below(quotient) if smaller not in found]
    assert sorted(map(quotients.order, found)) == sorted(orders) and TRIVIAL in found
    for quotient in found:
        assert (quotients.cosets(quotient) == np.arange(v) % quotients.order(quotient)).all()


@pytest.mark.parametrize("block", BLOCKS)
def test_a_list_has_every_lift_that_could_be_in_a_family(block):
    stage = last_stage(15, 4)
    lifter = stage.lifters[block]
    everything = np.array(list(product((0, 1), repeat=lifter.entries.count)))
    margins = np.array([margins_of(lifter, image) for image in everything])
    primitive = np.gcd(np.arange(15), 15) == 1
    flat = spectra_of(stage, block, blocks_of(lifter, everything))[:, primitive].max(axis=1) < 15.01
    for wanted in margins[np.random.default_rng(0).integers(len(margins), size=20)]:
        pool = lifter.listed(wanted, np.empty((0, lifter.entries.count), np.int16), 10, 1e7, GO)
        listed = pool.images(np.arange(len(pool.hashes)))[:, : lifter.entries.count]
        assert pool.whole
        assert sorted(listed.tolist()) == everything[flat & (margins == wanted).all(axis=1)].tolist()


@pytest.mark.parametrize(("v", "twist", "multipliers"), [(91, 27, 1), (209, 56, 45), (187, 67, 1)])
def test_a_flood_keeps_the_margins_and_the_hashes_and_flattens(v, twist, multipliers):
    stage, random = last_stage(v, twist, multipliers), np.random.default_rng(1)
    lifter = stage.lifters[1]
    wanted = margins_of(lifter, random.integers(2, size=lifter.entries.count))
    pool = lifter.flooded(wanted, 500, 3e6, np.ones(1, int), GO)
    images = pool.images(np.arange(len(pool.hashes)))[:, : lifter.entries.count].astype(int)
    assert len(set(pool.hashes.tolist())) == 500
    assert all((margins_of(lifter, image) == wanted).all() for image in images)

    form = np.triu(lifter.forms.hashing[:, : images.shape[1]], 1) + np.diag(lifter.forms.diagonal)
    assert (((images @ form) * images).sum(axis=1) == pool.hashes).all()

    primitive = np.gcd(np.arange(v), v) == 1
    powers = spectra_of(stage, 1, blocks_of(lifter, images))[:, primitive]
    assert np.allclose(
        np.sort(powers[0])[:: primitive.sum() // len(stage.classes)], np.sort(lifter.powers(images[:1])[0])
    )
    assert (powers.var(axis=1) / powers.mean(axis=1) ** 2).mean() < 0.3  # a random block has 1/2


def planted_pools(sizes, hits):
    random = np.random.default_rng(2)
    x, y, z = (random.integers(-(2**63), 2**63, size) for size in sizes)
    places = np.column_stack([random.choice(size, hits, replace=False) for size in sizes])
    z[places[:, 2]] = 12345 - x[places[:, 0]] - y[places[:, 1]]
    return [x, y, z], set(map(tuple, places.tolist()))


@pytest.mark.parametrize("sizes", [(40, 50, 60), (3000, 50, 700), (900, 1000, 20_000)])
def test_the_exact_join_finds_every_hit(sizes):
    pools, planted = planted_pools(sizes, 30)
    joined = join(pools, 12345, 100, True, GO)
    assert joined.whole and set(map(tuple, joined.hits.tolist())) == planted
    assert not join(pools, 12345, 10, True, GO).whole


@pytest.mark.parametrize("sizes", [(3000, 4000, 50_000), (20_000, 9000, 200_000), (600, 5000, 90_000)])
def test_the_shelved_join_finds_its_share_and_claims_no_more(sizes):
    assert costs.shelved_join(*sorted(sizes)) < costs.exact_join(*sorted(sizes))
    pools, planted = planted_pools(sizes, 500)
    joined = join(pools, 12345, 1000, False, GO)
    assert not joined.whole and set(map(tuple, joined.hits.tolist())) <= planted
    share = np.prod(joined.sizes, dtype=float) / np.prod(sizes, dtype=float)
    assert share > 0.3 and len(joined.hits) == pytest.approx(500 * share, rel=0.2)


def family_and_shelved_hits():
    pools, _ = planted_pools((3000, 4000, 50_000), 500)
    return pa.find_family(91, twist=27).to_dict(), join(pools, 12345, 1000, False, GO).hits.tolist()


@pytest.mark.slow
@pytest.mark.parametrize(("processor", "features"), [("generic", ""), ("haswell", "+avx,+avx2,+fma")])
def test_other_processors_get_the_same_results(processor, features, tmp_path):
    if features and not binding.get_host_cpu_features().get("avx2"):
        pytest.skip("this processor has no AVX2")
    script = f"import runpy; print(runpy.run_path({__file__!r})['family_and_shelved_hits']())"
    settings = {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": features, "NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | settings, capture_output=True, text=True
    )
    assert done.stdout.strip() == str(family_and_shelved_hits()), done.stderr
