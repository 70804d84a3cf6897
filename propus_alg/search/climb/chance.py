"""How many hits a run should have had, from samples of its own pools.

The difference counts of a triple are a point of a lattice, and a hit is one particular point. So the chance
for one triple is a density times the lattice's covolume. Both are measured, which takes in the short orbits,
forced zeros and congruences that the model of random blocks leaves out.
"""

from math import lgamma, log, pi

import numpy as np

from ..spaces.tables import Array
from .stages import Solved, Stage

SAMPLE = 160
LATTICE_SAMPLE = 24
RINGS = 12


def _independent(covariance: Array) -> list[int]:
    """Coordinates that determine the others, by Cholesky's method with pivots."""
    rest, chosen = covariance.copy(), []
    while rest[pivot := int(rest.diagonal().argmax()), pivot] > 1e-7:
        chosen.append(pivot)
        rest -= np.outer(rest[pivot], rest[pivot]) / rest[pivot, pivot]
    return chosen


def _log_covolume(generators: Array, point: Array, modulus: int) -> float:
    """Of the lattice with these generators, or −∞ if it misses the point. Only the modulus's primes count."""
    from .kernels.lattice import absorb

    basis = modulus * np.eye(len(point), dtype=np.int64)
    absorb(basis, np.rint(generators).astype(np.int64, order="C") % modulus, modulus)
    diagonal = basis.diagonal().copy()
    absorb(basis, np.rint(point[None]).astype(np.int64) % modulus, modulus)
    return float(np.log(diagonal).sum()) if (diagonal == basis.diagonal()).all() else -np.inf


def _log_density(x: Array, y: Array, z: Array) -> float:
    """The density of x + y + z at 0, if z is alike in all directions once it is whitened.

    Flat pools lie near spheres, where a normal density would be too hopeful by a bit for every 7 classes.
    """
    size, spread = z.shape[1], np.cov(z.T) + 0.02 * (np.cov(x.T) + np.cov(y.T))
    root = np.linalg.cholesky(np.atleast_2d(spread))
    white = np.linalg.inv(root).T
    x, y, z = (x + z.mean(axis=0)) @ white, y @ white, (z - z.mean(axis=0)) @ white
    asked = np.sort(((x**2).sum(axis=1)[:, None] + (y**2).sum(axis=1) + 2 * x @ y.T).ravel())
    # Each ring holds an equal share of z. The innermost is a ball.
    rings = (
        np.quantile((z**2).sum(axis=1), np.arange(1, RINGS + 1) / RINGS) * (1 + np.arange(RINGS) * 1e-3)
        + 1e-3
    )
    shares = np.diff(np.searchsorted(asked, rings), prepend=0) / len(asked)
    volumes = np.diff((rings / size) ** (size / 2), prepend=0)
    unit_ball = size / 2 * log(pi * size) - lgamma(size / 2 + 1) + np.log(root.diagonal()).sum()
    with np.errstate(divide="ignore"):
        return float(np.log((shares / volumes).sum() / RINGS) - unit_ball)


def expected_hits(stage: Stage, solved: Solved, random: np.random.Generator) -> float:
    if not solved.pools:
        return 0.0
    quotients = stage.quotients
    # The inverse transform takes powers at the new classes to their part of the difference counts.
    labels = quotients.setting.class_labels
    inverse = quotients.class_means[stage.classes][:, labels[stage.differences]]
    inverse = inverse * quotients.class_sizes[stage.classes, None] / quotients.order(stage.step.quotient)
    samples = [
        lifter.powers(pool.images(random.integers(joined, size=SAMPLE))) @ inverse
        for lifter, pool, joined in zip(stage.lifters, solved.pools, solved.joined, strict=True)
    ]
    samples[0] -= quotients.setting.n * inverse.sum(axis=0)
    covariance = np.sum([np.cov(sample.T) for sample in samples], axis=0)
    miss = np.sum([sample[0] for sample in samples], axis=0)
    free = _independent(covariance)
    triples = float(np.prod(solved.joined, dtype=float))
    if not free:
        return triples * bool(np.abs(miss).max() < 1e-4)
    if (
        np.abs(np.linalg.solve(covariance[np.ix_(free, free)], miss[free]) @ covariance[free] - miss).max()
        > 1e-3
    ):
        return 0.0
    samples = [sample[:, free] for sample in samples]
    generators = np.concatenate([sample[1 : LATTICE_SAMPLE + len(free)] - sample[0] for sample in samples])
    modulus = int(np.lcm(48 * quotients.group.exponent, np.lcm.reduce(quotients.atom_sizes[1]))) % 2**31
    covolume = _log_covolume(generators, miss[free], modulus)
    samples.sort(key=lambda sample: sample.var(axis=0).sum())
    return triples * float(np.exp(covolume + _log_density(*samples)))
