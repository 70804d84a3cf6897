"""What the list join costs on one case."""

from ..running.forecast import Estimate
from ..running.options import Options
from ..spaces.cases import Case
from ..spaces.costs import HEAD_START, PER_LISTED, census_of

PER_PAIR = 2e-9  # seconds on one core, fitted to the runs in benchmarks/search.py
B_PASS = 0.91  # the share of blocks B that the spectrum filter lets through, for each class of characters
BYTES_PER_B = 48


def forecast(case: Case, options: Options) -> Estimate:
    space, (moves, sources, classes, listing) = case.space, census_of(case)
    b_blocks, d_blocks = case.block_counts[1], space.block_counts[case.sizes[2]]
    listing += (b_blocks + d_blocks) * PER_LISTED
    joining = sources * d_blocks / moves * PER_PAIR
    return Estimate(
        seconds=listing + joining,
        first_seconds=listing + joining / max(1, classes * HEAD_START),
        memory=int(BYTES_PER_B * b_blocks * B_PASS**space.classes / moves),
        classes=classes,
    )
