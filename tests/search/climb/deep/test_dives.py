"""Whole searches that dive."""

import gc
import json
import os
import subprocess
import sys
import weakref
from itertools import count
from math import inf
from pathlib import Path

import numpy as np
import pytest
from llvmlite import binding

import propus_alg as pa
from propus_alg.search.climb import turns
from propus_alg.search.climb.deep import errands, sizing, tuning
from propus_alg.search.climb.deep.join import DeepJoin
from propus_alg.search.running import run
from propus_alg.search.running.odds import Outcome

SMALL = {"kind": "skew", "memory": "128M", "time_limit": 120}


@pytest.fixture
def diving(monkeypatch, quick_plans):
    """Attempts have no luck, and so the search dives. Yields the pieces that it searches."""
    pa.find_family(21, kind="skew", engine="climb")  # the self-checks need real attempts
    monkeypatch.setattr(turns, "climb", lambda *_: Outcome(None, 1.0, 1e-9, True))
    for name, value in {**quick_plans, "FIRST_SECONDS": 3.0, "PIECE": 0.005}.items():
        monkeypatch.setattr(tuning, name, value)
    searched, search = [], DeepJoin.search

    def noting(join, piece, stop):
        searched.append((weakref.ref(join), piece))
        return search(join, piece, stop)

    monkeypatch.setattr(DeepJoin, "search", noting)
    return searched


def test_threads_share_the_pools_and_find_the_family_that_one_does(diving):
    family = pa.find_family(53, threads=1, **SMALL)
    joins = len({id(join) for join, _ in diving})
    assert pa.is_skew_hadamard(family.matrix()) and len(diving) > 3 * joins > 0
    diving.clear()
    assert pa.find_family(53, threads=3, **SMALL) == family
    assert len({id(join) for join, _ in diving}) == joins


def test_a_checkpoint_resumes_at_the_next_piece_and_a_stopped_dive_proves_nothing(
    diving, tmp_path, monkeypatch
):
    poll = run.Run.poll

    def stopping(self):
        if self._position and self._position.pieces == 3:
            raise run.Stopped
        poll(self)

    gc.disable()  # the pools must go when the search ends, and not when the collector comes by
    try:
        with monkeypatch.context() as patch, pytest.raises(pa.NotFoundInTime):
            patch.setattr(run.Run, "poll", stopping)
            pa.find_family(53, threads=1, checkpoint=tmp_path, **SMALL)
    finally:
        gc.enable()
    assert not errands._kept and not any(join() for join, _ in diving)
    diving.clear()
    assert pa.is_skew_hadamard(pa.find_family(53, threads=1, checkpoint=tmp_path, **SMALL).matrix())
    assert diving[0][1] == 3


def test_progress_shows_the_pools_filling_and_the_families_due(diving, monkeypatch):
    lines = []
    monkeypatch.setattr(errands, "HELP_SECONDS", 1e-4)
    monkeypatch.setattr(
        "propus_alg.support.progress.Progress.update", lambda _, *line: lines.append(line[-1])
    )
    pa.find_family(53, threads=1, **SMALL)
    for step in "dive 1: choosing margins and pools", "dive 1: filling pools of", "due so far":
        assert any(step in line for line in lines), step


def test_a_dive_that_cannot_beat_the_attempts_fills_no_pools(diving, monkeypatch):
    def attempt(unit, _):
        if unit.number == tuning.ATTEMPTS_FIRST:
            raise pa.InputError("attempts again")
        return Outcome(None, 1.0, 0.01, True)

    monkeypatch.setattr(turns, "climb", attempt)
    with pytest.raises(pa.InputError, match="attempts again"):
        pa.find_family(79, threads=1, **SMALL)
    assert not diving


