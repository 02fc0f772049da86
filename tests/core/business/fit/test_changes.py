"""Today is how the business runs now, and not its mean."""

import numpy as np
import pandas as pd
import pytest

from tests.core.business.history.test_values import CASES
from wom_core import advise, fit_history
from wom_core.business.fit.occasions import _holidays

COSTS = {"price": 30, "serving_cost": 10, "capacity_cost": 6}
WEEKS = pd.date_range("2022-01-03", periods=120, freq="7D")


def fitted(name, **more):
    return fit_history(CASES / f"{name}.csv", **COSTS | more)


def test_a_new_closing_day_stays_closed():
    schedule = advise(fitted("now-closed-mondays"), trials=False).schedule
    is_monday = pd.to_datetime(schedule.date).dt.day_name() == "Monday"
    assert not schedule.requests[is_monday].any() and schedule.requests[~is_monday].min() > 40


def test_a_month_away_closes_no_weekday():
    days = pd.date_range("2025-01-06", periods=150)
    covers = pd.DataFrame({"covers": np.random.default_rng(0).poisson(60, 150)}, days)
    assert fit_history(covers.drop(days[110:147])).forecast.demand.min() > 50


def test_ads_that_have_stopped_are_not_cut():
    business = fitted("ads-stopped")
    assert business.today.ad_spend == 0 and advise(business, trials=False).levers["spend"] == 0


@pytest.mark.parametrize(("name", "level"), [("step-up", 300), ("second-site-opens", 650)])
def test_a_lasting_step_neither_fades_nor_grows(name, level):
    assert fitted(name, sum_sites=True).forecast.demand.to_numpy() == pytest.approx(level, rel=0.04)


@pytest.mark.parametrize(("after", "since"), [(120, 6), (280, 12), (300, 60)])
def test_other_steps(after, since):
    covers = np.random.default_rng(since).poisson(np.repeat([200, after], [120 - since, since]))
    coming = fit_history(pd.DataFrame({"covers": covers}, WEEKS)).forecast.demand
    assert coming.to_numpy() == pytest.approx(after, rel=0.08)


def test_a_collapse_that_is_already_recovering_is_no_step():
    covers = np.random.default_rng(0).poisson([*[1000] * 116, 100, 150, 250, 400])
    assert fit_history(pd.DataFrame({"covers": covers}, WEEKS)).forecast.demand.iloc[-1] > 400


def test_a_season_that_opens_each_year_is_no_step():
    weeks = pd.date_range("2021-01-04", periods=185, freq="7D")
    covers = np.random.default_rng(0).poisson(np.where(weeks.month.isin([6, 7, 8]), 400, 200))
    assert fit_history(pd.DataFrame({"covers": covers}, weeks)).forecast.demand[15:35].max() < 250


def test_paid_search_is_no_evidence_that_ads_work():
    business = fitted("click-spend-follows-interest")
    assert business.evidence["advertising"] == "cannot tell" and "followed" in business.caveats
    assert any("'paid_search': False" in note for note in business.notes)
    told = fitted("click-spend-follows-interest", reading={"paid_search": False})
    assert told.evidence["advertising"] == "found"


@pytest.mark.parametrize(
    ("name", "country", "first", "expected"),
    [
        ("summer-weekdays", "", 0, [120, 120, 50, 50, 120]),
        ("valentines-on-a-weekday", "", 2, [50, 300, 55]),
        ("lunar-new-year-six-days", "CN", 7, [150, *[30] * 6, 150]),
    ],
)
def test_what_came_round_before_comes_again(name, country, first, expected):
    coming = fitted(name, country=country).forecast.demand[first:][: len(expected)]
    assert coming.tolist() == pytest.approx(expected, rel=0.1)


def test_a_region_has_its_own_holidays():
    days = pd.date_range("2025-01-01", periods=365)
    assert days[_holidays(days, "GB-ENG")["Easter Monday"]].tolist() == [pd.Timestamp("2025-04-21")]


def test_a_holiday_is_in_the_plan_and_not_in_the_usual_week():
    business = fitted("valentines-on-a-weekday", periods=7)
    coming = business.forecast.demand
    assert coming.max() > 280 and business.answers.week.requests[1] == pytest.approx(50, abs=5)
    planned = advise(business, lock=["price", "capacity"], trials=False).schedule.requests
    assert planned.tolist() == pytest.approx(coming.tolist(), rel=0.05)


def test_those_who_cancel_bring_no_sale_and_the_price_is_in_cents():
    business = fit_history(CASES / "try-portuguese-log.csv")
    assert business.today.requests == pytest.approx(191 / 28, rel=0.1)
    assert business.today.price == 149.21
