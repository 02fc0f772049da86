"""A service booked online: people choose it against rivals by price, stars and name."""

import numpy as np
from scipy.special import expit, gammaincc, gammaln, logit

from benchmarks.markets.market import Levers, Market, arrivals


class Ratings(Market):
    """The choice is a logit, and ads need some weight before they work at all.

    Each day is an Erlang loss system: a caller is refused if every server is busy just then. The
    refused leave bad reviews, and the stars are a slow average of them.
    """

    def begin(self, random: np.random.Generator) -> None:
        days = random.lognormal(0, random.uniform(0.05, 0.4), 7)
        self.days = days / days.sum()
        self.jobs = self.size / 7 / random.uniform(4, 30)  # that one server does in a day
        self.share = random.uniform(0.05, 0.4)
        self.fame = random.lognormal(np.log(0.16), 0.7) * self.has_ads / (1 - self.share)
        self.half, self.steepness = random.uniform(0.5, 2), random.uniform(1, 2.2)
        self.ad_decay, self.review_rate = random.uniform(0.2, 0.9), random.uniform(0.05, 0.35)
        self.by_stars = random.uniform(0.08, 0.5) * self.has_word_of_mouth / (1 - self.share)
        self.adstock = self.today.ad_spend / self.usual_spend
        asking = self.size * self.days
        self.stars = 5 - 4 * float(self._blocked(asking, self.today.capacity) @ self.days)
        self.usual_appeal = self._appeal(self.today.price)

    def _appeal(self, price: float) -> float:
        known = self.adstock**self.steepness / (
            self.adstock**self.steepness + self.half**self.steepness
        )
        dearness = self.elasticity / (1 - self.share) * price / self.today.price
        return self.fame * known + self.by_stars * self.stars - dearness

    def _blocked(self, asking: np.ndarray, capacity: float) -> np.ndarray:
        """Erlang's B formula, for any number of servers."""
        servers, load = capacity / 7 / self.jobs, np.maximum(asking / self.jobs, 1e-9)
        top = np.exp(servers * np.log(load) - load - gammaln(servers + 1))
        return top / gammaincc(servers + 1, load)

    def trade(self, levers: Levers, busy: float, luck: np.random.Generator) -> tuple[float, float]:
        self.adstock += self.ad_decay * (levers.ad_spend / self.usual_spend - self.adstock)
        chosen = expit(logit(self.share) + self._appeal(levers.price) - self.usual_appeal)
        asking = arrivals(self.size * busy * chosen / self.share * self.days, luck)
        refused = arrivals(asking * self._blocked(asking, levers.capacity), luck)
        served = (asking - refused).clip(0, levers.capacity / 7).sum().round()
        self.stars += self.review_rate * (1 + 4 * served / max(asking.sum(), 1) - self.stars)
        return float(asking.sum()), float(served)
