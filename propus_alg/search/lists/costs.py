"""What the list join costs on one case."""

from ..running.forecast import Estimate
from ..running.options import Options
from ..spaces.cases import Case
from ..spaces.costs import HEAD_START, PER_LISTED, census_of, distinct_moves
from ..spaces.space import block_counts

PER_PAIR = 2e-9  # seconds on one core, fitted to the runs in benchmarks/search.py
B_PASS = 0.91  # the share of blocks B that the spectrum filter lets through, for each class of characters
TWISTED_B_PASS = 0.99  # when it has only the ceiling n, in place of n/2
BYTES_PER_B = 48


def forecast(case: Case, options: Options) -> Estimate:
    space, (moves, sources, classes, listing) = case.space, census_of(case)
    fixing = () if case.setting.plain else case.fixing[2]
    b_blocks, d_blocks = case.block_counts[1], block_counts(space, *fixing)[case.sizes[2]]
    passing = B_PASS if case.setting.class_labels.max() == space.classes else TWISTED_B_PASS
    listing += (b_blocks + d_blocks) * PER_LISTED
    joining = sources * d_blocks / distinct_moves(space, fixing) * PER_PAIR
    return Estimate(
        seconds=listing + joining,
        first_seconds=listing + joining / max(1, classes * HEAD_START),
        memory=int(BYTES_PER_B * b_blocks * passing**space.classes / moves),
        classes=classes,
    )
