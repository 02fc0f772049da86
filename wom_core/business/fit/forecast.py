"""A regression's forecasts: of each past period from the one before, and of the coming ones.

On the scale g of `regression.py`, the centre is the regression's value plus the smoothed error.
With σ the recent size of a miss, and c_j the share of a surprise that is carried j periods on,

    variance h periods ahead = σ² (1 + c_1² + … + c_h-1²) + that of the calendar's coefficients

The interval is Student's t about the centre. The mean is Duan's (1983) smearing estimate.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.business.fit import calendar_terms
from wom_core.business.fit.demand_curve import Curve
from wom_core.business.fit.level_drift import DRIFTS
from wom_core.business.fit.levers import RECENT, recent_mean, spending_now
from wom_core.business.fit.regression import Regression
from wom_core.business.fit.smoothing import Smoothed, smooth
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Floats

_LEVEL = 0.9  # of an interval
_LATELY = 30  # the half-life, in periods, of the size of past errors
_GROWTH_DOUBT = 0.5  # as a share of the growth to come
_CHOSEN = 1.05  # errors are this much larger on periods that the terms were not chosen on
_FAR = 4.0  # usual errors, beyond which a miss is no guide to the mean


@dataclass(frozen=True, eq=False)
class Forecast:
    """Arrays have an entry for each period of the history, and then for the longest plan.

    After the history, the firm carries on at its last price and its usual spend and share served.
    """

    fit: Regression
    history: History

    @property
    def past(self) -> int:
        return len(self.history.labels)

    @cached_property
    def _usual(self) -> tuple[float, float]:
        """The mean ad level and share served of the recent periods."""
        curve = self.fit.curve
        now = spending_now(self.history, self.history.used)
        since = int(now.argmax()) if now.sum() < self.history.used.sum() else 0
        return float(curve.level[since:][-RECENT:].mean()), recent_mean(curve.fill, curve.talked)

    @cached_property
    def _curve(self) -> Curve:
        curve = self.fit.curve
        return curve.continued(limits.MAX_PERIODS, *self._usual)

    @cached_property
    def _design(self) -> Floats:
        return calendar_terms.design(self.fit.terms, np.arange(len(self._curve.level)))

    @cached_property
    def _explained(self) -> Floats:
        """What the regression alone expects, on the scale of its errors."""
        fit, shares = self.fit, self._curve.shares(self.fit.point[None])
        busy = np.exp(np.clip(fit.values[fit.split] + sum(fit.effects.values()), -50, 50))
        return fit.sample.steadied((fit.sizes(shares) * shares.clip(0))[0] * busy)

    @cached_property
    def followed(self) -> Flags:
        """The past periods that were fitted, and those that came after the fit."""
        places, periods = self.fit.sample.places, np.arange(self.past)
        return self.history.used & (np.isin(periods, places) | (periods > places[-1]))

    @cached_property
    def _seen(self) -> Floats:
        return self.fit.sample.steadied(np.where(self.followed, self.history.demand, np.nan))

    @cached_property
    def smoothed(self) -> Smoothed:
        slots, judged = np.zeros(len(self._design), np.intp), np.zeros(self.past, dtype=bool)
        for term in self.fit.terms:
            if term.slots is not None:
                slots = slots * (term.slots.max() + 1) + term.slots
        judged[self.fit.sample.places] = True
        errors = self._seen - self._explained[: self.past]
        return smooth(errors, slots, judged, self.fit.usual_error)

    @cached_property
    def _centre(self) -> Floats:
        return self._explained + self.smoothed.expected

    @cached_property
    def misses(self) -> Floats:
        """Of each past period, on the scale of the errors; NaN where it was not used."""
        return self._seen - self._centre[: self.past]

    @cached_property
    def demand(self) -> Floats:
        """The mean, which lies above the median by as much as the misses show (Duan, 1983)."""
        far, sample = _FAR * self.fit.usual_error, self.fit.sample
        misses = self.misses[sample.places].clip(-far, far)
        misses -= misses.mean()
        above = sample.knee * np.cosh(self._centre.clip(0, 100)) * np.sinh(misses).mean()
        mean = sample.restored(self._centre) * np.cosh(misses).mean() + above
        return mean.clip(0) * (self._explained > 0)

    @cached_property
    def noise(self) -> Floats:
        """The standard deviation of a miss one period ahead, as it was lately."""
        sizes, places = pd.Series(np.abs(self.misses)), self.fit.sample.places
        overall = max(sizes[places].mean(), 1e-9)
        lately = pd.Series([overall] * _LATELY + sizes.tolist()).ewm(halflife=_LATELY).mean()
        shape = (overall + 2 * lately.to_numpy()[_LATELY - 1 :]) / 3
        shape = np.pad(shape, (0, limits.MAX_PERIODS - 1), "edge")
        # The interval is to hold as many of the misses as it claims, whatever their tails.
        relative = np.abs(self.misses[places]) / shape[places]
        reach = (np.quantile(relative, _LEVEL) / 1.645 + 1.25 * relative.mean()) / 2 * _CHOSEN
        return shape * reach * np.sqrt(len(places) / max(len(places) - len(self.fit.values), 1))

    @cached_property
    def calendar_error(self) -> Floats:
        """A row a period. Its square is the variance that comes from the terms' coefficients."""
        block, terms = slice(self.fit.split + 1, None), self._design[:, 1:]
        # The smoothing takes up whatever was wrong with them lately.
        lately = pd.DataFrame(terms[: self.past]).ewm(alpha=self._taken_up).mean().to_numpy()
        lately = np.vstack([terms[:1], lately, lately[[-1] * (limits.MAX_PERIODS - 1)]])
        variances, axes = np.linalg.eigh(self.fit.covariance[block, block])
        slope = self.fit.sample.slope(self.demand)[:, None]
        errors = [(terms - lately) @ (axes * np.sqrt(variances.clip(0)))]
        for term, effect in self.fit.effects.items():
            if term.kind == "growth":  # which may be a drift that will not go on
                errors.append(_GROWTH_DOUBT * effect * (np.arange(len(terms)) > self.past))
        return slope * np.column_stack(errors)

    @property
    def _taken_up(self) -> float:
        return float(np.clip(self.smoothed.carried[:13].mean(), 1 / self.past, 1))

    @cached_property
    def _reach(self) -> Floats:
        from scipy.special import stdtrit

        carried = np.append(np.zeros(self.past + 1), self.smoothed.carried[:-1] ** 2)
        variance = self.noise**2 * (1 + carried.cumsum()) + (self.calendar_error**2).sum(axis=1)
        if "advertising" in self.contributions:  # spend will go on varying as it did
            variance[self.past :] += np.log(self.contributions["advertising"][-RECENT:]).var()
        return float(stdtrit(self.fit.freedom + 2, (1 + _LEVEL) / 2)) * np.sqrt(variance)

    @property
    def low(self) -> Floats:
        return np.minimum(self.fit.sample.restored(self._centre - self._reach), self.demand)

    @property
    def high(self) -> Floats:
        return np.maximum(self.fit.sample.restored(self._centre + self._reach), self.demand)

    @property
    def score(self) -> float:
        """Schwarz's criterion, on absolute errors so that no outlier decides it."""
        fit, count = self.fit, len(self.fit.design)
        error = np.abs(self.misses[fit.sample.places]).mean() * np.sqrt(count / fit.freedom)
        return float(2 * count * np.log(error + 1e-9) + len(fit.values) * np.log(count))

    @cached_property
    def contributions(self) -> dict[str, Floats]:
        """By part, the factor by which it moves each past period's demand."""
        fit, count, parts = self.fit, self.past, dict[str, Floats]()
        for term, effect in fit.effects.items():
            since = effect[:count] - (effect[0] if term.kind == "growth" else 0)
            parts[term.name] = parts.get(term.name, 1) * np.exp(since.clip(-12, 12))
        curve, (level, fill) = fit.curve, self._usual
        whole = curve.shares(fit.point[None])[0].clip(0.01)
        for name, steady in {
            "advertising": replace(curve, level=np.full(count, level)),
            "turning away": replace(curve, fill=np.full(count, fill)),
            "price": replace(curve, price=np.ones(count)),
        }.items():
            if not np.allclose(shares := steady.shares(fit.point[None])[0].clip(0.01), whole):
                parts[name] = whole / shares
        if DRIFTS[fit.drift].gain:
            parts["drifting level"] = np.exp(
                self.smoothed.level[1 : count + 1] / fit.sample.usual_slope
            )
        return parts
