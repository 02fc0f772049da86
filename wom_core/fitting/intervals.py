"""How far a fit's parameters could be from its best point."""

from typing import NamedTuple

import numpy as np

from wom_core.fitting.curve import LEAST, MOST, Optimum
from wom_core.model import Floats

LEVEL = 0.9
_LEAST_NOISE = 1e-3  # even a perfect fit must not make a flat direction look steep


class Spread(NamedTuple):
    covariance: Floats  # of a whole point; 0 for its fixed entries
    reach: float  # standard errors on either side of an interval
    rivals: list[Floats]  # points, from any start, that fit about as well as the best
    explains: bool  # the fit is significantly better than a constant


def spread(optima: list[Optimum], free: list[int], observed: Floats) -> Spread:
    """Linearised at the best point. Errors may differ in size and run on from period to period."""
    from scipy.special import fdtri, stdtrit

    best = optima[0]
    residuals, jacobian = best.residuals, best.jacobian
    # A period with no demand, seen or predicted, says nothing about the noise.
    freedom = max(int(((observed != 0) | (residuals != 0)).sum()) - len(free), 1)
    variance = max(best.cost / freedom, _LEAST_NOISE**2)
    persistence = np.clip(residuals[1:] @ residuals[:-1] / max(best.cost, 1e-300), 0, 0.95)
    inflation = float((1 + persistence) / (1 - persistence))

    # A direction that the data do not touch gets the whole allowed range as its standard error.
    vague = np.diag(variance / (MOST - LEAST)[free] ** 2)
    inverse = np.linalg.inv(jacobian.T @ jacobian + vague)
    leverage = np.einsum("ij,jk,ik->i", jacobian, inverse, jacobian)
    # Half each period's own squared error, half the common one: neither is reliable alone.
    own = (residuals**2 / np.maximum(1 - leverage, 0.05) + variance) / 2
    middle = inflation * (jacobian.T * own) @ jacobian + variance * vague
    covariance = np.zeros((len(LEAST), len(LEAST)))
    covariance[np.ix_(free, free)] = inverse @ middle @ inverse

    reach = float(stdtrit(freedom, (1 + LEVEL) / 2))
    rivals = [o.point for o in optima if o.cost <= best.cost + reach**2 * variance * inflation]
    extra = max(len(free) - 1, 1)
    gain = (len(observed) * observed.var() - best.cost) / extra / (variance * inflation)
    return Spread(covariance, reach, rivals, bool(gain > fdtri(extra, freedom, 0.99)))
