"""Counts through quotients, against published tables, and in the ways that a long count is run."""

import json
from itertools import count

import pytest

import propus_alg as pa
from propus_alg.search.running import run


@pytest.mark.parametrize(
    ("group", "classes"),
    [("4x4", 3), ("8x2", 2), ("4x2x2", 2), ("2x2x2x2", 1), ("6x6", 3), ("12x3", 4), ("36", 0), ("18x2", 0),
     ("3x15", 2), ("63", 2), ("64", 0), ("32x2", 0), ("16x4", 32), ("8x8", 31)],
)  # fmt: skip
def test_difference_sets_as_in_the_data_of_gaps_difsets(group, classes):
    result = pa.classify(group, kind="difference-set")
    assert (result.classes, result.complete) == (classes, True)


@pytest.mark.parametrize(("kind", "classes"), [("williamson", 1), ("good", 4)])
def test_published_classes_of_order_45(kind, classes):
    result = pa.classify(45, kind=kind)
    assert (result.classes, result.complete) == (classes, True)


@pytest.mark.parametrize(
    ("kind", "group"),
    [("negacyclic-skew", 6), ("negacyclic-skew", 10), ("negaperiodic-golay", 12), ("golay", "2x8"),
     ("legendre", 21), ("best", 21), ("williamson", 18), ("skew", "3x3"), ("good", 35)],
)  # fmt: skip
def test_a_tall_tower_counts_like_none(kind, group, tall_towers):
    result = pa.classify(group, kind=kind)
    assert result == pa.classify(group, kind=kind, quotients=False)
    assert result.classes and result.complete


def stop_after(monkeypatch, polls):
    poll = run.Run.poll

    def counting_poll(self):
        if next(vars(self).setdefault("polls", count())) >= polls:
            raise run.Stopped
        poll(self)

    pa.classify(9, kind="good"), pa.classify(8, kind="golay")  # the self-checks are runs too
    monkeypatch.setattr(run.Run, "poll", counting_poll)


def test_many_short_runs_with_other_options_equal_one_long_one(tmp_path, tall_towers, monkeypatch):
    whole = pa.classify(27, kind="good")
    monkeypatch.setattr("propus_alg.search.lists.engine.PER_SUM", 1e-7)
    monkeypatch.setattr("propus_alg.search.lists.steps.MOST_FOUND", 32)
    stop_after(monkeypatch, 8)
    for runs in range(60):
        options = {"memory": ["64K", "1G"][runs % 2], "threads": 1 + runs % 3}
        if (result := pa.classify(27, kind="good", checkpoint=tmp_path, **options)).complete:
            break
        saved = json.loads((tmp_path / "checkpoint.json").read_text())["state"]
        assert not saved["position"] or len(saved["position"]["tower"]) == 3
    assert runs > 3 and result == whole


def test_a_seed_decides_the_family_whatever_the_threads(tall_towers):
    found = {pa.find_family(26, kind="golay", engine="lists", threads=n, seed=5) for n in (1, 2, 5)}
    assert len(found) == 1


def test_finished_cases_are_redone_if_other_code_may_have_lost_their_families(tmp_path, monkeypatch):
    L = pa.BlockList
    pattern = pa.Pattern(
        7, [L(complemented_by=-1), L(fixed_by=-1, images=[1, 1]), L(fixed_by=-1, images=[2])]
    )
    pa.classify(8, twist=3, bordered=True)  # the self-check
    with monkeypatch.context() as patch:
        patch.setattr("propus_alg.search.running.engine.source_digest", lambda file: "other code")
        patch.setattr(run.Run, "record_blocks", lambda *_: None)
        assert pa.classify(pattern, sizes=(3, 2, 2), checkpoint=tmp_path).tuples == 0
    assert pa.classify(pattern, sizes=(3, 2, 2), checkpoint=tmp_path).tuples == 6


def test_a_space_past_the_masks_is_taken_only_if_a_tower_makes_it_small():
    assert pa.estimate(69, kind="good", engine="lists").seconds < 1e5
    for group, kind in [(67, "good"), ("2x2x2x2x2x2", "difference-set"), (135, "good")]:
        with pytest.raises(pa.LimitError, match="orbits"):
            pa.classify(group, kind=kind, time_limit=0)


def test_a_list_with_few_atoms_is_counted_however_many_orbits_the_pattern_has():
    fixed = pa.classify(145, kind="d-optimal", multipliers=16)
    # These A are the fixed ones moved by −1, and no multiplier is left that fixes both lists.
    moved = pa.classify(pa.Pattern.of_kind("d-optimal", 145, relations="16*A+15=A;16*B=B"))
    assert moved.complete and moved.tuples == fixed.tuples > 0
