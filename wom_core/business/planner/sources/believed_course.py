"""A business's tracked periods: their forecasts, and what was earned against what was promised."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wom_core.analysis.implied_reputation import tracked
from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.today import Levers
from wom_core.business.levers import Setting
from wom_core.business.planner.evaluation import Band
from wom_core.business.planner.source import NOTABLE_MISS, RECENT_PERIODS, Course
from wom_core.business.planner.sources.believed import CHOOSING_RUNS
from wom_core.business.planner.sources.believed_runs import BelievedRuns
from wom_core.business.record import Business
from wom_core.model.arrays import Floats
from wom_core.model.period_step import Market
from wom_core.model.scenario import Scenario

_SIGNIFICANT = 1.96  # standard deviations: a two-sided test at 5 %


def believed_course(business: Business, belief: Belief, schedule: pd.DataFrame) -> Course:
    """`business` follows the renewed plan, whose `schedule` gives the forecasts still to come."""
    done, lessons = belief.done, belief.lessons
    rows = max(belief.answers.periods, done + 1)
    past = np.vstack([lessons.forecast, lessons.turned_away])
    ahead = schedule[["requests_low", "requests", "requests_high", "turned_away"]].to_numpy().T
    low, middle, high, turned_away = np.hstack([past, ahead])[:, :rows]
    table = business.actuals_table(rows)
    table["served"] = table["served"].fillna(pd.Series(lessons.served))
    reputations = _implied_reputations(business.scenario, table.head(done))
    table = table.assign(
        turned_away=table["requests"] - table["served"],
        forecast=middle,
        low=low,
        high=high,
        forecast_turned_away=turned_away,
        reputation=pd.Series(reputations),
    )
    recent = min(int(lessons.taught.sum()), RECENT_PERIODS)
    prior = belief.at_set_up.level
    moved = float(belief.weights @ belief.level.mean)
    spread = float(np.sqrt(np.mean(prior.variance + done * prior.drift)))
    return Course(
        business=business,
        table=table,
        reputation=reputations[-1],
        advertising=schedule["advertising"].iloc[0],
        ad_spend=float(schedule["ad_spend"].iloc[0]),
        recent=recent,
        miss=float(np.expm1(moved)) if recent else None,
        is_far_off=abs(moved) > max(_SIGNIFICANT * spread, NOTABLE_MISS),
    )


def _implied_reputations(s: Scenario, seen: pd.DataFrame) -> list[float]:
    """Before each period and after the last, as its figures imply in the middle market."""
    figures = seen[["requests", "served", "price"]].fillna({"price": s.price}).to_numpy().T
    market = Market.of(replace(s, periods=max(len(seen), 1)))
    market = market.at(np.arange(len(seen))) if len(seen) else market.at(0)
    market = market._replace(
        threshold=(s.reservation_utility + figures[2][:, None]) / s.reputation_value
    )
    asked, served = np.nan_to_num(figures[:2, :, None])
    after = tracked(market, market.start, np.zeros(1, dtype=bool), asked, served)[:, 0]
    known = pd.Series([s.initial_reputation, *np.where(asked[:, 0] > 0, after, np.nan)])
    return known.ffill().tolist()


def doubts(business: Business, belief: Belief) -> dict[int, str]:
    """Periods that taught nothing, to ask about: "missing", "empty" of requests, or "odd"."""
    found = {}
    for t, actual in enumerate(business.actuals):
        if belief.lessons.odd[t]:
            found[t + 1] = "odd"
        elif not actual.is_usual and not actual.status and belief.calendar.open[t]:
            found[t + 1] = "missing" if actual.requests is None else "empty"
    return found


def scoreboard(business: Business, belief: Belief, today: Setting) -> pd.DataFrame:
    """A row a tracked period, with totals up to it. Closed and missing periods add nothing.

    `earned` is the sum of `profit`. `planned` is what the first plan promised before any figures
    came, and `carrying_on` what the set-up's levers would have earned with the same luck. Each of
    those two has a 90 % range, in `_low` and `_high`.
    """
    done, actuals, estimates = belief.done, business.actuals, belief.lessons.served
    served = np.array(
        [s if a.served is None else a.served for a, s in zip(actuals, estimates, strict=True)]
    )
    counts = np.array([(bool(a.requests) or a.is_usual) and a.status != "closed" for a in actuals])
    used = belief.lessons.levers
    room = np.where(np.isfinite(used.capacity), used.capacity, served)
    costs = belief.today.serving_cost * served + belief.today.capacity_cost * room + used.ad_spend
    table = pd.DataFrame({"period": np.arange(1, done + 1), "date": business.terms.starts(done)})
    table["revenue"] = np.where(counts, used.price * served, np.nan)
    table["costs"] = np.where(counts, costs + (belief.answers.overheads or 0), np.nan)
    table["profit"] = table["revenue"] - table["costs"]
    table["earned"] = earned = table["profit"].fillna(0).cumsum().to_numpy()

    planned = carrying_on = np.zeros((0, 1))
    if done:
        assert business.adopted
        prior = replace(belief.at_set_up, calendar=belief.calendar)
        promised = BelievedRuns.of(prior, CHOOSING_RUNS, done).path(business.adopted.first or today)
        requests = np.where(counts, [actual.requests or 0 for actual in actuals], np.nan)
        added = _added_by(used, today, belief, requests)
        planned = (promised.runs.profit * counts[:, None]).cumsum(axis=0)
        carrying_on = earned[:, None] - (added * counts[:, None]).cumsum(axis=0)
    for name, runs in (("planned", planned), ("carrying_on", carrying_on)):
        table[name], table[f"{name}_low"], table[f"{name}_high"] = Band.of(runs)
    return table


def _added_by(used: Levers, today: Setting, belief: Belief, requests: Floats) -> Floats:
    """By how much the levers used beat the set-up's, in each period and market."""
    sample = belief.sample(CHOOSING_RUNS, offset=0.5)
    from_the_start = replace(sample, done=0, reputation=sample.first_reputation)
    runs = BelievedRuns.without_luck(from_the_start, len(requests))
    carried_on = runs.levers_of(today)
    # A period that was to be closed, but was not, is compared with itself.
    was_to_open = belief.calendar.open[: len(requests)] > 0
    is_alike = np.isfinite(used.capacity) == np.isfinite(carried_on.capacity)
    carried_on = Levers(*np.where(was_to_open & is_alike, carried_on, used))
    periods = runs.play([used, carried_on], requests)
    return np.array([np.subtract(*period.profit) for _, period in periods])
