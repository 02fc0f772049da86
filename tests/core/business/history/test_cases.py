"""Made-up histories, most of them reference.csv changed in one way, through `wom fit`."""

import json
from pathlib import Path

import numpy as np
import pytest

from wom_core import Scenario
from wom_core.business.beliefs.middle_market import judgements_in
from wom_core.business.history.read import read
from wom_core.business.history.read_options import Choices
from wom_core.cli import main

FOLDER = Path(__file__).parents[3] / "fixtures" / "histories"


def reading(name, **choices):
    return read((FOLDER / f"{name}.csv").read_bytes(), Choices(**choices))


def figures(history):
    return np.array([history.demand, history.served, history.ad_level * history.full_spend])


REFERENCE = figures(reading("reference").history)


@pytest.fixture
def fitted(capsys):
    def run(name, *flags):
        status = main(["fit", str(FOLDER / f"{name}.csv"), "--json", *map(str, flags)])
        out, err = capsys.readouterr()
        return err if status else json.loads(out)

    return run


@pytest.mark.parametrize(
    "name",
    [
        *("ds-newest-first", "percent-as-lost", "percent-as-served", "abandon-rate", "served-none"),
        *("two-spend-channels", "channels-and-total", "answered-in-30s", "competitor-columns"),
        *("hourly", "hourly-date-once", "fiscal-year", "wide"),
    ],
)
def test_the_same_figures_as_the_reference(name):
    found = figures(reading(name).history)
    assert found == pytest.approx(REFERENCE[:, : found.shape[1]], abs=0.5)
    assert found.shape[1] == {"fiscal-year": 24, "wide": 14}.get(name, 30)


@pytest.mark.parametrize("name", ["capacity-reason", "identified-though-failed"])
def test_the_same_demand_and_service(name):
    history = reading(name, losses="all-no-room").history
    assert [history.demand.tolist(), history.served.tolist()] == REFERENCE[:2].tolist()


def test_what_is_read_from_the_rest():
    assert reading("fiscal-year").history.labels[8:11] == ["2022-12", "2023-01", "2023-02"]
    assert reading("competitor-columns").history.price[0] == 18
    assert reading("accounting-dash").history.ad_level[4] == 0
    assert reading("euro-windows-1252").unused == ["Année"]
    assert reading("euro-windows-1252").history.currency == "EUR"
    assert len(reading("wide").unused) == 20
    assert figures(reading("two-sites", site="Harbour").history) == pytest.approx(REFERENCE)
    both = figures(reading("two-sites", site="Uptown").history) + REFERENCE
    assert figures(reading("two-sites", sum_sites=True).history) == pytest.approx(both)
    calls = reading("row-a-call").history
    assert calls.demand.tolist() == [4] * 15 and calls.served[:3].tolist() == [1, 3, 2]


@pytest.mark.parametrize(
    ("name", "flags", "named"),
    [
        ("holiday-gap", [], "2024-05-27"),
        ("blank-left-out", [], "2024-03-11"),
        ("blank-left-out", ["--leave-out", "2024-03-11"], "2024-03-11"),
        ("bad-left-out", ["--ignore", "2024-03-11"], "2024-03-11"),
        ("zero-last-row", [], "2024-07-22"),
        ("misses-latest", [], "2024-07-22 demand was 1,494"),
        ("served-none", ["--served", "none"], ""),
    ],
)
def test_a_bad_period_is_named_and_does_not_bend_the_fit(name, flags, named, fitted):
    result = fitted(name, *flags)
    assert named in " ".join(result["notes"])
    assert result["estimates"]["wom_weight"]["value"] == pytest.approx(0.45, abs=0.08)


@pytest.mark.parametrize(
    ("name", "flags", "way_on"),
    [
        ("two-sites", [], "(--sum-sites); Read 'Harbour' alone (--site Harbour)"),
        ("no-served-column", [], "--all-served"),
        ("wide", ["--demand", "x"], "'Total visits'"),
        ("reference", ["--per", "day"], "longer period"),
        ("reference", ["--ignore", "2025"], "They run from '2024-01-01'"),
    ],
)
def test_a_refusal_shows_a_way_on(name, flags, way_on, fitted):
    assert way_on in fitted(name, *flags)


def test_what_the_fits_show(fitted):
    for result in (fitted("all-served"), fitted("no-served-column", "--all-served")):
        assert list(result["evidence"].values()) == ["found", "cannot tell", "cannot tell"]
        assert result["beats_baseline"] and result["estimates"]["satisfaction"]["value"] < 0.9
    weekdays = fitted("weekday-pattern")
    assert weekdays["calendar"] == ["weekday"] and weekdays["beats_baseline"]
    assert np.argmax(weekdays["market_index"][:7]) == 5
    assert "found" not in fitted("weekday-overclaim")["evidence"].values()
    follows = fitted("spend-follows-demand")
    assert "follow demand" in follows["warnings"][0] and not follows["beats_baseline"]
    assert follows["evidence"]["advertising"] == "cannot tell"
    totals = fitted("identified-though-failed")
    assert "running totals" in totals["notes"][0]
    assert not totals["estimates"]["wom_weight"]["identified"]


def test_a_restaurant_becomes_a_plan(fitted, tmp_path, capsys):
    out = tmp_path / "business.json"
    result = fitted("restaurant-two-years", "--out", out, "--answer", "serving_cost=14")
    assert set(result["calendar"]) == {"growth", "time of year"}
    assert result["columns"]["ad_spend"] == "Google Ads + Facebook Ads"
    assert main(["solve", str(out), "--json"]) == 0
    solved = json.loads(capsys.readouterr().out)
    about, scenario = solved["business"], solved["scenario"]
    assert (about["currency"], about["period"], about["start"]) == ("GBP", "week", "2026-12-14")
    assert (scenario["capacity"], scenario["price"], scenario["serving_cost"]) == (600, 45, 14)
    assert "the cost of capacity" in solved["warnings"][-1]
    # Its one rise in price lost nobody, so a tenth more costs less than the published fifth.
    assert 0.02 < judgements_in(Scenario(**scenario))["price_drop"] < 0.12
    demand = [row["demand"] for row in solved["aware"]["table"]]
    assert 480 < demand[0] < 570 and 24 < np.argmax(demand) < 38 and 650 < max(demand) < 800
