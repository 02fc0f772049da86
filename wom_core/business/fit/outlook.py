"""The coming periods if the firm carries on as it has."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wom_core.business.fit.forecast import Forecast
from wom_core.business.fit.levers import LEVERS
from wom_core.model.arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class Outlook:
    """An entry for each coming period, which is 0 where the firm will be closed."""

    demand: Floats
    low: Floats
    high: Floats
    index: Floats  # the market against today's, in a period that is neither busy nor quiet


def outlook(forecast: Forecast, closed: Flags, count: int) -> Outlook:
    fit, coming = forecast.fit, slice(forecast.past, forecast.past + count)
    busy = forecast.smoothed.expected[coming] - forecast.smoothed.level[coming.start]
    busy /= fit.sample.usual_slope
    busy += sum(effect[coming] for term, effect in fit.effects.items() if term.kind not in LEVERS)
    demand, low, high = forecast.demand[coming], forecast.low[coming], forecast.high[coming]
    index = np.exp(busy.clip(-12, 12))
    return Outlook(*(each * ~closed[coming] for each in (demand, low, high, index)))


class CarryingOn(NamedTuple):
    """Demand at the last price, and at the usual recent spend and share served."""

    requests: Floats  # the mean of each coming period, as in the forecast; 0 where closed
    noise: float  # the standard deviation of log demand that is new each period
    level_error: float  # the standard error of today's log level
    drift: float  # the standard deviation of the log level's change in a period


def carrying_on(forecast: Forecast, requests: Floats) -> CarryingOn:
    """The local level model of a belief, matched to the forecast by its moments.

    With level error P, noise r and drift q, the first period's variance is P + r. That of the mean
    of n periods is P + r / n + q · mean(min(i, j)), over all pairs of them counted from 0.
    """
    steps = np.arange(max(len(requests), 2))
    once, carried = forecast.noise[-1] ** 2, forecast.smoothed.carried[: len(steps) - 1]
    terms = forecast.calendar_error[forecast.past :][: len(steps)]
    first = once + terms[0] @ terms[0]
    # A surprise counts in its own period, and in those that it is carried into.
    counted = 1 + np.append(0, carried.cumsum())
    of_mean = once * (counted @ counted) / len(steps) ** 2 + (terms.mean(axis=0) ** 2).sum()
    level = min(max(carried[0] * once, once / len(forecast.fit.design)), 0.9 * first)
    unexplained = max(of_mean - (first - level) / len(steps), level)
    walk = (unexplained - level) / np.minimum(steps[:, None], steps).mean()
    errors = np.sqrt([first - level, level, walk]) / forecast.fit.sample.usual_slope
    return CarryingOn(requests, *errors.tolist())
