"""A restaurant: fourteen uneven shifts, a stock of advertising, and a grudge among the refused."""

import numpy as np

from benchmarks.markets.market import Levers, Market, arrivals


class Shifts(Market):
    """Price has a constant elasticity. Capacity is spread evenly, though demand is not."""

    def begin(self, random: np.random.Generator) -> None:
        shares = random.lognormal(0, random.uniform(0.1, 0.6), 14)
        self.shares = shares / shares.sum()
        self.ad_power = random.lognormal(np.log(0.09), 0.8) * self.has_ads
        self.ad_decay, self.forgetting = random.uniform(0.15, 0.8), random.uniform(0.08, 0.6)
        self.resentment = random.lognormal(np.log(0.8), 0.7) * self.has_word_of_mouth
        self.adstock = self.usual_adstock = self.today.ad_spend / self.usual_spend
        fitting = np.minimum(self.size * self.shares, self.today.capacity / 14).sum()
        self.grudge = self.usual_grudge = 1 - fitting / self.size

    def trade(self, levers: Levers, busy: float, luck: np.random.Generator) -> tuple[float, float]:
        self.adstock += self.ad_decay * (levers.ad_spend / self.usual_spend - self.adstock)
        mean = self.size * busy * (levers.price / self.today.price) ** -self.elasticity
        mean *= ((1 + self.adstock) / (1 + self.usual_adstock)) ** self.ad_power
        mean *= np.exp(-self.resentment * (self.grudge - self.usual_grudge))
        asking = arrivals(mean * self.shares, luck)
        requests, served = asking.sum(), np.minimum(asking, levers.capacity / 14).sum().round()
        self.grudge += self.forgetting * (1 - served / max(requests, 1) - self.grudge)
        return float(requests), float(served)
