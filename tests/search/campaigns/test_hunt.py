"""The hunt: its cases, its ledger and its command."""

import gc
import json
import shlex
from itertools import islice

import pytest
from click.testing import CliRunner

import propus_alg as pa
from propus_alg.cli import main
from propus_alg.search.campaigns import rounds
from propus_alg.search.campaigns.campaign import Campaign
from propus_alg.search.campaigns.hunting import run_hunt
from propus_alg.search.campaigns.settings import Settings, abelian_groups, invariant
from propus_alg.search.climb import series
from propus_alg.search.running.options import Options
from propus_alg.search.spaces.setting import Setting, stray_multiplier


def propus(command):
    result = CliRunner().invoke(main, [*shlex.split(command), "--json"])
    return result.exit_code, json.loads(result.stdout)


def test_the_numbers_of_abelian_groups():
    assert [len(abelian_groups(v)) for v in (7, 12, 16, 36, 162, 512)] == [1, 2, 5, 4, 5, 30]  # OEIS A000688


def test_a_cyclic_group_has_each_pair_of_a_subgroup_and_a_twist_once():
    G = pa.CyclicGroup(91)
    wanted = {
        (H, frozenset(sign * twist * h % 91 for h in H for sign in (1, -1)))
        for H in G.multiplier_groups()
        for twist in (1, 27)
    }
    assert len([setting for setting in Settings(91, 0).batch() if setting.group == G]) == len(wanted)


def test_samples_are_settings_and_reach_a_multiplier_that_the_twist_inverts():
    supply = Settings(163, 0)
    settings = [setting for _ in range(3) for setting in supply.batch()]
    assert len({(s.group, invariant(s)) for s in settings}) == len(settings)
    assert {setting.group.order for setting in settings} == {162, 163}
    assert all(s.sigma.order <= 2 and stray_multiplier(s.multipliers, s.sigma) is None for s in settings)
    known = Setting.checked(pa.AbelianGroup(2, 9, 9), "[[1,0,0],[0,4,7],[0,6,4]]", "[1,1,-1]", True)
    assert invariant(known) in {invariant(s) for s in settings if s.group == known.group}


def test_conjugate_settings_are_repeats():
    G = pa.AbelianGroup(3, 3, 5)
    g = G.automorphism([[1, 2, 0], [1, 0, 0], [0, 0, 2]])
    for setting in islice((s for s in Settings(45, 0).batch() if s.group == G), 20):
        H = pa.MultiplierGroup(G, [g * h * g**-1 for h in setting.multipliers.generators])
        assert invariant(Setting(H, g * setting.sigma * g**-1 * -1)) == invariant(setting)


def test_a_cyclic_group_with_too_many_subgroups_is_sampled():
    assert next(Settings(949, 0).batch()).group == pa.AbelianGroup(13, 73)


def test_a_hunt_searches_and_its_command_finds_the_same_family(monkeypatch):
    monkeypatch.setattr(pa.catalogue, "entry_for_order", None)
    status, answer = propus("hunt 852 188 --seed 3")
    families = [pa.PropusFamily.from_dict(family) for family in answer["families"]]
    assert status == 0 and [len(family.matrix()) for family in families] == [188, 852]
    entry = next(pa.LedgerEntry.from_dict(e) for e in answer["ledger"] if e["order"] == 852)
    series._trial.cache_clear()
    assert (
        propus(f"{entry.command.removeprefix('propus ')} --seed 3")[1]["families"] == answer["families"][1:]
    )


def test_threads_do_not_change_a_hunt():
    first = pa.hunt(364, threads=1)
    series._trial.cache_clear()
    assert pa.hunt(364, threads=3) == first


def test_what_a_hunt_calls_empty_has_no_family():
    cases = [entry for entry in pa.hunt_cases(4 * 22) if entry.status in ("ruled out", "exhausted")]
    assert {entry.status for entry in cases} == {"ruled out", "exhausted"}
    for entry in cases:
        assert propus(f"{entry.command.removeprefix('propus ')} --engine lists")[0] == 1, entry


def test_a_hunt_that_finds_nothing_is_undecided_and_resumes(tmp_path):
    def efforts(answer):
        return [entry["effort"] for entry in answer["ledger"] if "effort" in entry]

    command = f"hunt 668 --checkpoint {tmp_path} --time-limit"
    runs = (propus(f"{command} {0.2 * 2**k}") for k in range(8))  # on a slow machine, longer
    status, first = next(run for run in runs if efforts(run[1]))
    assert (status, first["complete"], first["families"]) == (3, False, [])
    assert efforts(propus(f"{command} 0")[1]) == efforts(first)
    with pytest.raises(pa.NotFoundInTime, match=r"undecided.*668"):
        pa.hunt(668, time_limit=0.1)
    with pytest.raises(pa.CheckpointError, match="another search"):
        pa.hunt(716, checkpoint=tmp_path)


def test_the_list_has_a_command_for_each_case():
    result = CliRunner().invoke(main, ["hunt", "12", "--list"])
    assert result.exit_code == 0 and "propus search 2 --bordered" in result.output


@pytest.mark.parametrize(
    ("order", "error", "cause"),
    [
        (4, pa.InputError, "at least 8"),
        (890, pa.InputError, "multiple of 4"),
        (10**9, pa.LimitError, "10,000"),
    ],
)
def test_bad_orders(order, error, cause):
    with pytest.raises(error, match=cause):
        pa.hunt(order)


def test_every_order_has_a_first_round_before_any_has_a_second(monkeypatch):
    probe, probed = rounds.probe, []

    def watched(unit, stop):
        probed.append(unit.entry.order)
        if probed[-1] == 956:
            raise pa.InputError("far enough")
        return probe(unit, stop)

    monkeypatch.setattr(rounds, "probe", watched)
    with pytest.raises(pa.InputError, match="far enough"):
        run_hunt([476, 856, 956], Options.checked(threads=1))
    assert probed == sorted(probed) and set(probed) == {476, 856, 956}


def test_a_hunt_keeps_no_tables_for_the_cases_that_wait():
    def settings_alive():
        gc.collect()
        return sum(type(thing) is Setting for thing in gc.get_objects())

    before = settings_alive()
    with Campaign({}, Options.checked(), "Hunting") as campaign:
        hunt = rounds.Hunt(campaign, [292], survey=True)
        hunt._enter(292)
        assert sum(entry.status == "unfinished" for entry in campaign.entries.values()) > 50
        assert settings_alive() - before < 10
