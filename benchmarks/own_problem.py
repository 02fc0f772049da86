"""Whether advice makes money by weekday and in overbooked diaries, and what a week's plan costs."""

from collections.abc import Iterable

import numpy as np

from benchmarks.advice import seasonal_year
from benchmarks.following import WEEKS, Gain, in_each, sum_up
from benchmarks.markets.diaries import Diary
from benchmarks.markets.weekdays import Weekdays
from benchmarks.measure import in_child, report, timed
from wom_core import advise, describe_business
from wom_core.business.planner.result import Advice
from wom_core.business.record import Business

UNSEEN = range(1000, 1120)  # seeds that the method was not developed on


def _outcome(real: Weekdays | Diary, advice: Advice, profit: float) -> Gain:
    carrying_on, (low, high) = real.carrying_on(WEEKS), advice.gain_range
    gain, attainable = profit - carrying_on, real.attainable(WEEKS)
    in_range = low - 1e-6 <= gain <= high + 1e-6
    return Gain(real.kind, gain / carrying_on, attainable / carrying_on, in_range)


def by_weekday(seed: int) -> Gain:
    real = Weekdays(seed)
    advice = advise(describe_business(**real.figures()), lock=["price"])
    levers = advice.schedule[["capacity", "ad_spend"]].to_numpy().T.reshape(2, 1, WEEKS, 7)
    return _outcome(real, advice, float(real.profits(*levers)[0]))


def in_a_diary(seed: int) -> Gain:
    real = Diary(seed)
    advice = advise(describe_business(**real.figures()))
    levers = advice.schedule[["price", "capacity", "ad_spend"]].to_numpy()
    return _outcome(real, advice, float(real.run(levers[:, None]).profit.sum()))


def main(seeds: Iterable[int] = UNSEEN) -> None:
    seeds = list(seeds)
    for what, run, share in (("By weekday", by_weekday, 75), ("Diaries", in_a_diary, 45)):
        sum_up(f"{what}, {len(seeds)} markets", in_each(run, seeds), share, 5, (80, 97))
    cost()


def restaurant() -> Business:
    return describe_business(
        period="day",
        requests=[0, 45, 55, 70, 140, 150, 60],
        capacity=[0, 120, 120, 120, 120, 120, 120],
        turned_away=[0, 0, 0, 0, 30, 40, 0],
        price=32,
        serving_cost=11,
        capacity_cost=7,
        ad_spend=30,
    )


def cost() -> None:
    pair = restaurant(), seasonal_year()
    week, year = np.min([[timed(advise, each)[0] for each in pair] for _ in range(3)], axis=0)
    note = f"{week:.2f} s against {year:.2f} s"
    report("26 weeks by the day: time over 52 seasonal weeks", week / year, "x", most=2, note=note)
    peak = in_child("from benchmarks.own_problem import *; advise(restaurant())")[1]
    report("… peak memory", peak, " MB", most=500)
