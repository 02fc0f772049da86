"""Today's figures with the gaps filled, and the calendar and levers of the periods since."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.answers import Answers
from wom_core.business.beliefs.effects import Today
from wom_core.business.beliefs.week import relative
from wom_core.business.closures import share_open
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import Actual
from wom_core.model.arrays import Floats
from wom_core.model.seasons import multipliers
from wom_core.wording import significant

# Where nothing better is known: ads as a share of revenue, capacity as one of the margin, the price
# as a multiple of the costs, and the price itself.
AD_SHARE, _CAPACITY_SHARE, _MARK_UP, _PRICE = 0.03, 0.3, 2, 10.0


def today_of(answers: Answers) -> Today:
    """Stand-ins let the model run. Advice never moves one, and never rests its money on one."""
    requests, serving = answers.usual_requests, answers.serving_cost or 0.0
    capacity = answers.capacity or (answers.measured.capacity if answers.measured else None)
    spend, room_cost = answers.ad_spend or 0.0, answers.capacity_cost
    by_costs, by_ads = _MARK_UP * (serving + (room_cost or 0)), spend / AD_SHARE / requests
    price = answers.price or significant(min(max(by_costs, by_ads) or _PRICE, 1e9), 2)
    if room_cost is None:
        room_cost = significant(_CAPACITY_SHARE * (price - serving), 2)
    budget = significant(AD_SHARE * price * min(requests, capacity or requests), 2)
    campaign = answers.campaign_spend or 2 * spend or max(budget, limits.MIN_AMOUNT)
    return Today(requests, price, capacity, spend, campaign, serving, room_cost)


def weeks_in_a_period(terms: Terms) -> float:
    """A period of unknown length is taken for a week."""
    return timeline.IN_A_YEAR["week"] / timeline.IN_A_YEAR[terms.period or "week"]


class Calendar(NamedTuple):
    """Multipliers, an entry a period from the first. All are 0 in a closed period."""

    demand: Floats  # the season, times the share of the period that is open
    capacity: Floats  # today's staffing schedule
    open: Floats  # that share

    @property
    def season(self) -> Floats:
        """Of the part of each period that is open."""
        return self.demand / self.open.clip(1e-9)

    def window(self, first: int, periods: int) -> Self:
        return type(self)(*(part[first : first + periods] for part in self))


def calendar_of(answers: Answers, terms: Terms, periods: int) -> Calendar:
    season = np.array(multipliers(answers.season, periods))
    staffed = np.array(multipliers(answers.capacity_index, periods))
    if week := answers.week:
        days = terms.weekdays(periods)
        season *= relative(week.requests)[days]
        staffed *= relative(week.capacity)[days] if week.capacity else 1
    is_open = share_open(answers.closed, terms, periods) * (season > 0)
    return Calendar(season * is_open, staffed * (is_open > 0), is_open)


class Levers(NamedTuple):
    """An entry a period. A flexible capacity is infinite."""

    price: Floats
    capacity: Floats
    ad_spend: Floats


def levers_in(actuals: Sequence[Actual], today: Today, calendar: Calendar) -> Levers:
    """A figure that is not known stays as it last was."""
    price, room, spend, rows = today.price, today.capacity or np.inf, today.ad_spend, []
    for actual, staffed in zip(actuals, calendar.capacity.tolist(), strict=False):
        capacity = room * staffed if staffed else 0.0 if room < np.inf else room
        if actual.status != "closed":
            price = actual.price or price
            spend = spend if actual.ad_spend is None else actual.ad_spend
            if actual.capacity:
                capacity, room = actual.capacity, actual.capacity / staffed if staffed else room
        rows.append((price, capacity, spend))
    return Levers(*np.array(rows).reshape(-1, 3).T)
