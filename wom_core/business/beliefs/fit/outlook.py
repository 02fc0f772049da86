"""The coming periods if the firm carries on as it has, and what each part of a fit contributes."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wom_core.business.beliefs.fit import calendar_terms
from wom_core.business.beliefs.fit.demand_curve import Curve
from wom_core.business.beliefs.fit.forecast import OneAhead, expected
from wom_core.business.beliefs.fit.level_drift import DRIFTS, FilteredLevel
from wom_core.business.beliefs.fit.levers import LEVERS
from wom_core.business.beliefs.fit.regression import Regression
from wom_core.model.arrays import Floats

if TYPE_CHECKING:
    from wom_core.business.beliefs.fit.fit import Fit

_REACH = 1.645  # standard deviations on either side of a 90 % interval
RECENT = 12  # periods that count as "now", unless a cycle is longer


@dataclass(frozen=True, eq=False)
class Outlook:
    """An entry for each coming period."""

    demand: Floats
    low: Floats
    high: Floats
    index: Floats  # the market against today's, in a period that is neither busy nor quiet


def usual(curve: Curve) -> tuple[float, float]:
    """The mean ad level and fill rate of the recent periods."""
    recent = slice(-2 * RECENT, None)
    fills = curve.fill[curve.talked][recent]
    return float(curve.level[recent].mean()), float(fills.mean())


def band(
    fit: Regression, ahead: OneAhead, demand: Floats, variance: Floats | float
) -> tuple[Floats, Floats]:
    """The 90 % interval round forecasts whose variance is this many times that of the next period.

    It is as wide as the fit's own misses were, where those had heavier tails than normal ones.
    """
    steadied, sample = fit.sample.steadied, fit.sample
    misses = np.abs(sample.observed - steadied(ahead.demand[sample.places]))
    reach = max(_REACH * fit.noise, float(np.percentile(misses, 90))) * np.sqrt(variance)
    return sample.restored(steadied(demand) - reach), sample.restored(steadied(demand) + reach)


def outlook(fit: Regression, ahead: OneAhead, count: int) -> Outlook:
    past, drift, tracked = len(fit.curve.level), DRIFTS[fit.drift], ahead.tracked
    fading = drift.persistence ** np.arange(count)
    level = tracked.level[-1] * fading
    coming = np.arange(past, past + count)
    steadied = fit.sample.steadied(expected(fit, fit.curve.continued(count, *usual(fit.curve))))
    demand = fit.sample.restored(steadied[past:] + level)

    terms = calendar_terms.design(fit.terms, coming)[:, 1:]
    unsure = drift.spread + (tracked.variance[-1] - drift.spread) * fading**2 + 1 - drift.gain
    own = slice(fit.split + 1, None)
    unsure += ((terms @ fit.covariance[own, own]) * terms).sum(axis=1) / fit.noise**2
    low, high = band(fit, ahead, demand, unsure)
    busy = sum(effect[coming] for term, effect in fit.effects.items() if term.kind not in LEVERS)
    return Outlook(demand, low, high, np.exp((busy + level - level[0]).clip(-12, 12)))


class CarryingOn(NamedTuple):
    """Demand at the last price, and at the usual recent spend and share served."""

    requests: Floats  # the mean of each coming period, as in the forecast; 0 where closed
    noise: float  # the standard deviation of log demand that is new each period
    level_error: float  # the standard error of today's log level
    drift: float  # the standard deviation of the log level's change in a period


def carrying_on(found: "Fit", periods: int) -> CarryingOn:
    """A level that returns to its mean is given as the random walk that strays as far, on average
    over these periods."""
    fit, requests = found.chosen, found.outlook(periods).demand
    level, today = DRIFTS[fit.drift], found.fitted.tracked.variance[-1]
    unit = fit.noise / float(fit.sample.slope(np.array(fit.sample.scale)))
    steps = np.arange(max(periods, 2))
    fading = level.persistence ** np.abs(steps[:, None] - steps)
    strays = level.spread * fading + (today - level.spread) * np.outer(fading[0], fading[0])
    coming = len(found.history.labels) + steps[:periods]
    terms = calendar_terms.design(fit.terms, coming)[:, 1:].mean(axis=0)
    own = slice(fit.split + 1, None)
    mean_variance = strays.mean() + terms @ fit.covariance[own, own] @ terms / fit.noise**2
    mean_variance += 1 / len(fit.design)
    first = min(today + 1 / len(fit.design), mean_variance)
    walk = (mean_variance - first) / np.minimum(steps[:, None], steps).mean()
    noise = max(1 - level.gain + today - first, 0.05)
    return CarryingOn(requests, *(unit * float(np.sqrt(each)) for each in (noise, first, walk)))


def contributions(fit: Regression, tracked: FilteredLevel) -> dict[str, Floats]:
    """By part, the factor by which it moves each period's demand."""
    count, parts = len(fit.curve.level), dict[str, Floats]()
    for term, effect in fit.effects.items():
        since = effect[:count] - (effect[0] if term.kind == "growth" else 0)
        parts[term.name] = parts.get(term.name, 1) * np.exp(since.clip(-12, 12))
    if DRIFTS[fit.drift].gain:
        parts["drifting level"] = np.exp(tracked.level[1:])
    curve, (level, fill) = fit.curve, usual(fit.curve)
    whole = curve.shares(fit.point[None])[0]
    for name, steady in {
        "advertising": replace(curve, level=np.full(count, level)),
        "turning away": replace(curve, fill=np.full(count, fill)),
        "price": replace(curve, price=np.ones(count)),
    }.items():
        shares = steady.shares(fit.point[None])[0]
        if not np.allclose(shares, whole):
            parts[name] = np.where((shares > 0.01) & (whole > 0), whole, np.nan) / shares.clip(0.01)
    return parts
