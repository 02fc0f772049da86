"""Demand as the model predicts it for a history, and the least-squares fit of its parameters.

Reputation is driven by the observed fill rates and ad levels, never by predicted demand, so an
error in one period does not feed the next.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wom_core import model
from wom_core.history import History
from wom_core.model import Flags, Floats
from wom_core.progress import Progress

# A point has these entries. α and Λ are logarithms, Λ of its ratio to mean demand. The price
# share is p / (u + p) at the last price; the threshold is at the last price too.
START, RESISTANCE, WEIGHT, SIZE, THRESHOLD, PRICE_SHARE = range(6)
LEAST = np.array([0, np.log(0.05), 0, np.log(0.5), 0.001, 0.02])
MOST = np.array([1, np.log(30), 1, np.log(1000), 0.995, 1])

_CANDIDATES, _STARTS = 120, 6


class Optimum(NamedTuple):
    point: Floats
    residuals: Floats
    jacobian: Floats  # a column for each free entry

    @property
    def cost(self) -> float:
        return float(self.residuals @ self.residuals)


class Curve:
    def __init__(self, history: History) -> None:
        self.history, count = history, len(history.demand)
        self.scale = float(history.demand.mean())
        self._level = np.zeros(count) if history.ad_level is None else history.ad_level
        self._price = np.ones(count) if history.price is None else history.price / history.price[-1]
        self._fill, self._talked = history.fill, history.demand > 0

    def reputation(self, point: Floats) -> tuple[Floats, Floats]:
        """Before advertising, with one more entry for today; and after advertising."""
        from scipy.linalg import solve_banded

        lift = self._level ** np.exp(point[RESISTANCE])
        # Given the fill rate, the next reputation is linear in this one: two values fix the line,
        # and the whole path is one banded system.
        ends = model.advertise(np.array([[0.0], [1.0]]), lift)
        at_0, at_1 = np.where(
            self._talked,
            model.word_of_mouth(ends, self._fill, 1 - point[WEIGHT], point[WEIGHT]),
            ends,
        )
        bands = np.array([np.ones(len(lift) + 1), np.append(at_0 - at_1, 0)])
        path = solve_banded((1, 0), bands, np.append(point[START], at_0), check_finite=False)
        return path, model.advertise(path[:-1], lift)

    def today(self, point: Floats) -> float:
        """The reputation after the last row."""
        return float(self.reputation(point)[0][-1].clip(0, 1))

    def predict(self, point: Floats, guiding: bool = False) -> Floats:
        """With `guiding`, demand that was seen is predicted below 0 where the model has none,
        which gives the optimiser a slope to follow."""
        lifted, size = self.reputation(point)[1], self.scale * np.exp(point[SIZE])
        threshold = point[THRESHOLD] * (1 + point[PRICE_SHARE] * (self._price - 1))
        demand = model.demand_at(lifted, size, threshold)
        return (
            demand + size * np.minimum(lifted - threshold, 0) * self._talked if guiding else demand
        )

    def steadied(self, demand: Floats) -> Floats:
        """Like a logarithm, so that errors count in proportion, but defined at 0 and below."""
        return np.arcsinh(demand / (0.2 * self.scale))

    def optima(
        self, used: Flags, fixed: Mapping[int, float], progress: Progress
    ) -> tuple[list[int], list[Optimum]]:
        """The free entries, and the fit from each of several starts, best first."""
        from scipy.optimize import least_squares

        free = [entry for entry in range(len(LEAST)) if entry not in fixed]
        observed = self.steadied(self.history.demand[used])

        def whole(values: Floats) -> Floats:
            point = np.empty(len(LEAST))
            point[list(fixed)], point[free] = list(fixed.values()), values
            return point

        def residuals(values: Floats) -> Floats:
            return self.steadied(self.predict(whole(values), guiding=True)[used]) - observed

        if not free:
            nothing = np.empty(0)
            return free, [Optimum(whole(nothing), residuals(nothing), np.empty((len(observed), 0)))]
        starts = []
        for values in np.random.default_rng(0).uniform(LEAST, MOST, (_CANDIDATES, len(LEAST)))[
            :, free
        ]:
            point = whole(values)
            if SIZE in free:  # start from the size that gets mean demand right
                ratio = self.history.demand[used].mean() / max(
                    self.predict(point)[used].mean(), 1e-9
                )
                point[SIZE] += np.log(max(ratio, 1e-9))
            starts.append(point.clip(LEAST, MOST)[free])
        starts.sort(key=lambda values: float(np.square(residuals(values)).sum()))
        found = []
        for done, start in enumerate(starts[:_STARTS]):
            progress(done / _STARTS)
            run = least_squares(residuals, start, bounds=(LEAST[free], MOST[free]), max_nfev=80)
            found.append(Optimum(whole(run.x), run.fun, run.jac))
        return free, sorted(found, key=lambda optimum: optimum.cost)
