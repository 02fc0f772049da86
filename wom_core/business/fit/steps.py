"""Lasting steps in the level of demand, as when a site opens or a rival closes.

A drifting level forgets, and a trend carries on, so neither holds a step. Each step is offered to
the regression as a level shift (Box and Tiao, 1975): a column that is -1 before it and 0 from then
on. With e the demand less its short cycles and levers, a step at t is sought where

    |median(e_t … e_t+w-1) - median(e_t-w … e_t-1)|

is large beside the noise and the usual drift, settles at once, still stands, and was not so a year
before or after.
"""

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.fit.calendar_terms import Term
from wom_core.business.fit.regression import Regression
from wom_core.business.history.record import History
from wom_core.model.arrays import Floats, Ints

STEP = "lasting step"
_WINDOWS = {"hour": 72, "day": 14}  # w, in periods
_WINDOW = 4  # for the other units
_CLEAR, _LEAST = 3.5, 0.15  # a step's size: in standard deviations of the noise, and in log demand
_RARE = 6.0  # times the usual difference between one window and the next: four deviations
_SETTLED = 2.5  # times the noise, within which demand must vary after a step
_KEPT = 2 / 3  # of a step must be left today, or else it was a shock that is passing
_MOST_STEPS = 3
_COST = 8.0  # in -2 log-likelihood, for having picked its period out of all


def candidates(history: History, fit: Regression) -> list[Term]:
    """Those that the history's sites give, and those that its demand shows."""
    places, every = fit.sample.places, np.arange(len(history.labels) + limits.MAX_PERIODS)
    given = [n for n, label in enumerate(history.labels) if label in history.site_changes]
    given = [period for period in given if places[0] < period <= places[-1]][-_MOST_STEPS:]
    slow = sum(e[places] for term, e in fit.effects.items() if term.kind in ("growth", "season"))
    level = fit.at_fit[0] + slow * fit.sample.usual_slope
    costs = dict.fromkeys(_jumps(level, places, history), _COST) | dict.fromkeys(given, 0.0)
    return [
        Term(f"step at {period}", STEP, np.where(every < period, -1.0, 0.0)[:, None], cost=cost)
        for period, cost in costs.items()
    ]


def _jumps(level: Floats, places: Ints, history: History) -> list[int]:
    window = _WINDOWS.get(history.unit or "", _WINDOW)
    if len(level) < 4 * window:
        return []
    noise = np.median(np.abs(np.diff(level))) / 0.954  # the median of |x - y| for normal x and y
    rolling = pd.Series(level).rolling(window)
    jump, sharpness = (
        (before.shift(-window) - before).shift(1).fillna(0).to_numpy()
        for before in (rolling.median(), rolling.mean())
    )
    year = timeline.IN_A_YEAR[history.unit or "week"]
    years = places / year
    if history.starts is not None:
        years = (history.starts[places] - history.starts[0]) / np.timedelta64(365, "D")
    found: list[int] = []
    for at in np.argsort(-np.abs(sharpness))[: _MOST_STEPS * window * 2]:
        is_large = abs(jump[at]) > max(_CLEAR * noise, _RARE * np.median(np.abs(jump)), _LEAST)
        is_settled = level[at : at + window].std() < max(_SETTLED * noise, abs(jump[at]) / 8)
        same_season = np.abs(np.abs(years - years[at]) - 1) < max(0.06, 1.1 / year)
        recurs = (jump[same_season] * np.sign(jump[at]) > abs(jump[at]) / 2).any()
        now = np.median(level[-window:]) - np.median(level[max(at - window, 0) : at or 1])
        has_lasted = now * jump[at] > _KEPT * jump[at] ** 2
        is_new = not recurs and all(abs(at - other) > window for other in found)
        if is_large and is_settled and has_lasted and is_new:
            found.append(at)
    return places[found[:_MOST_STEPS]].tolist()
