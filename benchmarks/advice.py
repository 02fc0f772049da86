"""Whether advice makes money in markets that do not follow our equations, and its cost."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.following import UNSEEN, WEEKS, Gain, by_kind, follow, in_each, sum_up
from benchmarks.markets import Market, market, truth
from benchmarks.measure import in_child, report, timed
from wom_core import advise, describe_business, fit_history
from wom_core.business.record import Business
from wom_core.model.seasons import Wave


def followed(business: Business, real: Market, attainable: float, *lock: str) -> Gain:
    advice, carrying_on = advise(business, lock=lock), real.profit(real.today, WEEKS)
    gain = sum(week.profit for week in follow(real.twin(), advice.schedule)) - carrying_on
    low, high = advice.gain_range
    in_range = low - 1e-6 <= gain <= high + 1e-6
    return Gain(type(real).__name__, gain / carrying_on, attainable / carrying_on, in_range)


def from_figures(seed: int) -> dict[str, Gain]:
    real = market(seed)
    figures, true = real.figures(), truth.judgements(real)
    factors = np.random.default_rng(seed).choice([0.5, 2], len(true))
    off = {
        n: float(np.clip(v * f, 0.001 * (n == "price_drop"), 0.9))
        for (n, v), f in zip(true.items(), factors, strict=True)
    }
    held, free = (truth.attainable(real, WEEKS, with_price) for with_price in (False, True))

    def judging(judgements: dict[str, Any]) -> Business:
        return describe_business(**figures, **judgements, period="week")

    return {
        "No judgements": followed(judging({}), real, held),
        "True judgements, price held": followed(judging(true), real, held, "price"),
        "True judgements": followed(judging(true), real, free),
        "Judgements off by two": followed(judging(off), real, free),
    }


def from_history(seed: int) -> dict[str, Gain]:
    real = market(seed)
    business = fit_history(
        real.history(),
        periods=WEEKS,
        serving_cost=real.serving_cost,
        capacity_cost=real.capacity_cost,
    )
    held, free = (truth.attainable(real, WEEKS, with_price) for with_price in (False, True))
    return {
        "Two years of history, price held": followed(business, real, held, "price"),
        "Two years of history": followed(business, real, free),
    }


def main(seeds: Iterable[int] = UNSEEN) -> None:
    rows = in_each(lambda seed: from_figures(seed) | from_history(seed), seeds)
    first, *others = rows[0]
    outcomes = [row[first] for row in rows]
    sum_up(f"{first}, {len(rows)} markets", outcomes, share=45, losers=10, holds=(80, 97))
    report("… share in the worst kind of market", min(by_kind(outcomes).values()), " %", least=30)
    for name in others:
        sum_up(name, [row[name] for row in rows])
    _cost()


def seasonal_year() -> Business:
    return describe_business(
        requests=420,
        capacity=400,
        price=32,
        serving_cost=11,
        capacity_cost=9,
        ad_spend=600,
        price_drop=0.12,
        periods=52,
        market_index=Wave(52, 20, 0.3).index(52),
    )


def _cost() -> None:
    """The yardstick is the same business as a plain scenario, which is searched with the rule."""
    business = seasonal_year()
    plain = replace(business, answers=None, today=None)
    advise(replace(plain, scenario=replace(plain.scenario, periods=4)))  # loads SciPy
    new, old = timed(advise, business)[0], timed(advise, plain)[0]
    note = f"{new:.2f} s against {old:.1f} s"
    report(
        "52 seasonal weeks: time over a plain scenario's advice", new / old, "x", most=2, note=note
    )
    peak = in_child("from benchmarks.advice import *; advise(seasonal_year())")[1]
    report("… peak memory", peak, " MB", most=500)
