"""What only someone who knew a market could say: its effects, and the gain that it allows."""

import numpy as np

from benchmarks.markets.market import Levers, Market

# The usual limits of advice, as multiples of today's price, capacity and ad spend.
_REACH = (np.linspace(0.85, 1.15, 7), np.linspace(0.5, 1.5, 21), np.linspace(0, 2, 9))


def attainable(market: Market, weeks: int, with_price: bool) -> float:
    """The gain over carrying on of the best steady levers, found one lever at a time."""
    profits: dict[Levers, float] = {}

    def profit(levers: Levers) -> float:
        if levers not in profits:
            profits[levers] = market.profit(levers, weeks)
        return profits[levers]

    def climbed(levers: Levers) -> Levers:
        while True:
            before = levers
            for place in (1, 2):
                ladder = (market.today[place] * _REACH[place]).tolist()
                at = int(np.abs(np.array(ladder) - levers[place]).argmin())
                near = ladder[max(at - 2, 0) : at + 3]
                name = Levers._fields[place]
                levers = max([levers, *(levers._replace(**{name: v}) for v in near)], key=profit)
            if levers == before:
                return levers

    best = held = climbed(market.today)
    for side in (_REACH[0][4:], _REACH[0][2::-1]) if with_price else ():
        levers = held
        for factor in side:
            levers = climbed(levers._replace(price=market.today.price * factor))
            best = max(best, levers, key=profit)
    return profit(best) - profit(market.today)


def judgements(market: Market) -> dict[str, float]:
    """The true answers to a manager's three questions, by experiments with the same luck."""
    today, roomy = market.today, market.today._replace(capacity=9 * market.today.capacity)

    def late(levers: Levers) -> np.ndarray:
        """The mean requests and share served, once the change has had its effect."""
        requests, served = np.mean(market.twin().run([levers] * 52)[26:], axis=0)[:2]
        return np.array([requests, served / requests])

    def at_once(levers: Levers) -> float:
        return sum(week.requests for week in market.twin().run([levers] * 2))

    campaign = roomy._replace(ad_spend=today.ad_spend + market.usual_spend)
    fewer = np.log(late(today._replace(capacity=0.6 * today.capacity)) / late(today))
    return {
        "price_drop": max(
            1 - at_once(roomy._replace(price=1.1 * today.price)) / at_once(roomy), 0.001
        ),
        "lasting_ad_lift": max(late(campaign)[0] / late(roomy)[0] - 1, 0),
        "lasting_turnaway_drop": max(1 - 0.8 ** (fewer[0] / min(fewer[1], -0.01)), 0),
    }
