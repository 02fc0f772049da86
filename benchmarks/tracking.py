"""Whether a plan that is renewed from tracked figures learns, in markets that it has not seen."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.following import (
    UNSEEN,
    WEEKS,
    Gain,
    follow,
    in_each,
    losing,
    share_of_attainable,
    sum_up,
)
from benchmarks.markets import Market, Week, market, truth
from benchmarks.measure import report, timed
from wom_core import advise, describe_business, track

_RENEWAL, _YEAR, _SHOCK_WEEK, _SHOCK = 4, 52, 10, 0.25


class Course(NamedTuple):
    weeks: list[Week]
    table: pd.DataFrame  # each week's requests beside the forecast made just before it


def renewed(real: Market, periods: int) -> Course:
    """The manager follows the plan, and tracks the figures every four weeks."""
    advice = advise(describe_business(**real.figures(), period="week"))
    real, weeks = real.twin(), list[Week]()
    while len(weeks) < periods:
        weeks += follow(real, advice.schedule.head(min(_RENEWAL, periods - len(weeks))))
        tracking = track(advice.business, pd.DataFrame(weeks).drop(columns="profit"))
        advice = tracking.advice
    return Course(weeks, tracking.table.head(periods))


def outcome(real: Market, course: Course, periods: int, attainable: float) -> Gain:
    carrying_on, table = real.profit(real.today, periods), course.table.head(periods)
    gain = sum(week.profit for week in course.weeks[:periods]) - carrying_on
    held = float(table["requests"].between(table["low"], table["high"]).mean())
    return Gain(type(real).__name__, gain / carrying_on, attainable / carrying_on, held)


def _run(seed: int) -> tuple[Gain, Gain, Gain, float]:
    real = market(seed)
    course = renewed(real, _YEAR)
    half, whole = (
        outcome(real, course, n, truth.attainable(real, n, True)) for n in (WEEKS, _YEAR)
    )
    factor = 1 + _SHOCK * (-1) ** (seed // 3)
    shocked = real.shocked(_SHOCK_WEEK, factor)
    course = renewed(shocked, WEEKS)
    # The four weeks that are forecast once four weeks of the new level are known.
    after = course.table.iloc[_SHOCK_WEEK + 3 :][:4]
    left = np.log(after["requests"].sum() / after["forecast"].sum()) / np.log(factor)
    return half, whole, outcome(shocked, course, WEEKS, 1), float(left)


def main(seeds: Iterable[int] = UNSEEN) -> None:
    half, whole, shocked, left = zip(*in_each(_run, seeds), strict=True)
    sum_up(f"26 weeks, {len(half)} markets", half, share=60, losers=7, holds=(85, 95))
    report("… markets that lose over 10 %", losing(half, 0.1), " %", most=0)
    sum_up("52 weeks", whole, share=share_of_attainable(half))
    gains = 100 * np.array([own.gain for own in shocked])
    note = f"{losing(shocked, 0.02):.0f} % lose over 2 %"
    report("A shock of ±25 % in week 10: mean gain", gains.mean(), " %", least=0, note=note)
    report(
        "… share of it that is followed four weeks later", 100 * (1 - np.mean(left)), " %", least=80
    )
    _cost()


def _cost() -> None:
    ratios = []
    for seed in UNSEEN[:9]:
        real = market(seed)
        business = describe_business(**real.figures(), period="week")
        seconds, advice = timed(advise, business)
        ratios.append(
            timed(track, advice.business, real.history().reset_index(drop=True))[0] / seconds
        )
    note = f"at most {max(ratios):.2f}x"
    report(
        "104 periods tracked and planned again, over one advise",
        float(np.median(ratios)),
        "x",
        most=1.5,
        note=note,
    )
    long_record()


def long_record() -> None:
    """A manager's 520th period. The market's weeks come twice, as it has fewer than that."""
    ratios = []
    for seed in UNSEEN[:9]:
        real = market(seed)
        seconds, advice = timed(advise, describe_business(**real.figures(), period="week"))
        rows = pd.DataFrame(real.twin().run([real.today] * 260) * 2).drop(columns="profit")
        at_once, before = timed(track, advice.business, rows.head(519))
        update, after = timed(track, before.business, rows.tail(1).assign(period=520))
        scoring = timed(getattr, after, "scoreboard")[0]
        ratios.append(np.array([update, update + scoring, at_once]) / seconds)
    update, scored, at_once = np.median(ratios, axis=0).tolist()
    note = f"{scored:.2f}x with its scoreboard; 519 at once take {at_once:.2f}x"
    report("A 520th period tracked, over one advise", update, "x", most=1.5, note=note)
