"""What all test markets share: a firm's economics, the calendar, luck, and what a manager sees."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

_SETTLING, _RECALLED = 30, 4  # weeks that a market runs before the plan, and that a manager recalls
_WEEKS = 400


class Levers(NamedTuple):
    price: float
    capacity: float
    ad_spend: float


class Week(NamedTuple):
    requests: float
    served: float
    price: float
    capacity: float
    ad_spend: float
    profit: float


class Market(ABC):
    """Luck depends on the seed and the week alone, so that two plans meet the same luck."""

    largest = 2000  # requests a week

    def __init__(self, seed: int) -> None:
        random = np.random.default_rng([seed, 0])
        self.seed, self.week = seed, 0
        self.size = math.exp(random.uniform(math.log(150), math.log(self.largest)))
        self.elasticity = math.exp(random.uniform(math.log(0.5), math.log(5)))
        self.has_ads, self.has_word_of_mouth = random.random() > 0.25, random.random() > 0.25

        price = round(math.exp(random.uniform(math.log(8), math.log(90))), 1)
        spend = random.uniform(0.005, 0.06) * (random.random() > 0.12) * price * self.size
        room = random.uniform(0.85, 1.7)
        self.today = Levers(price, round(room * self.size), round(spend))
        serving = random.uniform(0.05, 0.45)
        self.serving_cost = round(serving * price, 2)
        self.capacity_cost = round(random.uniform(0.15, 0.5) * (1 - serving) * price / room**0.5, 2)
        self.usual_spend = self.today.ad_spend or 0.03 * price * self.size

        swing = random.uniform(0.1, 0.3) * (random.random() < 0.35)
        self.season = 1 + swing * np.cos(2 * np.pi * (np.arange(_WEEKS) / 52 - random.random()))
        self.knows_season = bool(swing) and random.random() < 0.7
        wandering = np.cumsum(random.normal(0, random.uniform(0, 0.012), _WEEKS))
        weather = random.normal(0, random.uniform(0.02, 0.06), _WEEKS)
        self.outside = self.season * np.exp(wandering - wandering[_SETTLING] + weather)

        self.begin(random)
        self.past = self.run([self.today] * _SETTLING)

    @abstractmethod
    def begin(self, random: np.random.Generator) -> None:
        """Draw what is this kind's own."""

    @abstractmethod
    def trade(self, levers: Levers, busy: float, luck: np.random.Generator) -> tuple[float, float]:
        """A week's requests and how many were served. `busy` multiplies demand."""

    def run(self, plan: Iterable[Levers]) -> list[Week]:
        weeks = []
        for levers in plan:
            luck = np.random.default_rng([self.seed, 1, self.week])
            requests, served = self.trade(levers, self.outside[self.week], luck)
            costs = self.capacity_cost * levers.capacity + levers.ad_spend
            profit = (levers.price - self.serving_cost) * served - costs
            weeks.append(Week(requests, served, *levers, profit))
            self.week += 1
        return weeks

    def twin(self) -> Self:
        return copy.deepcopy(self)

    def shocked(self, week: int, factor: float) -> Self:
        """With demand multiplied for good, from this week of the plan on."""
        twin = self.twin()
        twin.outside[self.week + week - 1 :] *= factor
        return twin

    def profit(self, levers: Levers, weeks: int) -> float:
        return sum(week.profit for week in self.twin().run([levers] * weeks))

    def figures(self) -> dict[str, Any]:
        """What the manager knows: the books, the last few weeks, and perhaps the season."""
        recent = self.past[-_RECALLED:]
        requests = float(np.mean([week.requests for week in recent]))
        known: dict[str, Any] = {
            "requests": round(requests),
            "turned_away": round(requests - float(np.mean([week.served for week in recent]))),
            "serving_cost": self.serving_cost,
            "capacity_cost": self.capacity_cost,
            **self.today._asdict(),
        }
        if self.knows_season:
            known["market_index"] = ((20 * self.season[self.week :][:52]).round() / 20).tolist()
        return known

    def history(self, weeks: int = 104) -> pd.DataFrame:
        """Run on as a firm does, with odd campaigns and a few changes of price and staffing.

        The market is left at the end of that history, back at today's levers.
        """
        random = np.random.default_rng([self.seed, 2])

        def spells(length: int, choices: list[float]) -> np.ndarray:
            return np.repeat(random.choice(choices, weeks), length)[:weeks]

        prices = spells(9, [0.93, 1, 1, 1.07] if random.random() < 0.5 else [1.0])
        factors = np.array([prices, spells(13, [0.9, 1, 1.1]), spells(3, [0.4, 1, 1, 2])]).T
        factors[-_RECALLED:] = 1
        plan = factors * self.today
        self.past = self.run(Levers(round(p, 2), round(s), round(a)) for p, s, a in plan.tolist())
        table = pd.DataFrame(self.past).drop(columns="profit")
        return table.set_index(pd.date_range("2024-01-01", periods=weeks, freq="7D", name="week"))


def arrivals(mean: np.ndarray, luck: np.random.Generator) -> np.ndarray:
    """Counts that vary as Poisson's do, and move together when only their means differ."""
    chance = luck.standard_normal(len(mean))
    return np.maximum(mean + np.sqrt(mean) * chance + (chance**2 - 1) / 6, 0).round()