@pytest.mark.parametrize(("due", "more"), [(0.01, False), (1e-12, True)])
def test_attempts_follow_a_vain_dive_only_if_they_beat_dives_on_the_whole(due, more, diving, monkeypatch):
    attempts, dive = [], turns.Turns._dive

    def noting(self, name):
        attempts.append(self._at.attempts)
        if len(attempts) == 3:
            raise pa.InputError("enough")
        dive(self, name)

    def prepare(errand, _):
        return errands.Readiness(1.0, 0, 5 * (errand.dive.number == 0), 0.0, 100)

    monkeypatch.setattr(turns.Turns, "_dive", noting)
    monkeypatch.setattr(turns, "help_prepare", prepare)
    monkeypatch.setattr(turns, "search_piece", lambda *_: Outcome(None, 1.0, due, True))
    with pytest.raises(pa.InputError, match="enough"):
        pa.find_family(79, threads=1, **SMALL)
    assert attempts[0] == attempts[1] and (attempts[2] > attempts[1]) == more


def scripted_dives(monkeypatch, forecasts, pieces, preparing, seconds_of, fullness=0.0, filling=0.0):
    """The dives of a search, and the last piece that each searched. Every piece has 0.01 families due."""
    dives, reached = {}, {}

    def prepare(errand, _):
        dives[number := errand.dive.number] = errand.dive
        if number == len(forecasts):
            raise pa.InputError("enough")
        memory = fullness * errand.dive.memory
        return errands.Readiness(1.0, memory, pieces, preparing, forecasts[number], number, filling=filling)

    def search(errand, _):
        reached[errand.dive.number] = errand.piece
        return Outcome(None, seconds_of(errand), 0.01, True)

    monkeypatch.setattr(turns, "help_prepare", prepare)
    monkeypatch.setattr(turns, "search_piece", search)
    with pytest.raises(pa.InputError, match="enough"):
        pa.find_family(79, threads=1, **SMALL)
    return list(dives.values()), list(reached.values())


@pytest.mark.parametrize(
    ("piece", "seconds"), [(0.005, [3, 12, 48, 24, 12, 48]), (1.0, [3, 12, 48, 192, 768, 384])]
)
def test_dives_grow_until_one_is_slower_and_short_of_slices(piece, seconds, diving, monkeypatch):
    monkeypatch.setattr(tuning, "PIECE", piece)
    dives, _ = scripted_dives(monkeypatch, [900, 300, 400, 350, 500], 50, 0.0, lambda _: 1.0)
    assert [dive.seconds for dive in dives] == seconds
    assert dives[5].used == (0, 1, 2, 3, 4)


@pytest.mark.parametrize(
    ("fullness", "filling", "last"), [(0.9, 5.0, 6), (0.4, 5.0, 48), (0.9, 15.0, 48)], ids=str
)
def test_dives_shrink_if_the_memory_is_full_and_margins_take_most_of_the_time(
    fullness, filling, last, diving, monkeypatch
):
    monkeypatch.setattr(tuning, "PIECE", 0.5)
    dives, _ = scripted_dives(monkeypatch, [900, 300], 10, 30.0, lambda _: 1.0, fullness, filling)
    assert [dive.seconds for dive in dives] == [3, 12, last]


def test_a_dive_ends_where_it_falls_behind_the_mean_of_all(diving, monkeypatch):
    _, reached = scripted_dives(monkeypatch, [900, 300], 50, 0.0, lambda errand: errand.piece + 1.0)
    # The piece 27 takes 28 s, against 1.3 (1275 + 406) / 78 = 28.02, and the next is the first above.
    assert reached[0] == 49 and 28 <= reached[1] < 37  # some are started ahead


@pytest.mark.parametrize(("preparing", "goes_on"), [(0.0, False), (40.0, True)])
def test_a_slower_dive_goes_on_if_a_new_one_would_cost_more_to_prepare(
    preparing, goes_on, diving, monkeypatch
):
    _, reached = scripted_dives(
        monkeypatch, [100, 200], 50, preparing, lambda errand: errand.dive.number + 1.0
    )
    assert (reached[1] == 49) == goes_on


