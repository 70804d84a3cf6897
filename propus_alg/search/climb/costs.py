"""What one run of a stage costs and yields, by a model of random blocks.

Work is counted in units of about two nanoseconds, from the sizes of things and never from a clock, so that a
seed decides a search.
"""

from math import ceil, e, log, log2, sqrt
from typing import NamedTuple

SECONDS_PER_WORK = 2e-9
RUN = 250_000  # Python's part of a run
REUSE = 10_000  # and of using its hits again
SCREENING = 500_000  # testing one rung for a congruence
SIGNING = 4000  # solving for the signs of one rung
FLIP = 70
HIT = 1500  # unpacking, checking and scoring one
DRAWS = 12  # for an estimate of the number of lifts
DRAWN_VALUE = 8
LISTING_STEP = 14
LISTED = 200  # for each lift
NEIGHBOUR = 20
STREAMED = 170  # a node of the largest pool, with its share of the flood
GOAL = 15
EXACT_PAIR = 1.3
SHELVED_PAIR = 0.05  # for each pair of the pools, of which about half are shelved
SHELVING = 60_000
SHORT_POOL, LONG_POOL, JOIN = 0.17, 0.36, 0.3  # shares of the work of a run
SHARES = (0.25, 0.5, 0.25)  # of the variance of the summed powers, for A, B and D

Triple = tuple[float, float, float]


def flood_step(moves: int, entries: int, classes: int) -> float:
    return 250 + 3 * entries + moves * (0.2 + 0.1 * ceil(classes / 16))


def column_bits(x: float, z: float) -> int:
    """log₂ of the number of slices: about 32 goals in each, but no fewer than 2 hashes in a column."""
    return max(5, min(int(z / 20).bit_length() - 1, int(x / 2.2).bit_length() - 1))


def exact_join(x: float, y: float, z: float) -> float:
    return x * y * EXACT_PAIR + z * GOAL


def shelved_join(x: float, y: float, z: float) -> float:
    columns = 2 ** column_bits(x, z)
    filters = max(1.0, z / columns / 44)
    pairs = max(x, columns) * max(y, columns) * SHELVED_PAIR * (1 + 128 / columns)
    return SHELVING + pairs * filters + z * GOAL * (1 + columns / 8192) + (x + y) * 10


def listing_all(lifts: Triple) -> float:
    return RUN + LISTED * sum(2.0 ** min(bits, 60) for bits in lifts)


def joinable(sizes: list[int], work: float) -> list[int]:
    """Cut the two shorter pools down until the join takes no more than this work."""
    sizes, (x, y, z) = sizes.copy(), sorted(range(3), key=sizes.__getitem__)
    while (
        sizes[y] > 1
        and min(cost(*sorted(sizes)) for cost in (exact_join, shelved_join)) > work + GOAL * sizes[z]
    ):
        sizes[y] = sizes[y] * 3 // 4
        sizes[x] = min(sizes[x], sizes[y])
    return sizes


class Sizes(NamedTuple):
    """How a run spends its work. Each field has a value for A, B and D."""

    keep: list[float]
    floods: list[float]  # the work of the flood, or 0 if the lifts are listed
    work: float


def sizes_for(lifts: Triple, work: float) -> Sizes:
    """Pools for a run of about this much work, when the blocks have 2^lifts lifts.

    The largest pool is only filtered, so it costs its making. The other two cost their product.
    """
    x, y, z = sorted(range(3), key=lambda block: (lifts[block], block == 1))
    counts = [2.0 ** min(max(bits, 0), 60) for bits in lifts]
    keep, floods, shares = [0.0] * 3, [0.0] * 3, {x: SHORT_POOL, y: SHORT_POOL, z: LONG_POOL}
    keep[z] = min(counts[z], shares[z] * work / STREAMED + 1)
    pairs = max(JOIN * work / EXACT_PAIR, (JOIN * work - SHELVING) / SHELVED_PAIR / 1.2)
    keep[x] = min(counts[x], sqrt(pairs), shares[x] * work / STREAMED + 1, keep[z])
    if counts[x] <= keep[x]:  # what a short first list saves, in itself and in the join, goes to the second
        shares[y] = LONG_POOL * (1 - min(1, keep[x] * LONG_POOL * work / STREAMED / pairs) / 2)
    keep[y] = min(counts[y], pairs / keep[x], shares[y] * work / STREAMED + 1, keep[z])
    joining = min(exact_join(keep[x], keep[y], keep[z]), shelved_join(keep[x], keep[y], keep[z]))
    if joining > 1.25 * JOIN * work:
        keep[y] = max(1, keep[y] * 1.25 * JOIN * work / joining)
        joining = 1.25 * JOIN * work
    total = RUN + joining
    for block, share in shares.items():
        if counts[block] * LISTED > 2 * share * work + RUN / 4:
            floods[block] = share * work
        total += floods[block] or counts[block] * LISTED
    return Sizes(keep, floods, total)


