"""From what really happened to what is now believed, and to the plan from here on."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike

import numpy as np
import pandas as pd

from wom_core.analysis.implied_reputation import tracked
from wom_core.business.answers import Answers
from wom_core.business.beliefs.belief import Belief, belief_of
from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.beliefs.today import calendar_of
from wom_core.business.history.read_actuals import with_actuals
from wom_core.business.history.sheets.encoding import table_bytes
from wom_core.business.planner.limits import Limits
from wom_core.business.planner.plain_scenario.tracking import ScenarioTracking, scenario_tracking
from wom_core.business.planner.planning import Plan, plan_for
from wom_core.business.planner.result import LEAST_WINDOW, WINDOW, Tracking, actuals_table
from wom_core.business.planner.schedule import levers_of
from wom_core.business.planner.scoreboard import scoreboard
from wom_core.business.record import Actual, Business, as_business
from wom_core.model.period_step import Market
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent

_DRIFTED, _SMALL = 1.96, 0.05  # standard deviations of the level as set up, and a share of it


@dataclass(frozen=True, eq=False)
class Review(Tracking):
    """The tracking of a business, which learns."""

    advice: Plan = field(repr=False)

    @cached_property
    def at_set_up(self) -> Belief:
        return belief_of(self.advice.belief.answers, self.business.terms)

    @cached_property
    def scoreboard(self) -> pd.DataFrame:
        return scoreboard(self.advice)

    @property
    def doubts(self) -> dict[int, str]:
        """Periods that taught nothing, to ask about: "missing", "empty" of requests, or "odd"."""
        belief, found = self.advice.belief, {}
        for t, actual in enumerate(self.business.actuals):
            assert belief.lessons
            if belief.lessons.odd[t]:
                found[t + 1] = "odd"
            elif not actual.is_usual and not actual.status and belief.calendar.open[t]:
                found[t + 1] = "missing" if actual.requests is None else "empty"
        return found


def track(
    business: Business | Scenario, actuals: str | PathLike[str] | pd.DataFrame | None = None
) -> Review | ScenarioTracking:
    """Learn from what happened, and plan again from the coming period on.

    Args:
        business: A business or a plain scenario. To follow advice, pass `advice.business`.
        actuals: The path of a CSV file or a workbook, or a `DataFrame`, with a row a period from
            the plan's first. It needs `requests` (or `demand`), and may have `period` or a date,
            `served`, `price`, `capacity`, and `ad_spend`, `ad_level` or `advertising` (H or L).
            A lever that is left out is taken to be as planned. A `status` of "closed" or "odd"
            keeps a period from teaching anything, and "usual" makes it count however far off it
            is. The rows join any that the business already has.

    Returns:
        `advice` is the plan from the coming `period` on, as long as the first and like that of
        `advise`. `business` holds the actuals and follows that plan. `advertising` ("H" or "L") and
        `ad_spend` are the coming period's, and `reputation` is what the figures imply. `drifted`
        says that demand is far from what was first expected. `table` has each period's figures
        beside its `forecast` and 90 % interval (`low`, `high`), and `notes` say how they were read.
        A plain scenario does not learn, and once its periods are over its ads are None.

    Raises:
        ValueError: If the actuals cannot be read, or do not fit the plan's periods.

    Example:
        `track(advice.business, pd.DataFrame({"requests": [431], "served": [400]})).advice`
    """
    business, notes = as_business(business), list[str]()
    if actuals is not None:
        business = recorded(business, with_actuals(business, table_bytes(actuals), notes))
    return replace(tracking_of(business), notes=tuple(notes))


def tracking_of(business: Business, progress: Progress = silent) -> Review | ScenarioTracking:
    if answers := answers_of(business):
        return _review(plan_for(business, answers, progress))
    return scenario_tracking(business, progress)


def recorded(business: Business, actuals: tuple[Actual, ...]) -> Business:
    """With these actuals. Where one has requests, a lever that it lacks is as it was planned.

    A period without figures, or a closed one, records nothing as spent.
    """
    answers, done = answers_of(business), len(business.actuals)
    if answers is None:
        return replace(business, actuals=actuals)
    kept = [(own.price, own.capacity, own.ad_spend) for own in business.actuals]
    planned = [*kept, *_planned(business, answers, len(actuals) - done)]
    filled = []
    for actual, levers in zip(actuals, planned, strict=False):
        if actual.requests and actual.status != "closed":
            price, room, spend = levers
            room = max(room, actual.served or 0) if room else None
            actual = replace(
                actual,
                price=actual.price or price,
                capacity=room if actual.capacity is None else actual.capacity,
                ad_spend=spend if actual.ad_spend is None else actual.ad_spend,
            )
        filled.append(actual)
    return replace(business, actuals=tuple(filled))


def _planned(
    business: Business, answers: Answers, periods: int
) -> list[tuple[float, float | None, float]]:
    """The price, capacity and spend of the periods after those that are tracked."""
    if periods <= 0:
        return []
    done, belief = len(business.actuals), belief_of(answers, business.terms)
    calendar = calendar_of(answers, business.terms, done + max(periods, answers.periods))
    setting = business.adopted.setting if business.adopted else Limits(business, belief).today
    levers = levers_of(setting, replace(belief, done=done, calendar=calendar), periods)
    return [(p, None if s == np.inf else s, a) for p, s, a in np.array(levers).T.tolist()]


def _review(plan: Plan) -> Review:
    business, belief, schedule = plan.business, plan.belief, plan.advised.schedule
    done, lessons = belief.done, belief.lessons
    ahead = schedule[["requests_low", "requests", "requests_high", "turned_away"]].to_numpy().T
    past = np.vstack([lessons.forecast, lessons.turned_away]) if lessons else np.zeros((4, 0))
    rows = max(belief.answers.periods, done + 1)
    low, middle, high, lost = np.hstack([past, ahead])[:, :rows]
    table = actuals_table(business, rows)
    if lessons:
        table["served"] = table["served"].fillna(pd.Series(lessons.served))
    reputations = _reputations(business.scenario, table.head(done))
    table = table.assign(
        turned_away=table["requests"] - table["served"],
        forecast=middle,
        low=low,
        high=high,
        forecast_turned_away=lost,
        reputation=pd.Series(reputations),
    )
    recent = min(int(lessons.taught.sum()), WINDOW) if lessons else 0
    first = belief_of(belief.answers, business.terms).level
    moved = float(belief.weights @ belief.level.mean)
    expected = np.sqrt(np.mean(first.variance + done * first.drift))
    return Review(
        business=business,
        period=done + 1,
        reputation=reputations[-1],
        advertising=schedule["advertising"].iloc[0],
        ad_spend=float(schedule["ad_spend"].iloc[0]),
        drifted=recent >= LEAST_WINDOW and bool(abs(moved) > max(_DRIFTED * expected, _SMALL)),
        miss=float(np.expm1(moved)) if recent else None,
        window=recent,
        table=table,
        notes=(),
        advice=plan,
    )


def _reputations(s: Scenario, seen: pd.DataFrame) -> list[float]:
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
