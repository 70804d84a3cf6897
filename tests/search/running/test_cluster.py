"""A real scheduler and two worker processes on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from distributed import Client

import propus_alg as pa
from propus_alg.search.running import cluster as cluster_module
from propus_alg.search.running import run


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    directory = tmp_path_factory.mktemp("cluster")
    pa.classify(7), pa.classify(8)  # fill the kernel cache once, for all the processes
    with ExitStack() as stack:

        def start(program, *arguments):
            loopback = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
            command = [sys.executable, "-m", f"distributed.cli.{program}", *loopback, *arguments]
            process = stack.enter_context(subprocess.Popen(command, cwd=directory, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        scheduler = start("dask_scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        address = None
        while address is None:
            assert scheduler.poll() is None
            try:
                address = json.loads((directory / "scheduler.json").read_text())["address"]
            except (FileNotFoundError, ValueError):
                time.sleep(0.05)
        processes = [start("dask_worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        client = stack.enter_context(Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield address, client, processes


def test_a_cluster_gives_the_answers_of_local_threads(cluster):
    address, client, _ = cluster
    assert pa.find_family(43, scheduler=client, seed=2) == pa.find_family(43, seed=2)
    assert pa.find_family(26, scheduler=client) == pa.find_family(26)
    assert pa.classify("GF(9)", scheduler=address) == pa.classify("GF(9)")
    assert pa.classify(183, sizes=(81, 91, 83), multipliers=34, scheduler=address).triples == 432


def test_losing_a_worker_loses_no_family(cluster, monkeypatch):
    address, client, processes = cluster
    record = run.Run.record

    def record_and_kill(self, hits):
        processes[0].kill()
        record(self, hits)

    monkeypatch.setattr(run.Run, "record", record_and_kill)
    result = pa.classify(103, sizes=(48, 51, 42), multipliers=46, scheduler=address)
    assert (result.complete, result.triples, result.classes) == (True, 4352, 64)
    assert len(client.nthreads()) == 1


def test_a_scheduler_that_is_not_there(monkeypatch):
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))  # ours, and not listening
        with pytest.raises(pa.InputError, match="cannot reach a dask scheduler"):
            pa.find_family(11, scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}")
