"""Cycles, peaks and closures that come round again, and small counts."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from benchmarks.histories import dated
from wom_core.business.fit.fit import fit
from wom_core.business.history.read import read
from wom_core.business.history.read_options import Choices
from wom_core.business.wording.fit_words import calendar_in_words

FOLDER = Path(__file__).parents[3] / "fixtures" / "fits"


def case(name):
    return fit(read((FOLDER / f"{name}.csv").read_bytes(), Choices()).history)


def forecast_and_truth(factor, unit, first, rows, ahead, **more):
    """Demand is 300 times `factor` of each period's start. Where that is 0, the firm is closed."""
    starts = dated(np.ones(rows + ahead), unit, first).starts
    truth = 300.0 * np.asarray(factor(pd.DatetimeIndex(starts)))
    demand = np.random.default_rng(rows).poisson(truth[:rows]).astype(float)
    closed = truth[:rows] == 0
    found = fit(dated(np.where(closed, np.nan, demand), unit, first, closed=closed, **more))
    return found.outlook(ahead).demand, truth[rows:]


def test_the_same_week_each_year():
    found = case("christmas-week")
    assert found.outlook(5).demand == pytest.approx([400, 400, 785, 400, 400], rel=0.03)
    assert calendar_in_words(found) == "yearly peaks and dips"


def test_the_turn_of_the_month():
    expected = [200] * 5 + [400] * 2 + [200] * 28 + [400] * 2
    assert case("month-turn-rush").outlook(37).demand == pytest.approx(expected, rel=0.03)


def test_a_yearly_closure_is_closed_again():
    found = case("closed-jan-feb")
    coming = found.outlook(10)
    assert not coming.high[:8].any() and coming.demand[8:] == pytest.approx(290, rel=0.06)
    assert found.carrying_on(10).requests.tolist() == coming.demand.tolist()


def test_a_daily_cycle_is_found_in_a_week_of_hours():
    demand = case("hourly-one-week").outlook(24).demand
    assert 2.5 < demand[3] < 4 and 19 < demand[15] < 23


def holds(month, day):
    return lambda t: np.array([(month, day) in zip(w.month, w.day, strict=True) for w in weeks(t)])


def weeks(starts):
    return (pd.date_range(start, periods=7) for start in starts)


RECURRING = {
    "a date": (lambda t: 1 + ((t.month == 2) & (t.day == 14)), "day", 760, 60),
    "pay day": (lambda t: 1 + 0.5 * (t.day == 15), "day", 150, 60),
    "last Friday": (
        lambda t: 1 + (t.day_of_week == 4) * (t.days_in_month - t.day < 7),
        "day",
        200,
        70,
    ),
    "the week of a date": (lambda t: 1 + holds(12, 25)(t), "week", 150, 60),
    "the week of the 1st": (
        lambda t: 1 + 0.4 * ((t + pd.Timedelta(days=6)).day <= 7),
        "week",
        60,
        26,
    ),
    "a month": (lambda t: 1 + (t.month == 12), "month", 30, 12),
    "closed in August": (lambda t: t.month != 8, "day", 900, 120),
    "closed for a month": (lambda t: t.month != 1, "month", 35, 14),
    "closed at Christmas": (lambda t: ~holds(12, 25)(t), "week", 110, 60),
    "closed once": (lambda t: (t < "2023-03-10") | (t > "2023-06-20"), "day", 400, 200),
    "one peak": (lambda t: 1 + 2 * (t == "2023-03-06"), "week", 104, 52),
    "a yearly cycle": (lambda t: 1 + 0.25 * np.sin(t.day_of_year / 58.1), "day", 730, 200),
}


@pytest.mark.parametrize("name", RECURRING)
def test_what_recurs_is_carried_forward_and_nothing_else(name):
    factor, unit, rows, ahead = RECURRING[name]
    forecast, truth = forecast_and_truth(factor, unit, "2023-01-02", rows, ahead)
    assert forecast == pytest.approx(truth, rel=0.12)


@pytest.mark.parametrize("on_a_holiday", [0, 0.4, 1.8])
def test_public_holidays_follow_the_country(on_a_holiday):
    england = ["2023-01-02", "2023-04-07", "2023-05-01", "2023-05-08", "2023-05-29", "2023-12-25"]
    england += ["2023-12-26", "2024-01-01", "2024-03-29", "2024-05-06", "2024-05-27"]

    def factor(days):
        return np.where(days.isin(pd.DatetimeIndex(england)), on_a_holiday, 1)

    forecast, truth = forecast_and_truth(factor, "day", "2023-01-02", 420, 100, country="GB")
    assert forecast == pytest.approx(truth, rel=0.12)
    assert forecast_and_truth(factor, "day", "2023-01-02", 420, 100)[0] == pytest.approx(
        300, rel=0.1
    )


def test_a_blank_is_no_closure():
    history = case("closed-jan-feb").history
    assert fit(replace(history, closed=history.closed & False)).outlook(8).demand.min() > 200


def test_the_case_of_small_counts():
    assert case("tiny-volume").outlook().demand == pytest.approx(2.43, rel=0.03)


@pytest.mark.parametrize("mean", [0.3, 1.5, 6])
def test_small_counts_are_forecast_without_bias(mean):
    counts = np.random.default_rng(1).poisson(mean, (12, 120)).astype(float)
    ratios = [fit(dated(own, "day")).outlook(7).demand.mean() / own.mean() for own in counts]
    assert np.mean(ratios) == pytest.approx(1, abs=0.05) and np.std(ratios) < 0.2


def test_a_steep_start_is_not_carried_on_for_ever():
    demand = 10 * 1.5 ** np.arange(14) * np.random.default_rng(0).lognormal(0, 0.03, 14)
    forecast = fit(dated(demand, "week")).outlook(52).demand
    assert 1.2 * demand[-1] < forecast[0] < forecast[-1] < 5 * demand[-1]
