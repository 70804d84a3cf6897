from collections import Counter

import pytest

import propus_alg as pa
from propus_alg.catalogue import prospects
from propus_alg.catalogue.literature import claim_about
from propus_alg.catalogue.records import records
from propus_alg.catalogue.tables import read_table
from propus_alg.search.records import measured_seconds, recorded_case

ROWS = read_table("literature")


def test_the_lists_are_as_long_as_their_sources_say():
    lengths = {row["kind"]: len(row["orders"]) for row in ROWS if "covers" in row}
    assert lengths == {"symmetric": 595, "skew": 737, "hadamard": 83 + 2}


def test_an_order_is_credited_once_and_listed_as_open_once():
    listed = Counter(
        (row["kind"], row["verdict"], n) for row in ROWS for n in row.get("orders") or row["lengths"]
    )
    assert [key for key, count in listed.items() if count > 1] == []


@pytest.mark.parametrize("kind", pa.catalogue.lookup.KINDS)
def test_no_published_family_has_an_open_order(kind):
    claims = {r.order: claim_about(kind, r.order) for r in records(kind) if r.source == "published"}
    assert [order for order, claim in claims.items() if claim and claim.verdict == "open"] == []


@pytest.mark.parametrize("kind", ["symmetric", "skew", "hadamard"])
def test_a_source_speaks_of_every_order_that_the_census_covers(kind):
    assert all(claim_about(kind, n) for n in range(4, 10_000, 8))


@pytest.mark.parametrize(
    ("order", "kind", "verdict", "words"),
    [
        (2396, "skew", "open", "census of Đoković and Seberry"),
        (4792, "symmetric", "open", "Cati and Pasechnik"),
        (9836, "hadamard", "open", "Cati and Pasechnik"),
        (7496, "skew", "published", "reported by Russo and Vincent"),
        (2 * 7496, "skew", "published", "doubling gives it from a skew-Hadamard matrix of order 7496"),
        (5788, "hadamard", "published", "counted as known"),
        (2 * 2876, "conference", "open", "Cati and Pasechnik"),
        (2 * 3452, "skew", "unknown", "no list here covers it"),
    ],
)
def test_verdicts(order, kind, verdict, words):
    answer = pa.status(order, kind=kind)
    assert answer.verdict == verdict and words in answer.reason


def test_credits():
    entry = pa.catalogue.entry_for_order
    assert all("Russo and Vincent" in entry(n, kind="skew").discoverers for n in (856, 1416, 1712))
    assert all("Bersenev" in entry(n).priority and "vatskishan03" in entry(n).priority for n in (532, 732))
    new = entry(2500, kind="skew")
    assert new.discoverers is None and "no source" in new.priority and "prototype" in new.origin
    assert entry(1252, kind="skew").priority is None  # the census counts it as known, and names nobody


def test_a_route_credits_whoever_reached_its_order_by_another():
    def mentions(name, order, kind):
        return sum(name in source for source in pa.status(order, kind=kind).route.sources)

    assert [mentions("vatskishan03", order, "skew") for order in (2356, 4712, 9424)] == [0, 1, 1]
    assert mentions("Kline", 4356, "symmetric") == 1
    assert mentions("vatskishan03", 476, "skew") == 1  # its stored family has the credit already


def test_a_forecast_warns_of_a_case_that_may_be_empty():
    assert repr(pa.Prospect("propus search 9", 540, expected_classes=0.3)).endswith("74% likely to be empty")
    assert "empty" not in repr(pa.Prospect("propus search 9", 540, expected_classes=30))
    assert all("expected_classes" in row for row in read_table("prospects") if "search" in row)


def test_a_kind_may_be_in_any_letter_case():
    assert pa.status(1212, kind="Skew") == pa.status(1212, kind="skew")
    assert pa.catalogue.entry_for_order(292, kind="SKEW") == pa.catalogue.entries(73, kind="Skew")[0]


def test_a_forecast_is_scaled_from_the_memory_that_it_assumes(monkeypatch):
    search = {"group": "433", "kind": "skew", "multipliers": "27"}
    row = {"search": search, "seconds": 123.0, "measured": True, "memory": 1 << 30}
    monkeypatch.setattr(prospects, "_rows", lambda: {("skew", 1732): row})
    less, same, more = (measured_seconds(recorded_case(1732, "skew"), 1 << bits) for bits in (27, 30, 33))
    assert less > 2 * same and same == 123 > 2 * more
    estimate = pa.estimate(433, kind="skew", multipliers=27, memory="1G")
    assert estimate.measured and estimate.first_seconds == 123 and 700 << 20 < estimate.memory <= 1 << 30


def test_a_forecast_that_assumes_no_memory_leaves_that_of_the_model(monkeypatch):
    estimates, search = [], {"group": "119", "twist": "50"}
    for rows in {}, {("symmetric", 476): {"search": search, "seconds": 123.0, "measured": True}}:
        monkeypatch.setattr(prospects, "_rows", lambda rows=rows: rows)
        estimates.append(pa.estimate(119, twist=50, memory="8G"))
    modelled, measured = estimates
    assert measured.first_seconds == 123 and measured.memory == modelled.memory < 4 << 30


def test_every_measured_forecast_is_the_one_that_a_search_of_its_case_gets():
    for row in read_table("prospects"):
        if row.get("measured"):
            case = recorded_case(row["order"], row["kind"])
            assert measured_seconds(case, row.get("memory", 1 << 50)) == row["seconds"], row
