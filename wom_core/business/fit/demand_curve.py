"""The share of the market that asks for service in each period of a history.

With ad level A, share served F and purchase threshold k, these are the paper's equations:

    R'_t = R_t + (1 - R_t) A_t^α        share_t = 1 - k_t / R'_t
    R_t+1 = (1 - w) R'_t + w q F_t

A and F are the observed ones, never predicted, so an error in one period does not feed the next.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wom_core.business.history.record import History
from wom_core.model import period_step
from wom_core.model.arrays import Flags, Floats

# A point has these entries. The threshold, and the price share p / (u + p), are at the last price.
START, RESISTANCE, WEIGHT, SATISFACTION, THRESHOLD, PRICE_SHARE = range(6)
_LEAST_ALPHA, MOST_ALPHA = 0.05, 30.0
# The optimiser works on unbounded coordinates. A weak pull towards USUAL, with this standard
# deviation in those coordinates, settles the directions that a history says nothing about.
USUAL = np.array([0.7, 2.0, 0.4, 0.88, 0.45, 0.7])
PULL = np.array([2.0, 1.5, 2.0, 1.5, 1.5, 2.5])


def as_points(coordinates: Floats) -> Floats:
    points = 1 / (1 + np.exp(-coordinates.clip(-30, 30)))
    points[..., RESISTANCE] = _LEAST_ALPHA * (MOST_ALPHA / _LEAST_ALPHA) ** points[..., RESISTANCE]
    return points


def as_coordinates(points: Floats) -> Floats:
    shares = points.copy()
    shares[..., RESISTANCE] = np.log(points[..., RESISTANCE] / _LEAST_ALPHA)
    shares[..., RESISTANCE] /= np.log(MOST_ALPHA / _LEAST_ALPHA)
    shares = shares.clip(1e-6, 1 - 1e-6)
    return np.log(shares / (1 - shares))


@dataclass(frozen=True, eq=False)
class Curve:
    """What moves reputation and the threshold, an entry a period, with no unknowns."""

    level: Floats
    fill: Floats
    price: Floats  # over the last one
    talked: Flags  # there were customers
    fixed: Mapping[int, float]  # entries of a point that are not fitted

    @classmethod
    def of(
        cls, history: History, used: Flags, ads: bool, service: bool, fixed: Mapping[int, float]
    ) -> "Curve":
        """Without `ads` there are none, and without `service` the fill rate is the usual one.

        An unknown fill rate or ad level is taken to be the usual one of the `used` periods.
        """
        count, talked = len(used), history.demand != 0
        usual = float(history.fill[used & talked].mean())
        fill = np.nan_to_num(history.fill, nan=usual) if service else np.full(count, usual)
        level, price = np.zeros(count), np.ones(count)
        if ads and history.ad_level is not None:
            level = np.nan_to_num(history.ad_level, nan=float(history.ad_level[used].mean()))
        if history.price is not None:
            price = history.price / history.price[-1]
        return cls(level, fill, price, talked, fixed)

    @cached_property
    def free(self) -> list[int]:
        return [entry for entry in range(len(USUAL)) if entry not in self.fixed]

    def points(self, coordinates: Floats) -> Floats:
        """Whole points, a row each, from the coordinates of the free entries."""
        whole = np.zeros((len(coordinates), len(USUAL)))
        whole[:, self.free] = coordinates
        points = as_points(whole)
        points[:, list(self.fixed)] = list(self.fixed.values())
        return points

    def reputation(self, points: Floats) -> tuple[Floats, Floats]:
        """A row a point: before advertising, with one more entry for today; and after it."""
        from scipy.linalg.lapack import dtbtrs

        start, resistance, weight, satisfaction = points.T[:4, :, None]
        lift = self.level**resistance
        # Given the fill rate, the next reputation is linear in this one: two values fix the line,
        # and all the paths are one banded system.
        ends = period_step.advertise(np.array([0.0, 1.0])[:, None, None], lift)
        after_service = period_step.word_of_mouth(
            ends, self.fill, 1 - weight, weight * satisfaction
        )
        at_0, at_1 = np.where(self.talked, after_service, ends)
        bands = np.zeros((len(points), len(self.level) + 1, 2))
        bands[:, :-1, 1] = at_0 - at_1
        sides = np.hstack([start, at_0])
        path = dtbtrs(bands.reshape(-1, 2).T, sides.reshape(-1, 1), uplo="L", diag="U")[0]
        path = path.reshape(sides.shape)
        return path, period_step.advertise(path[:, :-1], lift)

    def shares(self, points: Floats) -> Floats:
        """1 - k / R′, a row a point.

        Where there was demand and the model has none, this is below 0, which gives the optimiser
        a slope to follow.
        """
        if self.fixed.get(THRESHOLD) == 0:
            return np.ones((len(points), len(self.level)))
        lifted = self.reputation(points)[1]
        threshold = points[:, [THRESHOLD]] * (1 + points[:, [PRICE_SHARE]] * (self.price - 1))
        short = np.minimum(lifted / threshold - 1, 0) * self.talked
        return period_step.demand_at(lifted, np.ones(()), threshold) + short

    def continued(self, count: int, level: float, fill: float) -> "Curve":
        """With `count` more periods at the last price."""
        more = zip((self.level, self.fill, self.price), (level, fill, 1.0), strict=True)
        levels, fills, prices = (np.append(past, np.full(count, then)) for past, then in more)
        return Curve(
            levels, fills, prices, np.append(self.talked, np.ones(count, bool)), self.fixed
        )


FLAT = dict(enumerate(USUAL.tolist())) | {THRESHOLD: 0.0}  # everyone asks, whatever happens
