"""How the days of a week differ: how busy each is, how peaked, and how sure we are of that.

All days share one reputation, so a refusal on Saturday is felt on Tuesday. The paper's rating
counts every period alike, which would make one refusal weigh more on a quiet day than on a busy
one. So a day's turn-away weight is multiplied by how busy it is.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wom_core.business.answers import Week
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import Actual
from wom_core.model.arrays import Floats
from wom_core.model.period_step import Market

_RECALLED = 4  # weeks of figures that a manager's answer for a day is worth
_WEATHER = 0.1  # by which one day's demand differs from week to week, beyond the noise of counts


class Weekdays(NamedTuple):
    """Each has seven entries, from Monday. A closed day is not busy at all."""

    busy: Floats  # requests, over those of the mean open day
    error: Floats  # of that, in logs
    peaks: Floats  # unevenness, over that of the week

    def on(self, day: int, market: Market) -> Market:
        uneven, weight = market.unevenness, market.turnaway_weight
        return market._replace(
            unevenness=None if uneven is None else np.minimum(uneven * self.peaks[day], 1),
            turnaway_weight=(1 if weight is None else weight) * self.busy[day, None],
        )


def periods_in_a_week(terms: Terms) -> int:
    return 7 - len(terms.shut)


def relative(figures: Sequence[float] | Floats) -> Floats:
    """Over their mean on the open days."""
    return np.array(figures) * np.count_nonzero(figures) / sum(figures)


def busy_days(
    week: Week, terms: Terms, demand: Floats, actuals: Sequence[Actual]
) -> tuple[Floats, Floats]:
    """`Weekdays.busy` and its error: a mean of the answers and of each whole week that is tracked.

    Only a day's share of its own week counts, as the level of demand is learned apart. `demand`
    is the calendar's, as the answers have it.
    """
    days, length = terms.weekdays(len(actuals)), periods_in_a_week(terms)
    shares = [relative(week.requests)] * _RECALLED
    for first in range(0, len(actuals) - length + 1, length):
        seen = np.zeros(7)
        for t in range(first, first + length):
            if actuals[t].is_usual and demand[t]:
                seen[days[t]] = (actuals[t].requests or 0) / demand[t] * shares[0][days[t]]
        if np.array_equal(seen > 0, shares[0] > 0):
            shares.append(relative(seen))
    variance = _WEATHER**2 + 1 / (np.array(week.requests) + 1)
    return np.mean(shares, axis=0), np.sqrt(variance / len(shares))
