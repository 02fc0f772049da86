"""A diary with a waiting list. It has no peaks, as people take the next free slot.

Its lost customers are those who would not wait. Nobody counts them, and the wait is the evidence
for them. With Q booked ahead, S slots of which the share u get used, and D who are interested:

    W  = Q / (u S)              the wait
    B  = D exp(-W / τ)          bookings, where τ is the customers' mean patience
    served = min(Q + B, u S)    and the rest of Q + B stays on the list

Those who would not wait count as turned away in word of mouth, so the share served is B / D. That
is a fluid queue with balking. τ is unsure, and its prior is our own judgement.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from wom_core.business.answers import Answers
from wom_core.business.beliefs.today import Levers
from wom_core.business.record import Actual
from wom_core.model import period_step
from wom_core.model.arrays import Floats, Ints
from wom_core.model.period_step import Market, Period

# τ in weeks where the wait is three weeks, and σ of its log. It rises with this power of the wait,
# as long lists are found where customers are patient.
_PATIENCE, _AT_WAIT, _SIGMA, _POWER = 10.0, 3.0, 0.6, 0.6
_SHORT_WAIT = 0.5  # weeks: a shorter wait may be no queue at all, and so says little
_LEAST_WILLING = 0.3  # the share of those interested who book today
# u is off as the mean bookings of so many periods are, and by a little more, up to a most.
_RECALLED, _GAP_ERROR, _MOST_ERROR = 4, 0.02, 0.04


class Diary(NamedTuple):
    patience: Floats  # τ in periods, an entry a market
    filled: Floats  # u, an entry a market
    used: float  # u in the middle, by which a list and its wait are reckoned
    booked: Floats  # Q before each tracked period, and after the last

    @classmethod
    def of(cls, answers: Answers, weeks: float, z: Floats, z_gaps: Floats) -> Self:
        """At set-up, from two standard normal draws for each market.

        Slots that stay empty beside a long list are gaps, such as late cancellations leave.
        """
        wait, slots = answers.wait or 0, answers.capacity or 1
        middle = _PATIENCE * (max(wait * weeks, _SHORT_WAIT) / _AT_WAIT) ** _POWER / weeks
        patience = np.maximum(middle * np.exp(_SIGMA * z), -wait / np.log(_LEAST_WILLING))
        empty = max(1 - answers.requests / slots, 0)
        used = 1 - empty * min(wait * weeks / _SHORT_WAIT, 1)
        error = np.sqrt(_GAP_ERROR**2 + 1 / (_RECALLED * answers.requests + 1)) * (wait > 0)
        filled = (used * np.exp(min(error, _MOST_ERROR) * z_gaps)).clip(max=1)
        return cls(patience, filled, used, np.array([wait * used * slots]))

    def take(self, index: Ints) -> Self:
        return self._replace(patience=self.patience[index], filled=self.filled[index])

    def after(self, actuals: Sequence[Actual], levers: Levers, share_open: Floats) -> Self:
        """A wait that was tracked gives the list. Otherwise it follows from the bookings."""
        booked = [float(self.booked[0])]
        for actual, slots, share in zip(actuals, levers.capacity, share_open, strict=False):
            if actual.wait is not None and slots:
                booked.append(actual.wait * self.used * slots)
            elif actual.requests is None or actual.status == "closed":
                booked.append(booked[-1])
            else:
                served = self.used * slots * share if actual.served is None else actual.served
                booked.append(max(booked[-1] + actual.requests - served, 0))
        return self._replace(booked=np.array(booked))

    def wait(self, booked: Floats, slots: Floats | float) -> Floats:
        return booked / np.maximum(self.used * slots, 1e-9)

    def willing(self, booked: Floats, slots: Floats | float) -> Floats:
        """B / D."""
        return np.exp(-self.wait(booked, slots) / self.patience)

    def step(
        self, market: Market, reputation: Floats, booked: Floats, slots: Floats, shock: Floats
    ) -> Period:
        """Its demand is B. `slots` are those of a whole period, even if this is partly closed."""
        lifted = period_step.advertise(reputation, market.lift)
        interested = period_step.demand_at(lifted, market.size, market.threshold) * shock
        bookings = interested * self.willing(booked, slots)
        served = capacity = booked + bookings
        if market.capacity is not None:
            served, capacity = np.minimum(served, self.filled * market.capacity), market.capacity
        profit = period_step.earnings(market, served, capacity, market.spend)
        following = period_step.reputation_after(market, lifted, interested, bookings)
        return Period(
            reputation, lifted, bookings, capacity, served, market.spend, profit, following
        )


def has_queue(wait: float, weeks: float) -> bool:
    return wait * weeks >= _SHORT_WAIT