def _rarity(ratio: float, classes: float) -> float:
    """−log₂ of the share of random blocks whose powers vary by only this ratio of the usual."""
    return classes / 2 * (ratio - 1 - log(ratio)) / log(2)


def _ratio(rarity: float, classes: float) -> float:
    """The inverse of ``_rarity``, by Newton's method on the logarithm."""
    excess = 2 * log(2) * rarity / classes
    if excess < 1e-6:
        return 1.0
    t = -sqrt(2 * excess) - excess / 2
    for _ in range(2):
        t -= (e**t - 1 - t - excess) / (e**t - 1)
    return e ** max(t, -20)


def supply(lifts: Triple, noise: Triple, classes: int, sizes: Sizes) -> float:
    """log₂ of the number of random triples that would give as many hits as these pools.

    ``noise`` is the variance that a move adds to a block's powers, as a ratio of the usual. It limits how
    flat a flood gets, however many lifts there are.
    """
    ratios, bits = [], 0.0
    for block in range(3):
        kept = log2(sizes.keep[block])
        ratio = _ratio(max(0.0, lifts[block] - kept), classes)
        if sizes.floods[block]:
            best = _ratio(max(0.0, log2(sizes.floods[block] / 4) - kept), classes)
            ratio = max(ratio, min(best, noise[block] * best / (1 - 0.8 * best)))
        ratios.append(ratio)
        bits += kept + _rarity(ratio, classes) + min(0.0, lifts[block])
    # The deviations of the three blocks lie near spheres, and must close up to a triangle. Only the part
    # of a pool that is as flat as the blocks of a solution counts.
    squares = [share * min(ratio, 1 - share) for share, ratio in zip(SHARES, ratios, strict=True)]
    squares = [min(square, sum(squares) - square) for square in squares]
    bits -= sum(_rarity(square / share, classes) for square, share in zip(squares, SHARES, strict=True))
    x, y, z = squares
    return bits + classes / 2 * log2((x * y - (z - x - y) ** 2 / 4) / (e * x * y * z))


class Outlook(NamedTuple):
    """A stage as the model sees it."""

    classes: int
    lifts: Triple  # log₂, for typical margins
    noise: Triple
    need: float  # −log₂ of the chance that a random triple of lifts solves the new equations

    def hits(self, sizes: Sizes) -> float:
        return 2.0 ** max(-900, min(900, supply(self.lifts, self.noise, self.classes, sizes) - self.need))

    def worth(self, work: float) -> list[float]:
        """For each block, what a bit more of lifts gives: all of it if the pool can take them all."""
        kept = sizes_for(self.lifts, work).keep
        return [
            1.0 if bits < log2(keep) + 2 else 0.4 if bits < 35 else 0.2
            for bits, keep in zip(self.lifts, kept, strict=True)
        ]

    def best_run(self, margin_work: float, most_work: float, most_hits: float) -> tuple[float, float]:
        """The least work for each hit, and the work of a run that achieves it."""
        best, work = (float("inf"), 0.0), min(RUN, most_work)
        while True:
            sizes = sizes_for(self.lifts, work)
            hits = self.hits(sizes)
            best = min(best, ((margin_work + sizes.work) / min(hits, most_hits), work))
            if hits >= most_hits or work >= most_work or sizes.work < RUN + work / 8:
                return best
            work = min(4 * work, most_work)
