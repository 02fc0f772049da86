"""From what really happened to what is now believed, and to the plan from here on."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike

import numpy as np
import pandas as pd

from wom_core.business.answers import Answers
from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.beliefs.today import calendar_of
from wom_core.business.history.read_actuals import with_actuals
from wom_core.business.history.sheets.encoding import table_bytes
from wom_core.business.planner.advise import advice_for
from wom_core.business.planner.result import Advice
from wom_core.business.planner.schedule import levers_of, opening_campaigns
from wom_core.business.planner.source import Course
from wom_core.business.planner.sources.believed import BelievedMarkets
from wom_core.business.planner.sources.believed_course import believed_course, doubts, scoreboard
from wom_core.business.planner.sources.believed_runs import horizon_of
from wom_core.business.planner.sources.stated_course import starting_again, stated_course, timing_of
from wom_core.business.record import Actual, Business, as_business
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent

LEAST_RECENT = 3  # the periods that it takes to tell a drift from a strange period or two


@dataclass(frozen=True, eq=False, kw_only=True)
class Tracking(Course):
    """`track` describes the attributes that are public."""

    renewed: Advice | None = field(default=None, repr=False)  # only a business plans again
    notes: tuple[str, ...] = ()

    @property
    def period(self) -> int:
        return len(self.business.actuals) + 1

    @property
    def drifted(self) -> bool:
        return self.recent >= LEAST_RECENT and self.is_far_off

    @cached_property
    def advice(self) -> Advice:
        return self.renewed or advice_for(
            starting_again(self.business, self.period, self.reputation)
        )

    @property
    def belief(self) -> Belief | None:
        return self.renewed.belief if self.renewed else None

    @property
    def doubts(self) -> dict[int, str]:
        return doubts(self.business, self.belief) if self.belief else {}

    @cached_property
    def scoreboard(self) -> pd.DataFrame:
        """Empty for a plain scenario, whose promises are not scored."""
        if not self.belief:
            return pd.DataFrame({"profit": []})
        return scoreboard(self.business, self.belief, self.advice.today.setting)


def track(
    business: Business | Scenario, actuals: str | PathLike[str] | pd.DataFrame | None = None
) -> Tracking:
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


def tracking_of(business: Business, progress: Progress = silent) -> Tracking:
    """A business learns and plans again. A plain scenario keeps to its plan's timing."""
    if answers_of(business) is None:
        return Tracking(**vars(stated_course(business, timing_of(business, progress))))
    advice = advice_for(business, progress)
    assert advice.belief
    course = believed_course(advice.business, advice.belief, advice.schedule)
    return Tracking(**vars(course), renewed=advice)


def recorded(business: Business, actuals: tuple[Actual, ...]) -> Business:
    """With these actuals. Where one has requests, a lever that it lacks is as it was planned.

    A period without figures, or a closed one, records nothing as spent.
    """
    answers, done = answers_of(business), len(business.actuals)
    if answers is None:
        return replace(business, actuals=actuals)
    kept = [(actual.price, actual.capacity, actual.ad_spend) for actual in business.actuals]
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
    done, at_set_up = len(business.actuals), BelievedMarkets(replace(business, actuals=()), answers)
    calendar = calendar_of(answers, business.terms, done + max(periods, answers.periods))
    horizon = horizon_of(replace(at_set_up.belief, done=done, calendar=calendar))
    setting = business.adopted.setting if business.adopted else at_set_up.today
    levers = levers_of(setting, horizon, opening_campaigns(setting, done, periods))
    rows = np.array(levers).T.tolist()
    return [(price, None if room == np.inf else room, spend) for price, room, spend in rows]
