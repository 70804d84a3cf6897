"""The command as a real process, in unfriendly surroundings."""

import json
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from click.testing import CliRunner

import propus_alg as pa
from propus_alg.cli import main

PROPUS = [sys.executable, "-m", "propus_alg"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def run(arguments, env=None, **how):
    return subprocess.run([*PROPUS, *arguments.split()], env=os.environ | (env or {}), **PIPES | how)


def limited_to(kilobytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (kilobytes << 10, kilobytes << 10))


def assert_failed(done, cause):
    assert done.returncode == 4
    assert done.stderr.count(b"\n") == 1
    assert cause in done.stderr


@pytest.mark.parametrize("error", [MemoryError(), ZeroDivisionError("first line\nsecond line")])
def test_a_crash_is_status_4_and_one_line(monkeypatch, error):
    def crash(*_):
        raise error

    monkeypatch.setattr("propus_alg.cli.search.run_search", crash)
    result = CliRunner().invoke(main, ["search", "11", "--json"])
    assert result.exit_code == 4
    assert result.stderr == f"Error: {json.loads(result.stdout)['error']}\n"
    assert result.stderr.count("\n") == 1


@pytest.mark.parametrize("arguments", ["params 11 --json", "--help"])
def test_a_full_standard_output(arguments):
    with Path("/dev/full").open("wb") as full:
        assert_failed(run(arguments, stdout=full), b"No space left")


def test_without_the_compiler():
    assert_failed(run("search 11", {"NUMBA_DISABLE_JIT": "1"}), b"NUMBA_DISABLE_JIT")


@pytest.mark.parametrize("death", ["os._exit(1)", "os.kill(os.getpid(), signal.SIGSEGV)"])
def test_a_library_that_dies_under_ulimit_is_no_answer(death):
    program = f"import os, signal, propus_alg.cli.process as p; p.run_as_process(lambda: {death})"
    done = subprocess.run([sys.executable, "-c", program], preexec_fn=limited_to(4_000_000), **PIPES)
    assert_failed(done, b"crashed")


def test_a_real_no_is_still_status_1_under_ulimit():
    assert run("matrix 6", preexec_fn=limited_to(4_000_000)).returncode == 1


@pytest.mark.slow
def test_a_valid_matrix_is_never_invalid_for_lack_of_memory(tmp_path):
    pa.save(pa.symmetric_hadamard(10_000), tmp_path / "H.npy")
    limits = range(100_000, 1_300_000, 200_000)
    statuses = {run("verify H.npy", cwd=tmp_path, preexec_fn=limited_to(kb)).returncode for kb in limits}
    assert 4 in statuses and statuses <= {0, 4}


@pytest.mark.slow
def test_more_memory_than_there_is():
    done = run("search 43 --sizes 21,21,15 --all --json --memory 200G", preexec_fn=limited_to(1_100_000))
    assert json.loads(done.stdout)["triples"] == pa.classify(43, sizes=(21, 21, 15)).triples


def test_a_closed_pipe_ends_it_silently():
    with subprocess.Popen([*PROPUS, "matrix", "1000"], **PIPES) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", -signal.SIGPIPE)


@pytest.mark.parametrize("arguments", ["status 188", "params --help"])
def test_an_encoding_without_greek(arguments):
    done = run(arguments, {"PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"\\u" not in done.stdout


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None
        time.sleep(0.01)


@pytest.mark.parametrize("number", [signal.SIGTERM, pytest.param(signal.SIGHUP, marks=pytest.mark.slow)])
def test_a_stop_signal_prints_and_saves_even_if_it_comes_twice(tmp_path, number):
    arguments = [
        "search",
        "43",
        "--all",
        "--json",
        "--memory",
        "16M",
        "--checkpoint",
        "state",
        "-o",
        "out.json",
    ]
    default = {"preexec_fn": lambda: signal.signal(number, signal.SIG_DFL)}
    with subprocess.Popen([*PROPUS, *arguments], cwd=tmp_path, **default, **PIPES) as process:
        wait_for((tmp_path / "state" / "families.json").exists, process)
        process.send_signal(number)
        time.sleep(0.002)
        process.send_signal(number)
        answer = json.loads(process.communicate()[0])
    assert (process.returncode, answer["complete"]) == (3, False)
    assert (
        len(pa.load(tmp_path / "out.json"))
        == len(pa.load(tmp_path / "state/families.json"))
        == answer["classes"]
    )
    assert not list(tmp_path.rglob("*.partial"))


@pytest.mark.slow
def test_ctrl_c_while_compiling_does_not_wait_for_the_compiler(tmp_path):
    how = {"env": os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, **PIPES}
    with subprocess.Popen([*PROPUS, "search", "47"], **how) as process:
        assert b"Compiling" in process.stderr.readline()
        process.terminate()
        assert process.wait() == 3
    assert not list(tmp_path.rglob("*collect_targets*"))


@pytest.mark.parametrize(("command", "name"), [("search", "checkpoint.json"), ("sweep", "ledger.json")])
def test_the_output_may_not_replace_the_checkpoint(tmp_path, command, name):
    result = CliRunner().invoke(main, [command, "7", "--checkpoint", tmp_path, "-o", tmp_path / name])
    assert result.exit_code == 2
    assert "keeps its state" in result.stderr
