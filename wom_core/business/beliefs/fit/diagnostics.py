"""Looks at a history that need no reputation: straight-line effects, and how spend is set."""

from typing import NamedTuple

import numpy as np

from wom_core.business.beliefs.fit.regression import Regression
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Floats


class Slope(NamedTuple):
    """Of log demand, with its standard error."""

    value: float
    error: float

    @property
    def most(self) -> float:
        """The upper end of its 90 % interval, for an effect that cannot be negative."""
        return max(self.value, 0) + 1.645 * self.error


def slope(fit: Regression, cause: Floats) -> Slope:
    """Along `cause`, an entry a period, beyond all that the fit already explains."""
    residuals, jacobian = fit.system(fit.values)
    added, places = np.zeros(len(residuals)), fit.sample.places
    centred = cause[places] - cause[places].mean()
    added[: len(places)] = fit.sample.whiteners[fit.drift].apply(fit.at_fit[2] * centred)
    added -= jacobian @ np.linalg.lstsq(jacobian, added)[0]
    size = max(float(added @ added), 1e-18)
    return Slope(float(added @ residuals) / size, fit.noise / size**0.5)


def price_matters(fit: Regression) -> bool:
    found = slope(fit, np.log(fit.curve.price))
    return found.value < -3 * found.error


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
