"""CPU time to save and load a ±1 matrix in each format: ``python benchmarks/files.py [ORDER]``."""

import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import propus_alg as pa

EXTENSIONS = (".txt", ".csv", ".npy", ".json", ".sage", ".g", ".magma")


def main(order: int) -> None:
    # Files do not care about orthogonality, and random signs are the hardest case for a parser.
    matrix = 1 - 2 * np.random.default_rng(0).integers(2, size=(order, order), dtype=np.int8)
    print(f"order {order}\nformat      MB  save s  load s")
    for extension in EXTENSIONS:
        with TemporaryDirectory() as folder:
            path = Path(folder, f"H{extension}")
            start = time.process_time()
            pa.save(matrix, path)
            saved = time.process_time()
            copy = pa.load(path)
            loaded = time.process_time()
            if not np.array_equal(copy, matrix):
                sys.exit(f"{extension} did not come back as it was saved")
            megabytes = path.stat().st_size / 1e6
            print(f"{extension:<8}{megabytes:6.0f}{saved - start:8.1f}{loaded - saved:8.1f}", flush=True)
    with TemporaryDirectory() as folder:
        path = Path(folder, "short.txt")
        path.write_text("1 -1\n" * 1_999_999)
        start = time.process_time()
        with suppress(pa.LimitError):
            pa.load(path)
        print(f"two million short lines: {time.process_time() - start:.1f} s")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
