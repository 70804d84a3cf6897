"""The constants that decide how fast a deep join is. None of them decides whether it is right.

Seconds are nominal: counted from the sizes of things and never from a clock, so that a seed decides a dive.
"""

# What the steps cost in seconds, from profiles on one core.
STEP = 1.3  # of a walk, over one of a flood
TAKEN = 40e-9  # an image that a walk takes
SORTED = 22e-9  # a member, from its copy to its place in the pool
LAID_OUT = 2e-9  # a bucket
SURVEYED, RUNG, JUDGED = 150e-9, 0.015, 0.008  # an image of a survey, a survey, and the chance of a shape
SLICE = 3e-4
LOOKED_UP, TABLED = 15e-9, 12e-9  # a member of the first pool of the table's side, and a sum of that side
OFFERED, BUCKET = 3e-9, 0.3e-9  # a member of the first pool of the stream, and a bucket of its second
# A streamed sum, by log₂ of the sums in the table. The filter leaves the second cache at about 2^18.
STREAMED = (14, 0.65e-9), (18, 0.9e-9), (20, 1.3e-9), (21, 1.7e-9), (22, 2.8e-9)

# When a search dives.
ATTEMPTS_FIRST = 18  # they take 5 to 15 s, and measure the rate that a dive has to beat
FIRST_SECONDS, GROWTH, SHRINKING = 30.0, 4, 0.5  # of the first dive, and from each to the next
OVERTIME = 2, 16  # times its seconds that a dive may go on, without and with most of the memory
HOPELESS, LEAP_SECONDS = 0.01, 200  # after a shorter dive with fewer families due, one size is skipped
OUTPACED = 1.3  # a dive ends at a piece that is this much slower than the mean of all dives
OVERDUE_FAMILIES = 6  # so many due and none found point to an obstacle, which attempts may get round
OVERDUE_SHARE = 0.5  # of a small space's classes. Then dives repeat each other, and it may well be empty
MOST_REPEATED = 0.5  # of a dive in a small space, on margins that many before it had
ATTEMPTS_BETWEEN = 2  # times the seconds of a dive that did not pay
LEAST_MEMORY, LEAST_CLASSES = 32 << 20, 1
SCRATCH_SHARE = 1 / 8  # of the memory is for tables and sorting
TASK, PIECE = 0.1, 0.5  # seconds of walking, and of slices, that a thread takes at a time

# Margins.
SCOUTING, POOLING = (0.03, 0.05), 0.05  # shares of a dive: for two rounds of choosing, and for more on a side
SCOUTS = 2  # of the second round, which takes the best chain of the first
PERSISTENCE = 3  # times its share that a scout may spend, while it has found nothing
FROM_A_BATCH, MOST_MARKED = 12, 256
# Margins with equal lifts differ threefold in their rate, which only a draft shows. It takes about a second.
SECONDS_FOR_A_DRAFT, MOST_DRAFTS = (80, 30), 16  # of the dive, in each round
# Of a bit more lifts, for the lists of the table and then those of the stream. The list with fewest needs
# every flat block that it has, and each slice needs a bucket of the last list.
WORTH = {2: (0.3, 0.3), 3: (0.2, 1.0, 0.3), 4: (1.0, 0.5, 0.25, 0.4)}
TRIAL_RUN, BARREN = 3e7, 0.2  # work, and the share of their due that margins must have in small quotients
DRAWN = 16  # tries for one lift
RUNNING_OUT = 3  # a side gets more margins unless its lifts exceed the longest pool by this many bits
MOST_ITEMS, POOREST_BITS = 1024, 4  # sets of margins on a side, and how far their lifts may fall short
SHARED_RUNS = 3  # the hits of two lists grow as the square of the work, so it goes into few runs

# Walks.
MOST_COPIES = 64
PILOT_STEPS, CHUNK_STEPS = 512, 1024  # a chunk is walked again for each hit, and its start is wasted
OVERDUE = 2  # a chunk ends after this many times the steps that it should need
RISE = 16  # from rung to rung, the ceiling to the power of the number of classes grows by this
SURVEY = 8  # times the root of a pool's length, so that a few images are met twice
ENOUGH_IN_COMMON, MOST_SURVEYED, LEAST_YIELD = 400, 256, 0.3  # repeats, chunks, and images for each step
SAMPLE, SAMPLED_CHUNKS, LEAST_SAMPLE = 4096, 64, 256

# Slices.
MOST_EXACT, LEAST_MATCHED = 14, 6  # counts that a slice fixes, and that it leaves to the keys
PLANNED_POINTS, MOST_POINTS, WIDEST = 1 << 13, 1 << 16, 4  # and the standard deviations that they reach
SPARE_BITS = 1.5  # of a code, so that about a quarter of a slice's sums are there by accident
WEIGHTS = 8  # that are tried for a code
BLUR = 0.05  # a partner counts as having at least this share of a block's variance, which a grid resolves
MEASUREMENTS = 3  # of the chance, for each doubling of the points
MOST_TABLED, KEYS_IN_A_WORD = 1 << 22, 1.5  # of the filter, at most

# The shape that the improving starts from, which the forecast takes as it is.
FIRST_HEIGHT, MOST_HEIGHT = 3, 40
FIRST_MEMBER, FIRST_SHORT = 100e-9, 1 << 18  # seconds for a member, and members of the table's first pool
MODELLED_TABLE, MODELLED_SUM = 1 << 21, 0.5e-9  # both with the gain from exact counts
MODELLED_MARGINS = 8  # sets that are made for each one that is used
