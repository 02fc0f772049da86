"""How uneven demand is, from how many were turned away at a known capacity."""

import numpy as np

from wom_core.business.beliefs.priors import quantiles, student
from wom_core.model.arrays import Floats
from wom_core.model.period_step import number_served

VALUES = np.geomspace(0.002, 1, 200)
_USUAL, _SPREAD = 0.17, 0.5
_FADING = 0.9  # a period's weight against the next one's, as peaks and shifts change
_TAIL = 0.01  # of requests: far from full, the formula turns away more than real peaks do
_SHAPE_ERROR = 0.22  # no real week turns people away quite as the formula does
_NODES, _WEIGHTS = np.array([-(3**0.5), 0, 3**0.5]), np.array([1, 4, 1]) / 6  # Gauss and Hermite's


def mean_served(requests: float, capacity: float, unevenness: Floats, noise: float) -> Floats:
    """Over periods whose requests vary by the share `noise`."""
    demand = requests * (1 + noise * _NODES[:, None])
    return _WEIGHTS @ number_served(demand, np.array(capacity), unevenness)


def giving(turned_away: float, requests: float, capacity: float) -> float:
    """The unevenness at which exactly so many are turned away; 0 or 1 if none is."""
    from scipy.optimize import brentq

    def too_many(unevenness: float) -> float:
        served = number_served(np.array(requests), np.array(capacity), np.array(unevenness))
        return requests - float(served) - turned_away

    return 0.0 if too_many(0) >= 0 else 1.0 if too_many(1) <= 0 else float(brentq(too_many, 0, 1))


def prior(requests: float) -> Floats:
    """The chance of each of `VALUES`. Few requests come unevenly by chance alone."""
    usual = min(np.hypot(_USUAL, requests**-0.5), 0.6)
    return student(np.log(VALUES / usual) / _SPREAD, 6)


def of_an_answer(turned_away: float, requests: float, capacity: float, noise: float) -> Floats:
    """The likelihood of a manager's figure for a usual period."""
    lost = requests - mean_served(requests, capacity, VALUES, noise)
    least = max(requests - capacity, 0)
    stated = max(turned_away, lost[0])
    error = 0.3 * min(1, requests / 100) + 0.4 * stated**0.5 + 0.12 * (stated - least)
    return student(
        (lost - stated) / np.hypot(error, _TAIL * requests * (lost > stated) * (not least)), 6
    )


def of_periods(
    requests: Floats, served: Floats, capacity: Floats, fading: float = _FADING
) -> Floats:
    """The log likelihood of periods, the oldest first. It learns how far they scatter."""
    lost = requests[:, None] - number_served(requests[:, None], capacity[:, None], VALUES)
    scale = np.sqrt(0.0006 * requests[:, None] + 0.3)
    misses = (np.sqrt(lost + 0.5) - np.sqrt(requests - served + 0.5)[:, None]) / scale
    weights = fading ** np.arange(len(requests))[::-1]
    return -(3 + weights.sum()) / 2 * np.log(3 + weights @ misses**2)


def drawn(chances: Floats, shares: Floats, offsets: Floats) -> Floats:
    """`offsets` are standard normal."""
    return (quantiles(VALUES, chances, shares) * np.exp(_SHAPE_ERROR * offsets)).clip(max=1)
