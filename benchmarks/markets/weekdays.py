"""A firm whose days differ, and which staffs them much alike: full on Friday, empty on Tuesday."""

from typing import Any

import numpy as np
from scipy.special import gammaincc, gammaln

_SETTLING, _RECALLED, _WEEKS = 30, 4, 90
# What a perfect knower may choose, as multiples of each day's room and of the ad spend.
_ROOMS, _SPENDS = np.linspace(0.2, 2, 37), np.linspace(0, 2, 9)


class Weekdays:
    """Each day has a few sittings, or is one Erlang loss system. The price stays as it is.

    The refused bear a grudge on every day of the week, and in some markets try again the next day.
    Luck depends on the seed alone, so that two plans meet the same luck.
    """

    def __init__(self, seed: int) -> None:
        random = np.random.default_rng([seed, 3])
        size = np.exp(random.uniform(np.log(200), np.log(3000)))
        is_open = np.ones(7, dtype=bool)
        is_open[random.choice([0, 1, 6], random.choice([0, 0, 1, 1, 2]), replace=False)] = False
        days = random.lognormal(0, random.uniform(0.15, 0.55), 7) * is_open
        self.usual = size * days / days.sum()

        self.kind = ("Sittings", "Walk-ins")[seed % 2]
        count = random.integers(2, 5)
        sittings = random.lognormal(0, random.uniform(0.05, 0.45), count)
        sittings = sittings * random.lognormal(0, random.uniform(0, 0.25), (7, count))
        self.sittings = sittings / sittings.sum(axis=1, keepdims=True)
        self.jobs = size / is_open.sum() / random.uniform(4, 30)  # that one server does in a day
        self.trying_again = random.uniform(0.05, 0.3) * (random.random() < 0.3)

        # Half of the firms have the same room on every day, and the rest follow demand a little.
        rooms = is_open * self.usual ** (random.uniform(0.1, 0.6) * (random.random() < 0.5))
        slack = random.uniform(0.9, 1.7)
        self.rooms = (slack * size * rooms / rooms.sum()).round()
        self.price = round(float(np.exp(random.uniform(np.log(8), np.log(90)))), 1)
        serving = random.uniform(0.05, 0.45)
        self.serving_cost = round(serving * self.price, 2)
        margin = (1 - serving) * self.price
        self.capacity_cost = round(random.uniform(0.15, 0.5) * margin / slack**0.5, 2)
        spend = random.uniform(0.005, 0.06) * (random.random() > 0.12) * self.price * size
        self.spends = round(spend / is_open.sum()) * is_open

        self.ad_power = random.lognormal(np.log(0.09), 0.8) * (random.random() > 0.25)
        self.ad_decay, self.forgetting = random.uniform(0.15, 0.8), random.uniform(0.08, 0.6)
        self.resentment = random.lognormal(np.log(0.8), 0.7) * (random.random() > 0.25)
        wandering = np.cumsum(random.normal(0, random.uniform(0, 0.012), _WEEKS))
        swing = random.uniform(0.03, 0.15) * (random.random() < 0.25)  # that nobody mentions
        season = swing * np.cos(2 * np.pi * (np.arange(_WEEKS) / 52 - random.random()))
        weather = random.normal(0, random.uniform(0.04, 0.15), (_WEEKS, 7))
        level = wandering + season
        self.outside = np.exp((level - level[_SETTLING])[:, None] + weather)
        self.chance = random.standard_normal((_WEEKS, 7, count))

        calm = self._served(self.usual[:, None] * self.sittings, self.rooms)
        self.usual_grudge = self.grudge = 1 - calm.sum() / size
        self.week = 0
        past = self._run(*(np.tile(each, (1, _SETTLING, 1)) for each in (self.rooms, self.spends)))
        self.asked, self.served = (each[-_RECALLED:, 0].mean(axis=0) for each in past[:2])
        self.week, self.grudge = _SETTLING, past[2]

    def _served(self, asking: np.ndarray, rooms: np.ndarray) -> np.ndarray:
        if self.kind == "Sittings":
            return np.minimum(asking, rooms[..., None] / asking.shape[-1]).sum(axis=-1)
        asking = asking.sum(axis=-1)
        servers, load = rooms / self.jobs, np.maximum(asking / self.jobs, 1e-9)
        top = np.exp(servers * np.log(load) - load - gammaln(servers + 1))
        return asking * (1 - top / np.maximum(gammaincc(servers + 1, load), 1e-300))

    def _run(self, rooms: np.ndarray, spends: np.ndarray) -> tuple[np.ndarray, np.ndarray, Any]:
        """From axes of plan, week and day: requests and served by week, and the last grudge."""
        grudge, adstock = self.grudge + np.zeros(len(rooms)), np.ones(len(rooms))
        asked, served = [], []
        for t in range(rooms.shape[1]):
            if self.spends.any():
                adstock += self.ad_decay * (spends[:, t].sum(axis=1) / self.spends.sum() - adstock)
            appeal = ((1 + adstock) / 2) ** self.ad_power
            appeal *= np.exp(-self.resentment * (grudge - self.usual_grudge))
            mean = (appeal[:, None] * self.usual * self.outside[self.week + t])[..., None]
            mean, chance = mean * self.sittings, self.chance[self.week + t]
            asking = np.maximum(mean + np.sqrt(mean) * chance, 0)
            if self.trying_again:
                refused = asking.sum(axis=-1) - self._served(asking, rooms[:, t])
                back = self.trying_again * np.roll(refused, 1, axis=1) * (self.usual > 0)
                asking = asking + back[..., None] * self.sittings
            asked.append(asking.sum(axis=-1))
            served.append(self._served(asking, rooms[:, t]))
            refusals = 1 - served[-1].sum(axis=1) / np.maximum(asked[-1].sum(axis=1), 1)
            grudge = grudge + self.forgetting * (refusals - grudge)
        return np.array(asked), np.array(served), grudge

    def profits(self, rooms: np.ndarray, spends: np.ndarray) -> np.ndarray:
        """Of each plan. The axes are plan, week and day."""
        served = self._run(rooms, spends)[1].sum(axis=(0, 2))
        costs = (self.capacity_cost * rooms + spends).sum(axis=(1, 2))
        return (self.price - self.serving_cost) * served - costs

    def steady(self, levers: np.ndarray, weeks: int) -> np.ndarray:
        """The profits of plans that each have seven multiples of today's room, and one of ads."""
        rooms, spends = levers[:, :7] * self.rooms, levers[:, 7:] * self.spends
        return self.profits(*(np.repeat(each[:, None], weeks, axis=1) for each in (rooms, spends)))

    def carrying_on(self, weeks: int) -> float:
        return float(self.steady(np.ones((1, 8)), weeks)[0])

    def attainable(self, weeks: int) -> float:
        """The gain of the best steady week and ad spend, found one lever at a time."""
        best = np.ones(8)
        for place in [*range(8)] * 3:
            values = _ROOMS if place < 7 else _SPENDS
            plans = np.tile(best, (len(values), 1))
            plans[:, place] = values
            profits = self.steady(plans, weeks)
            best = plans[profits.argmax()]
        return float(profits.max()) - self.carrying_on(weeks)

    def figures(self) -> dict[str, Any]:
        """What the manager knows: the books, and each day's mean over the last few weeks."""
        served, refused = self.served.round(), (self.asked - self.served).round()
        return {
            "period": "day",
            "requests": (served + refused).tolist(),
            "capacity": self.rooms.tolist(),
            "turned_away": refused.tolist(),
            "price": self.price,
            "serving_cost": self.serving_cost,
            "capacity_cost": self.capacity_cost,
            "ad_spend": float(self.spends.max()),
        }
