"""Time every order up to 1000 of each kind, together and each in a new process, and order 11008.

    python benchmarks/orders.py [--large] [--sage PYTHON]

The exit status is 1 if a target is missed. Times are CPU seconds, and include starting the interpreter. With
--large, also time order 8740, which has no structure that shortens its check.

With --sage, only compare with Sage, side by side. PYTHON is an interpreter that has it, such as

    python -m venv sage
    sage/bin/pip install passagemath-{combinat,modules,pari,flint,graphs}
    python benchmarks/orders.py --sage sage/bin/python
"""

import argparse
import os
import subprocess
import sys
from typing import NamedTuple

import propus_alg as pa

#: For each kind, its function and the number of orders in its table up to 1000 that it must reach.
KINDS = {
    "symmetric": ("symmetric_hadamard", 245),
    "hadamard": ("hadamard", 250),
    "skew": ("skew_hadamard", 233),
    "conference": ("conference_matrix", 333),
}
TARGET_SECONDS_EACH = 0.5
TARGET_SECONDS_11008 = 2
COMPARED = [("hadamard", 12), ("hadamard", 428), ("hadamard", 956), ("hadamard", 1000), ("skew", 292)]
SAGE_FUNCTIONS = {"hadamard": "hadamard_matrix", "skew": "skew_hadamard_matrix"}

OURS = "import propus_alg.matrices as library"
# The modular distribution has no sage.all unless every part of it is installed.
SAGE = """
try:
    import sage.all
except ImportError:
    import sage.all__sagemath_combinat, sage.all__sagemath_modules
import sage.combinat.matrices.hadamard_matrix as library
"""
BUILD = """
import resource, sys, time
start = time.process_time()
for order in sys.argv[2:]:
    getattr(library, sys.argv[1])(int(order))
end = time.process_time()
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(end, end - start, peak, *({"galois", "numba"} & set(sys.modules)))
"""


class Run(NamedTuple):
    seconds: float
    seconds_after_import: float
    megabytes: float
    heavy_imports: list[str]


def cold_run(function: str, *orders: int, sage: str | None = None) -> Run:
    """Build and check these orders in a new interpreter, on one thread."""
    program = (SAGE if sage else OURS) + BUILD
    command = [sage or sys.executable, "-c", program, function, *map(str, orders)]
    output = subprocess.check_output(command, text=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    seconds, building, peak, *heavy = output.split()
    megabytes = int(peak) / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(float(seconds), float(building), megabytes, heavy)


def time_kinds() -> bool:
    met, timed = True, set()
    for kind, (function, expected) in KINDS.items():
        rows = [row for row in pa.status_table(1000, kind=kind) if row]
        together = cold_run(function, *(row.order for row in rows))
        # A route that two kinds share is timed once.
        slowest, order = max(
            (cold_run(function, r.order).seconds, r.order) for r in rows if r.route not in timed
        )
        timed.update(row.route for row in rows)
        print(
            f"{kind}: {len(rows)} orders in {together.seconds:.1f} s together; the slowest alone is {order}, "
            f"{slowest:.2f} s (target {TARGET_SECONDS_EACH} s)"
        )
        print(f"  galois or numba loaded: {', '.join(together.heavy_imports) or 'neither'}")
        met &= len(rows) >= expected and slowest <= TARGET_SECONDS_EACH and not together.heavy_imports
    return met


def time_large(order: int) -> float:
    """The best of three, since a first touch of this much memory can cost more than the work."""
    run = min(cold_run("hadamard", order) for _ in range(3))
    print(f"order {order}, built and verified: {run.seconds:.1f} s, {run.megabytes:.0f} MB")
    return run.seconds


def compare_with_sage(python: str) -> None:
    print("CPU seconds in a new process, and in brackets without the import of the library")
    for kind, order in COMPARED:
        ours = cold_run(KINDS[kind][0], order)
        theirs = cold_run(SAGE_FUNCTIONS[kind], order, sage=python)
        times = (
            f"{run.seconds:6.2f} ({run.seconds_after_import:6.2f}) {run.megabytes:4.0f} MB"
            for run in (ours, theirs)
        )
        print("{:8} {:5}   here {}   Sage {}".format(kind, order, *times))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--large", action="store_true", help="also time order 8740")
    parser.add_argument("--sage", metavar="PYTHON", help="compare with the Sage of this interpreter")
    arguments = parser.parse_args()
    if arguments.sage:
        compare_with_sage(arguments.sage)
        return 0
    met = time_kinds()
    met &= time_large(11008) <= TARGET_SECONDS_11008
    if arguments.large:
        time_large(8740)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
