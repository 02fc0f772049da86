"""Plans that need no search: the naive rule, Lemma 2's rule and the single switching point."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wom_core.model import Flags, Floats, Market, Period, demand_at, play, step


class Plans(NamedTuple):
    profit: Floats  # an entry a scenario
    high: Flags  # a row a period, a column a scenario


def follow(market: Market, periods: int, choose: Callable[[Period], Flags]) -> Plans:
    """Follow a rule that picks a level from what each would bring this period."""
    reputation, profit, levels = market.start, np.zeros(len(market.start)), []
    for _ in range(periods):
        both = step(market, reputation)
        high = choose(both)
        profit += np.where(high, both.profit[1], both.profit[0])
        reputation = np.where(high, both.next_reputation[1], both.next_reputation[0])
        levels.append(high)
    return Plans(profit, np.array(levels))


def lemma_choice(both: Period) -> Flags:
    """Lemma 2's rule: advertise high unless low fills the capacity."""
    return both.demand[0] < both.capacity


def serves_everyone(market: Market) -> Flags:
    """Where nobody is ever turned away, so that one switch is optimal (Propositions 2 and 4)."""
    most = demand_at(np.ones(1), market.size, market.threshold)
    return most <= (np.inf if market.capacity is None else market.capacity)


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
