"""The kernel cache, on a small package of its own so that compiling is quick."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import propus_alg as pa
from propus_alg.support import sources

FILES = {
    "__init__.py": "",
    "constants.py": "STEP = 1\n",
    "unrelated.py": "",
    "helpers.py": """
from propus_alg.support.compiling import helper
from .constants import STEP

@helper
def step(x):
    return x + STEP
""",
    "entry.py": """
from propus_alg.support.compiling import kernel
from .helpers import step

@kernel
def twice(x):
    return step(step(x))
""",
}
# Each line of input is run in a fresh fork, which has numba warmed up but has not seen the package.
SERVER = """
import os, sys, numba
numba.njit(lambda x: x + 1)(1)
for line in sys.stdin:
    if os.fork() == 0:
        try:
            exec(line)
            from toy.entry import twice
            print(twice(0), "loaded" if twice.stats.cache_hits else "compiled", flush=True)
        finally:
            os._exit(0 if sys.exc_info()[0] is None else 1)
    if os.wait()[1]:
        print("failed", flush=True)
"""


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    package = tmp_path_factory.mktemp("cache") / "toy"
    package.mkdir()
    for name, text in FILES.items():
        (package / name).write_text(text)
    settings = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, "-B", "-c", SERVER], cwd=package.parent, env=settings, **pipes
    ) as server:

        def run(first=""):
            print(first, file=server.stdin, flush=True)
            return server.stdout.readline().strip()

        yield package, run


def test_a_change_in_an_imported_constant_recompiles_and_no_other_does(toy):
    package, run = toy
    (package / "constants.py").write_text("STEP = 1\n")
    run()
    (package / "unrelated.py").write_text("CHANGED = True\n")
    assert run() == "2 loaded"
    (package / "constants.py").write_text("STEP = 5\n")
    assert [run(), run()] == ["10 compiled", "10 loaded"]
    assert len(list(package.glob("__pycache__/*.nbc"))) == 1


@pytest.mark.parametrize(("suffix", "keep"), [("nbi", 0), ("nbc", 0), ("nbc", 0.5), ("seal", 0)])
def test_a_damaged_cache_is_compiled_again(toy, suffix, keep):
    package, run = toy
    answer = run().split()[0]
    (file,) = package.glob(f"__pycache__/*.{suffix}")
    data = file.read_bytes()
    file.write_bytes(data[: int(len(data) * keep)].ljust(len(data) if keep else 0, b"\0"))
    assert [run(), run()] == [f"{answer} compiled", f"{answer} loaded"]


def test_code_that_changes_under_a_running_process_does_not_poison_the_cache(toy):
    package, run = toy
    (package / "constants.py").write_text("STEP = 1\n")
    pull = "import time, toy.helpers; time.sleep(0.02); open('toy/constants.py', 'w').write('STEP = 7')"
    assert [run(pull), run()] == ["2 compiled", "14 compiled"]


def test_an_engine_depends_on_the_shared_kernels_and_on_no_other_engine(monkeypatch):
    search, seen, read = Path(pa.search.__file__).parent, set(), sources._read
    monkeypatch.setattr(sources, "_read", lambda path: seen.add(path) or read(path))
    assert sources.source_digest.__wrapped__(str(search / "fibres/kernels/targets.py"))
    assert {search / "fibres/kernels/fitting.py", search / "spaces/tables.py"} <= seen
    assert not any(
        {"lists", "climb", "algebra"} & set(path.relative_to(search.parent).parts) for path in seen
    )
