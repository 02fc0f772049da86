"""Acting on what can be seen. Nobody observes reputation, but requests and service imply it."""

from collections.abc import Iterator

import numpy as np

from wom_core.model import period_step
from wom_core.model.arrays import Flags, Floats
from wom_core.model.period_step import Market, Period, Policy, step


def tracked(
    stated: Market, reputation: Floats, high: Flags, requests: Floats, served: Floats
) -> Floats:
    """The next period's reputation, after a period in which these many asked and were served.

    Requests give the reputation after advertising, by the stated inputs. Without any, it is as
    expected, but no higher than the purchase threshold. The fill rate then moves it on.
    """
    expected = period_step.advertise(reputation, np.where(high, stated.lift[1], stated.lift[0]))
    implied = stated.threshold / np.maximum(1 - requests / stated.size, 1e-12)
    lifted = np.where(requests > 0, implied, np.minimum(expected, stated.threshold)).clip(0, 1)
    return period_step.reputation_after(stated, lifted, requests, served)


def follow(
    true: Market,
    stated: Market,
    policy: Policy,
    periods: range,
    shocks: Floats | None = None,
    max_campaigns: Floats | float = np.inf,
) -> Iterator[tuple[Flags, Period]]:
    """Play the `true` markets, while the policy sees only the reputation that it can track.

    Gives each period, and where it was a campaign. After `max_campaigns` there are no more.
    """
    reputation, seen = true.start, stated.start
    left = max_campaigns - np.zeros(true.start.shape)
    for t in periods:
        high = policy(t, seen) & (left >= 1)
        period = step(true.at(t), reputation, high, None if shocks is None else shocks[t])
        yield high, period
        left -= high
        reputation = period.next_reputation
        seen = tracked(stated.at(t), seen, high, period.demand, period.served)
