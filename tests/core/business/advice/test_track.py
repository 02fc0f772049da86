import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from tests.core.business.advice.restaurant import restaurant
from wom_core import advise, feedback_rule, simulate, solve, track
from wom_core.analysis.draws import Draws
from wom_core.business.advice import track_words
from wom_core.business.advice.read_actuals import with_actuals
from wom_core.business.advice.track import timing_of, tracking_of
from wom_core.business.record import Actual
from wom_core.cli import main
from wom_core.formats.business_file import dump_business, load_business
from wom_core.model.presets import BEACH_CAFE, DEFAULT


def test_one_period_by_hand():
    # R′ = (21 / 40) / (1 - 500 / 2000) = 0.7, and R⁺ = 0.3 × 0.7 + 0.7 × 350 / 500.
    seen = track(DEFAULT, pd.DataFrame({"requests": [500], "served": [350]}))
    assert (seen.period, seen.reputation) == (2, pytest.approx(0.7))
    assert seen.advertising == feedback_rule(DEFAULT, 0.05).action(2, 0.7)
    assert seen.ad_spend == {"H": 1200, "L": 600}[seen.advertising]


@pytest.mark.parametrize("s", [DEFAULT, replace(BEACH_CAFE, market_index=(1, 0, 1.4))])
@pytest.mark.parametrize("ads", ["advertising", "ad_spend"])
@pytest.mark.parametrize("plan", ["LLLLHL", "HHLHLL"])
def test_the_models_own_path_is_recovered_also_without_customers(s, ads, plan):
    table = simulate(s, plan.ljust(s.periods, "L")).table
    for done in (1, 2, 6):
        seen = track(s, table[["period", ads, "demand", "served"]].head(done))
        assert seen.reputation == pytest.approx(table["reputation"][done]) and not seen.drifted


def test_a_plan_that_is_over_advises_nothing():
    seen = track(DEFAULT, solve(DEFAULT).aware.table)
    assert (seen.period, seen.advertising, seen.ad_spend) == (17, None, None)
    assert "plan is over" in track_words.next_step(seen)


def test_the_interval_and_drift_are_as_often_wrong_as_they_say():
    business = restaurant(capacity=None)
    timing, draws = timing_of(business), Draws.of(business.unsure, 60, 12, 77)
    runs = list(timing.runs(business.scenario, draws))[:6]

    def tracked(run, factor):
        actuals = [Actual(p.demand[run] * factor, ad_spend=p.spend[run]) for _, p in runs]
        return tracking_of(replace(business, actuals=tuple(actuals)), timing)

    usual = [tracked(run, 1) for run in range(60)]
    rows = pd.concat([seen.table.head(6) for seen in usual])
    assert 0.83 < rows["requests"].between(rows["low"], rows["high"]).mean() < 0.97
    assert sum(seen.drifted for seen in usual) <= 4
    fallen = [tracked(run, 0.7) for run in range(20)]
    assert all(seen.drifted and seen.miss < -0.15 for seen in fallen)
    assert f"{-fallen[0].miss:.0%} below" in track_words.against_forecast(fallen[0])


def test_following_advice_as_expected_gives_its_schedule_and_keeps_its_cap():
    advice = advise(replace(DEFAULT, satisfaction=0.6, reputation_value=45), budget=4000)
    blank = track(replace(advice.business, actuals=(Actual(),) * 16))
    assert blank.table["ad_spend"].tolist() == advice.schedule["ad_spend"].tolist()
    assert track(advice.business).advertising == "H"
    assert (
        track(advice.business, pd.DataFrame({"requests": [0], "ad_spend": [4000]})).advertising
        == "L"
    )


@pytest.mark.parametrize(
    "text",
    [
        "date,requests,served,ad spend\n2027-01-04,431,400,600\n2027-01-11,390,390,0",
        "Week ending;Orders;Delivered;Ads (€)\n17.01.2027;390;390;0\n10.01.2027;431;400;600,00",
        "week,calls,missed,spend\n1,431,31,600\n2,390,0,0\nTotal,821,31,600",
        "date,demand,served,ad_spend\n12/28/2026,1,1,1\n01/04/2027,431,400,600\n01/11/2027,390,390,0",
        "date,demand,ad_spend\n04/01/2027,431,600\n11/01/2027,390,0\n18/01/2027,,",
    ],
)
def test_ways_to_write_two_weeks(text):
    seen = track(replace(restaurant(), actuals=with_actuals(restaurant(), text.encode(), [])))
    assert seen.business.actuals == (Actual(431, 400, 600, 32), Actual(390, 390, 0, 32))


def test_a_later_file_adds_to_what_is_saved_and_a_gap_is_bridged():
    first = track(restaurant(), pd.DataFrame({"requests": [431]})).business
    later = track(first, pd.DataFrame({"period": [2, 4], "requests": [400, 410], "ad_spend": 0}))
    assert [a.requests for a in later.business.actuals] == [431, 400, None, 410]
    assert later.business.actuals[1].ad_spend == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2", "which column has the requests"),
        ("requests,served\n400,431", "above the demand"),
        ("requests,served\n-4,0", "negative"),
        ("period,requests\n5,400", "next to track is the week of 4 Jan 2027"),
        ("period,requests\n1,400\n13,400", "past the plan's 12 weeks"),
        ("date,requests\n2027-01-04,60\n2027-01-05,60", "same week"),
        ("date,requests\n2025-01-04,60", "before the plan"),
        ("requests,advertising\n400,H\n400,X", "neither H nor L"),
    ],
)
def test_bad_actuals_are_explained(text, message):
    with pytest.raises(ValueError, match=message):
        with_actuals(restaurant(), text.encode(), [])


def test_the_command(tmp_path, capsys):
    file, table = tmp_path / "b.json", tmp_path / "a.csv"
    file.write_text(dump_business(restaurant()))
    table.write_text("requests,served\n420,400\n")
    assert main(["track", str(file), str(table), "--json", "--out", str(file)]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (
        printed["period"] == 2
        and printed["ad_spend"] == {"L": 600, "H": 1200}[printed["advertising"]]
    )
    assert np.isclose(printed["reputation"], restaurant().scenario.initial_reputation)
    assert load_business(file.read_bytes()).actuals[0].requests == 420
    assert main(["track", str(file)]) == 0 and "week of 11 Jan 2027" in capsys.readouterr().out
    assert main(["track", str(file), str(table), "--out", str(table)]) == 2


def test_a_spend_that_is_not_given_is_not_taken_for_none():
    notes = []
    read = with_actuals(restaurant(), b"requests,spend\n400,n/a\n410,600", notes)
    assert [week.ad_spend for week in read] == [None, 600] and "not given in 1" in notes[-1]