@pytest.mark.parametrize(("classes", "repeats"), [(30, True), (1e6, False)])
def test_a_dive_goes_deeper_on_the_used_margins_of_a_small_space(classes, repeats, diving, monkeypatch):
    case = pa.Pattern.of_kind("skew", 53)
    monkeypatch.setattr(turns.plan_of(case), "expected_classes", classes)
    monkeypatch.setattr(sizing, "WORTHWHILE", 0)  # improving the shape would take seconds
    monkeypatch.setattr(tuning, "FIRST_MEMBER", 1e-6)

    def ready(used):
        errand = errands.Errand("test", turns.Dive(case, 0, 0, 1.0, 32 << 20, inf, used))
        try:
            answers = (errands.help_prepare(errand, np.zeros(1, int)) for _ in count())
            return next(answer for answer in answers if answer.pieces is not None)
        finally:
            errands.forget("test")

    again = ready(((first := ready(())).mark,))
    assert not first.repeats and again.repeats == repeats
    assert again.forecast > first.forecast if repeats else again.forecast == first.forecast


def test_dives_that_repeat_each_other_keep_growing(diving, monkeypatch):
    seconds = {}

    def prepare(errand, _):
        """Each is slower than the last."""
        seconds[number := errand.dive.number] = errand.dive.seconds
        if number == 4:
            raise pa.InputError("enough")
        return errands.Readiness(1.0, 0, 5, 0.0, 100 * 2**number, repeats=number > 0)

    monkeypatch.setattr(turns, "help_prepare", prepare)
    monkeypatch.setattr(turns, "search_piece", lambda *_: Outcome(None, 1.0, 0.01, True))
    with pytest.raises(pa.InputError, match="enough"):
        pa.find_family(79, threads=1, **SMALL)
    assert list(seconds.values()) == [3, 12, 48, 192, 768]


@pytest.mark.parametrize(
    ("classes", "course"), [(0.5, "aaaaaa"), (1.5, "adadad"), (5, "adddad"), (1e6, "addddd")]
)
def test_a_small_space_dives_but_soon_leaves_time_for_a_proof(classes, course, diving, monkeypatch):
    """Each dive has one family due."""
    steps, cover = [], turns.Turns._attempts_prove_it_empty

    def attempts(self):
        steps.extend("a" * (self._at.attempts < self._at.next_dive))
        if len(steps) >= len(course):
            raise pa.InputError("enough")
        return cover(self)

    def prepare(errand, _):
        return errands.Readiness(1.0, 0, 1, 0.0, 100)

    def search(errand, _):
        steps.append("d")
        return Outcome(None, 1.0, 1.0, True)

    monkeypatch.setattr(turns.plan_of(pa.Pattern.of_kind("skew", 79)), "expected_classes", classes)
    monkeypatch.setattr(turns.Turns, "_attempts_prove_it_empty", attempts)
    monkeypatch.setattr(turns, "help_prepare", prepare)
    monkeypatch.setattr(turns, "search_piece", search)
    with pytest.raises(pa.InputError, match="enough"):
        pa.find_family(79, threads=1, **SMALL)
    assert "".join(steps).startswith(course)


def test_forecasts_fall_with_the_memory_and_name_it():
    less, more = (pa.estimate(79, kind="skew", memory=size) for size in ("400M", "1500M"))
    assert more.first_seconds < less.first_seconds / 2
    assert less.memory <= 400 << 20 < more.memory <= 1500 << 20


def searched(*arguments, **environment):
    """What the command prints, and the peak of its memory."""
    command = [sys.executable, "-m", "propus_alg", "search", *arguments, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | environment) as process:
        printed = process.stdout.read()
        return json.loads(printed), os.wait4(process.pid, 0)[2].ru_maxrss << 10


@pytest.mark.slow
def test_a_long_search_fills_its_memory_and_no_more():
    case = "433", "--kind", "skew", "--multipliers", "27"
    searched(*case, "--time-limit", "30")  # compiles
    printed, peak = searched(*case, "--memory", "1G", "--time-limit", "60")
    assert not printed["complete"] and 700 << 20 < peak <= 1 << 30


@pytest.mark.slow
@pytest.mark.parametrize(("processor", "features"), [("generic", ""), ("haswell", "+avx,+avx2,+fma")])
def test_other_processors_pass_these_tests(processor, features, tmp_path):
    if features and not binding.get_host_cpu_features().get("avx2"):
        pytest.skip("this processor has no AVX2")
    settings = {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": features, "NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-m", "pytest", Path(__file__).parent]
    done = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
