"""A shop's customers, one by one: they return, give up, and tell their friends."""

import numpy as np

from benchmarks.markets.market import Levers, Market

_HABIT, _REGULARS = 0.45, 0.4  # the mean chance of a visit in a week; the town's share of regulars


class Customers(Market):
    """Each person has a habit, a usual day, a highest price and two friends.

    A regular who is refused may give up, and put a friend off. One who is served may bring a
    friend in. Ads reach some of the others, and a price that they will not pay loses a few.
    """

    largest = 900

    def begin(self, random: np.random.Generator) -> None:
        # Half of the town will pay today's price.
        people = round(2 * self.size / (_HABIT * _REGULARS))
        self.habit = random.beta(4 * _HABIT, 4 * (1 - _HABIT), people).clip(max=0.8)
        days = random.lognormal(0, random.uniform(0.1, 0.5), 6)
        self.day = random.choice(6, people, p=days / days.sum())
        spread = 0.5 / self.elasticity
        self.highest_price = self.today.price * np.exp(random.logistic(0, spread, people))
        self.friends = random.integers(people, size=(2, people))
        self.is_regular = random.random(people) < _REGULARS

        self.churn = random.uniform(0.03, 0.12)
        self.giving_up = random.uniform(0.05, 0.35) * self.has_word_of_mouth
        self.referring = random.uniform(0.1, 0.5) * self.has_word_of_mouth * self.churn * 2
        joining = self.churn * _REGULARS / (1 - _REGULARS)
        by_friends = self.referring * _HABIT * _REGULARS / 2
        self.by_ads = random.uniform(0.05, 0.4) * self.has_ads * joining
        self.by_chance = joining - by_friends - self.by_ads * bool(self.today.ad_spend)

    def trade(self, levers: Levers, busy: float, luck: np.random.Generator) -> tuple[float, float]:
        visit, arrival, mood, change = luck.random((4, len(self.habit)), dtype=np.float32)
        will_pay = self.highest_price >= levers.price
        asking = np.flatnonzero(self.is_regular & will_pay & (visit < self.habit * busy))
        # Each day serves those who come first.
        asking = asking[np.lexsort((arrival[asking], self.day[asking]))]
        day = self.day[asking]
        place = np.arange(len(asking)) - np.searchsorted(day, day)
        has_room = place < np.diff(np.floor(np.arange(7) * levers.capacity / 6))[day]
        served, refused = asking[has_room], asking[~has_room]

        reach = self.by_ads * 2 * levers.ad_spend / (levers.ad_spend + self.usual_spend)
        leaving = self.churn * np.where(will_pay, 1, 1.3)
        stays = np.where(self.is_regular, change > leaving, change < self.by_chance + reach)
        stays[self.friends[0, served[mood[served] < self.referring]]] = True
        stays[refused[mood[refused] < self.giving_up]] = False
        stays[self.friends[1, refused[mood[refused] < self.giving_up / 2]]] = False
        self.is_regular = stays
        return float(len(asking)), float(len(served))
