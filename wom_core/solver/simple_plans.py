"""Plans that need no search: the naive rule and the single switching point."""

from typing import NamedTuple

import numpy as np

from wom_core.model.arrays import Flags, Floats
from wom_core.model.period_step import Market, demand_at, naive_choice, play, step


class Plans(NamedTuple):
    profit: Floats  # an entry a scenario
    high: Flags  # a row a period, a column a scenario


def naive_plans(market: Market, periods: int) -> Plans:
    reputation, market = market.start, market.lean()
    levels, profits = [], []
    for t in range(periods):
        both = step(market.at(t), reputation)
        high = naive_choice(both)
        reputation = np.where(high, both.next_reputation[1], both.next_reputation[0])
        levels.append(high)
        profits.append(both.profit)
    return Plans(np.max(profits, axis=1).cumsum(axis=0)[-1], np.array(levels))


def one_switch_is_best(market: Market) -> Flags:
    """Where Proposition 2 or 4 holds: no season, and everyone is served and speaks well of it."""
    most = demand_at(np.ones(1), market.size, market.threshold)
    serves_everyone = most <= (np.inf if market.capacity is None else market.capacity)
    if market.unevenness is not None:
        serves_everyone &= market.unevenness == 0
    return serves_everyone & (market.memory == 1 - market.praise) & (market.calendar is None)


def switching_profits(market: Market, periods: int) -> Floats:
    """Row j has the profit of j periods of H followed by L, for j from 0 to N."""
    highs = np.arange(periods + 1)[:, None]
    profit = np.zeros((periods + 1, len(market.start)))
    for period in play(market, lambda t, _: t < highs, periods):
        profit += period.profit
    return profit


def best_switch(market: Market, periods: int) -> Plans:
    """The best plan of the form H…HL…L. On a tie, the earliest switch."""
    profit = switching_profits(market, periods)
    return Plans(profit.max(axis=0), np.arange(periods)[:, None] < profit.argmax(axis=0))


def flip_gains(market: Market, high: Flags) -> Floats:
    """For one scenario and plan, what changing each period's level, and no other, would gain."""
    flipped = np.arange(-1, len(high))[:, None]  # the first row flips none
    periods = play(market, lambda t, _: high[t] ^ (flipped == t), len(high))
    profit = np.sum([period.profit[:, 0] for period in periods], axis=0)
    return profit[1:] - profit[0]
