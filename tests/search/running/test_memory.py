"""The memory that a search is promised, the memory that it takes, and what that does to the forecast."""

import tracemalloc

import numpy as np

import propus_alg as pa
from propus_alg.search.fibres.pool import Pool
from propus_alg.search.fibres.tables import TARGET
from propus_alg.search.running.options import Options
from propus_alg.support import machine


def test_the_pool_takes_memory_as_it_fills():
    pool, targets = Pool(capacity=10**12), np.zeros(1 << 20, TARGET)
    pool.add(targets[:1])  # loads the kernel
    tracemalloc.start()
    for _ in range(5):
        pool.add(targets)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * len(pool) * TARGET.itemsize


def test_no_allowance_exceeds_the_machine_or_ulimit(monkeypatch):
    assert Options.checked(memory="1000T").within_machine().memory < machine.machine_memory()
    monkeypatch.setattr(machine, "address_space_limits", lambda: [1 << 30])
    assert Options.checked().memory <= 1 << 29
    assert Options.checked(memory="200G").within_machine().memory < 1 << 30


def test_little_memory_delays_the_first_family():
    small, medium, ample = (pa.estimate(163, multipliers=58, memory=size) for size in ("300M", "2G", "10T"))
    assert small.first_seconds > medium.first_seconds > ample.first_seconds
    assert repr(small).endswith("T of memory")
