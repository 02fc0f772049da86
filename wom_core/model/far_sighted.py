"""The far-sighted firm, which looks ahead but does not know word of mouth.

In each period it sees its reputation, makes the best plan for the periods left as if w were 0, and
takes that plan's first move. It lives in the true market.

That plan needs no search. At w = 0 an ad lasts for ever, and more reputation never lowers a
period's profit. So a period of H costs the same and brings at least as much if it comes earlier,
and one of the plans H…HL…L is best. Of equally good ones, the firm takes that with the fewest H.
"""

import numpy as np

from wom_core.model.arrays import Flags, Floats, Ints
from wom_core.model.period_step import Market, advertise, demand_at, earnings, serve, step

_PLANS_AT_ONCE = 8
_ROUNDING = 1e-12  # a gain below this share of the sums compared is a tie


def far_sighted_plans(market: Market, periods: int) -> tuple[Floats, Flags]:
    """The profit in each scenario, and the plans, with a row a period."""
    # The share of the way to a perfect reputation that is left after 0, 1, 2… periods at a level.
    left = np.ones((periods + 1, *market.lift.shape))
    left[1:] = 1 - market.lift
    left = left.cumprod(axis=0)
    reputation, profit, plans = market.start, np.zeros(len(market.start)), []
    for t in range(periods):
        plans.append(_starts_high(market, left, reputation, np.arange(t, periods)))
        period = step(market.at(t), reputation, plans[-1])
        reputation, profit = period.next_reputation, profit + period.profit
    return profit, np.array(plans)


def _starts_high(market: Market, left: Floats, reputation: Floats, ahead: Ints) -> Flags:
    """Where, at w = 0, some periods of H would earn more over the periods `ahead` than none."""
    extra_cost = market.spend[1] - market.spend[0]
    none, one, most = _before_ad_spend(market, left, reputation, ahead, [0, 1, len(ahead)])
    to_beat = none + _ROUNDING * (abs(none) + abs(most))
    high = one - extra_cost > to_beat
    for fewest in range(2, len(ahead) + 1, _PLANS_AT_ONCE):
        index = np.flatnonzero(~high & (most - fewest * extra_cost > to_beat))
        if not len(index):
            break
        highs = list(range(fewest, min(fewest + _PLANS_AT_ONCE, len(ahead) + 1)))
        sums = _before_ad_spend(
            market.take(index), left[..., index], reputation[index], ahead, highs
        )
        high[index] = (sums - np.outer(highs, extra_cost[index]) > to_beat[index]).any(axis=0)
    return high


def _before_ad_spend(
    market: Market, left: Floats, reputation: Floats, ahead: Ints, highs: list[int]
) -> Floats:
    """Total profit before ad spend at w = 0: a row for each number of H, a column a scenario."""
    played = np.arange(1, len(ahead) + 1)
    at_high = np.minimum.outer(highs, played)
    lifted = advertise(reputation, 1 - left[at_high, 1] * left[played - at_high, 0])
    each = market.at(ahead)
    served, capacity = serve(each, demand_at(lifted, each.size, each.threshold))
    return earnings(each, served, capacity, np.zeros(())).sum(axis=1)
