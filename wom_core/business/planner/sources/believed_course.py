"""A business's tracked periods: their forecasts, and what was earned against what was promised."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wom_core.analysis.implied_reputation import tracked
from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.slips import evidence_in
from wom_core.business.beliefs.today import Levers
from wom_core.business.levers import Setting
from wom_core.business.planner.evaluation import Band
from wom_core.business.planner.source import NOTABLE_MISS, RECENT_PERIODS, Course
from wom_core.business.planner.sources.believed import CHOOSING_RUNS
from wom_core.business.planner.sources.believed_runs import BelievedRuns
from wom_core.business.record import Actual, Business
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
    sold = [actual.sold if actual.status != "closed" else None for actual in business.actuals]
    table["served"] = table["served"].fillna(pd.Series(sold, dtype=float))
    reputations = _implied_reputations(business.scenario, table.head(done))
    table = table.assign(
        turned_away=(table["requests"] - table["served"]).clip(lower=0),
        forecast=middle,
        low=low,
        high=high,
        forecast_turned_away=turned_away,
        reputation=pd.Series(reputations),
    )
    if belief.diary:
        table["turned_away"] = table["requests"] * 0
        table["forecast_wait"] = pd.Series(schedule["wait"].to_numpy(), done + schedule.index)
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
        elif belief.lessons.taught[t]:
            continue
        elif not actual.is_usual and not actual.status and belief.calendar.open[t]:
            found[t + 1] = "missing" if actual.requests is None else "empty"
    return found


def scoreboard(business: Business, belief: Belief, today: Setting) -> pd.DataFrame:
    """A row a tracked period, with totals up to it. Closed and missing periods add nothing.

    `earned` is the sum of `profit`, and `planned` of the first plan's promises, if they are known.
    Both are as recorded. `carrying_on` estimates what the set-up's levers would have earned with
    the same luck. The last two have a 90 % range, in `_low` and `_high`.
    """
    done, actuals = belief.done, business.actuals
    table = pd.DataFrame({"period": np.arange(1, done + 1), "date": business.terms.starts(done)})
    takings = [actual.takings or (np.nan, np.nan) for actual in actuals]
    table["revenue"], table["costs"] = np.array(takings).reshape(done, 2).T
    table["profit"] = table["revenue"] - table["costs"]
    table["earned"] = earned = table["profit"].fillna(0).cumsum().to_numpy()
    counts = table["profit"].notna().to_numpy()[:, None]

    promised = [(each.profit, each.low, each.high) for each in business.promised[:done]]
    steps = np.array(promised).reshape(done, 3) if len(promised) == done else np.full(3, np.nan)
    planned = Band(*(steps * counts).cumsum(axis=0).T)
    added = _added_by(actuals, today, belief) if done else np.zeros((0, 1))
    runs = earned[:, None] - (added * counts).cumsum(axis=0)
    mean, low, high = Band.of(runs)
    if (is_skewed := (mean < low) | (mean > high)).any():  # by a few markets, far from the rest
        mean = np.where(is_skewed, np.median(runs, axis=1), mean)
    for name, band in (("planned", planned), ("carrying_on", Band(mean, low, high))):
        table[name], table[f"{name}_low"], table[f"{name}_high"] = band
    return table


def _added_by(actuals: tuple[Actual, ...], today: Setting, belief: Belief) -> Floats:
    """By how much the levers used beat the set-up's, in each period and market, at its costs."""
    used, evidence = belief.lessons.levers, evidence_in(actuals, belief.answers)
    requests = np.array([actual.requests if actual.counts else None for actual in evidence], float)
    sample = belief.sample(CHOOSING_RUNS, offset=0.5)
    from_the_start = replace(sample, done=0, reputation=sample.first_reputation)
    runs = BelievedRuns.without_luck(from_the_start, len(requests))
    carried_on = runs.levers_of(today)
    # A period that was to be closed, but was not, is compared with itself.
    was_to_open = belief.calendar.open[: len(requests)] > 0
    is_alike = np.isfinite(used.capacity) == np.isfinite(carried_on.capacity)
    carried_on = Levers(*np.where(was_to_open & is_alike, carried_on, used))
    added = []
    for t, (_, period) in enumerate(runs.play([used, carried_on], requests)):
        actual, more_served = actuals[t], np.subtract(*period.served)
        is_flexible = used.capacity[t] == np.inf
        more_room = more_served if is_flexible else used.capacity[t] - carried_on.capacity[t]
        added.append(
            np.subtract(*period.profit)
            + (belief.today.serving_cost - (actual.serving_cost or 0)) * more_served
            + (belief.today.capacity_cost - (actual.capacity_cost or 0)) * more_room
        )
    return np.array(added)
