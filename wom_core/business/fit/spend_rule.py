"""Whether a firm sets its ad spend by its demand, which then only seems to be caused by it."""

import numpy as np

from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Floats


def spend_follows_demand(history: History, used: Flags) -> bool:
    """Whether spend is a steady multiple of demand or of sales, in this period or the one before.

    Ads that cause demand move it less than in proportion, or leave a ratio that drifts.
    """
    if history.ad_level is None:
        return False
    for counts in (history.demand, history.served):
        for followed in (counts, np.append(np.nan, counts[:-1])):
            both = used & (followed > 0) & (history.ad_level > 0)
            if both.sum() >= 0.7 * used.sum() and _in_step(history.ad_level[both], followed[both]):
                return True
    return False


def _in_step(spend: Floats, followed: Floats) -> bool:
    y, x = (np.log(values) - np.log(values).mean() for values in (spend, followed))
    if min(x @ x, y @ y) < 1e-9:
        return False
    ratio = y - x
    drifts = ratio[1:] @ ratio[:-1] > 0.5 * (ratio @ ratio) and ratio @ ratio > 0.03 * (y @ y)
    return bool(0.75 < x @ y / (x @ x) < 1.25 and ratio @ ratio < 0.4 * (y @ y) and not drifts)
