from dataclasses import replace

import pandas as pd
import pytest

from tests.core.business.planner.businesses import restaurant
from wom_core import advise, feedback_rule, simulate, solve, track
from wom_core.analysis.draws import Draws
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.planner.sources.stated_course import stated_course, timing_of
from wom_core.business.planner.track import Tracking
from wom_core.business.record import Actual, Business
from wom_core.business.wording import track_words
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
    business = Business(
        scenario=restaurant(capacity=None).scenario,
        uncertainty=Uncertainty.of({"market_size": 0.1}, 0.05),
    )
    timing, draws = timing_of(business), Draws.of(business.unsure, 60, 12, 77)
    runs = list(timing.runs(business.scenario, draws))[:6]

    def tracked(run, factor):
        actuals = [Actual(p.demand[run] * factor, ad_spend=p.spend[run]) for _, p in runs]
        return Tracking(**vars(stated_course(replace(business, actuals=tuple(actuals)), timing)))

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


def test_its_advice_starts_from_the_tracked_reputation():
    seen = track(replace(DEFAULT, periods=4), pd.DataFrame({"requests": [500], "served": [350]}))
    assert seen.advice.scenario.initial_reputation == seen.reputation
    assert len(seen.advice.schedule) == 4


def test_periods_past_its_end_are_refused():
    with pytest.raises(ValueError, match="past the plan's 16 periods"):
        track(DEFAULT, pd.DataFrame({"period": [1, 17], "requests": 400}))
