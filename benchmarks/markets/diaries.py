"""An overbooked diary: people take the next free slot, unless it is too far off."""

from itertools import product
from typing import Any, NamedTuple

import numpy as np

_SETTLING, _RECALLED, _WEEKS = 60, 4, 120
# What a perfect knower may choose, as multiples of today's price, slots and ad spend.
_REACH = (np.linspace(0.85, 1.15, 13), np.linspace(0.5, 1.5, 21), np.linspace(0, 2, 5))


class Weeks(NamedTuple):
    """A row a week, and a column a plan."""

    bookings: np.ndarray
    served: np.ndarray
    wait: np.ndarray  # at its end
    profit: np.ndarray


class Diary:
    """Each caller has a longest wait. How those are spread is the market's kind.

    Nobody counts the callers who do not book. Long waits wear the firm's custom away, some on the
    list drop out, and late cancellations leave gaps. In half of the markets, those who have already
    booked keep the old price. Luck depends on the seed alone.
    """

    def __init__(self, seed: int) -> None:
        random = np.random.default_rng([seed, 4])
        self.kind = ("Log-logistic", "Uniform", "Two groups")[seed % 3]
        self.slots = round(float(np.exp(random.uniform(np.log(25), np.log(400)))))
        self.callers = self.slots * random.uniform(1.08, 1.9)  # were there no wait
        self.patience = np.exp(random.uniform(np.log(2), np.log(12)))  # the median, in weeks
        self.steepness, self.hurried = random.uniform(1.2, 3.5), random.uniform(0.1, 0.4)
        self.gaps = random.uniform(0, 0.08) * (random.random() < 0.6)
        self.dropping_out = random.uniform(0, 0.02) * (random.random() < 0.5)
        self.keeps_old_price = random.random() < 0.5

        self.price = round(float(np.exp(random.uniform(np.log(20), np.log(150)))))
        serving = random.uniform(0.03, 0.25)
        self.serving_cost = round(serving * self.price, 2)
        self.capacity_cost = round(random.uniform(0.25, 0.7) * (1 - serving) * self.price, 2)
        spend = random.uniform(0.003, 0.04) * (random.random() > 0.3) * self.price * self.slots
        self.ad_spend = round(spend)

        self.elasticity = np.exp(random.uniform(np.log(0.5), np.log(5)))
        self.ad_power = random.lognormal(np.log(0.09), 0.8) * (random.random() > 0.25)
        self.ad_decay, self.forgetting = random.uniform(0.15, 0.8), random.uniform(0.04, 0.3)
        self.annoyance = random.uniform(0.01, 0.08) * (random.random() > 0.25)  # by a week's wait
        wandering = np.cumsum(random.normal(0, random.uniform(0, 0.012), _WEEKS))
        swing = random.uniform(0.03, 0.15) * (random.random() < 0.25)  # that nobody mentions
        level = wandering + swing * np.cos(2 * np.pi * (np.arange(_WEEKS) / 52 - random.random()))
        weather = random.normal(0, random.uniform(0.02, 0.06), _WEEKS)
        self.outside = np.exp(level - level[_SETTLING] + weather)
        self.chance = random.standard_normal(_WEEKS)

        self.week, self.booked, self.known_wait = 0, np.zeros(1), np.zeros(1)
        self.today = np.array([self.price, self.slots, self.ad_spend], dtype=float)
        self.past, state = self._run(np.tile(self.today, (_SETTLING, 1, 1)))
        self.week, (self.booked, self.known_wait) = _SETTLING, state

    def _willing(self, wait: np.ndarray) -> np.ndarray:
        late = wait / self.patience
        if self.kind == "Log-logistic":
            return 1 / (1 + late**self.steepness)
        if self.kind == "Uniform":
            return (1 - late / 2).clip(0)
        return self.hurried / (1 + (4 * late) ** 2) + (1 - self.hurried) / (1 + (late / 1.3) ** 4)

    def _run(self, plans: np.ndarray) -> tuple[Weeks, tuple[np.ndarray, np.ndarray]]:
        booked, known_wait, adstock = self.booked, self.known_wait, 1.0
        at_old_price, rows = booked * self.keeps_old_price, []
        for t, (price, slots, spend) in enumerate(plans.swapaxes(1, 2), start=self.week):
            if self.ad_spend:
                adstock = adstock + self.ad_decay * (spend / self.ad_spend - adstock)
            mean = self.callers * self.outside[t] * (price / self.price) ** -self.elasticity
            mean = mean * ((1 + adstock) / 2) ** self.ad_power / (1 + self.annoyance * known_wait)
            mean = mean * self._willing(booked / slots)
            bookings = np.maximum(mean + np.sqrt(mean) * self.chance[t], 0)
            booked = booked * (1 - self.dropping_out) + bookings
            served = np.minimum(booked, slots * (1 - self.gaps))
            booked, early = booked - served, np.minimum(served, at_old_price)
            at_old_price = at_old_price - early
            known_wait = known_wait + self.forgetting * (booked / slots - known_wait)
            takings = (price - self.serving_cost) * served - (price - self.price) * early
            profit = takings - self.capacity_cost * slots - spend
            rows.append((bookings, served, booked / slots, profit))
        return Weeks(*np.array(rows).swapaxes(0, 1)), (booked, known_wait)

    def run(self, plans: np.ndarray) -> Weeks:
        """From today. The axes are week, plan, and the price, slots and ad spend."""
        return self._run(plans)[0]

    def carrying_on(self, weeks: int) -> float:
        return float(self.run(np.tile(self.today, (weeks, 1, 1))).profit.sum())

    def attainable(self, weeks: int) -> float:
        """The gain of the best steady levers, by trying them all."""
        plans = np.tile(np.array(list(product(*_REACH))) * self.today, (weeks, 1, 1))
        return float(self.run(plans).profit.sum(axis=0).max()) - self.carrying_on(weeks)

    def figures(self) -> dict[str, Any]:
        """What the manager knows: the books, recent bookings, and the wait to half a week."""
        return {
            "period": "week",
            "requests": round(float(self.past.bookings[-_RECALLED:].mean())),
            "capacity": self.slots,
            "wait": round(2 * float(self.past.wait[-1, 0])) / 2,
            "price": self.price,
            "serving_cost": self.serving_cost,
            "capacity_cost": self.capacity_cost,
            "ad_spend": self.ad_spend,
        }
