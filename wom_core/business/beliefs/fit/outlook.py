"""The coming periods if the firm carries on as it has, and what each part of a fit contributes."""

from dataclasses import dataclass, replace

import numpy as np

from wom_core.business.beliefs.fit import calendar_terms
from wom_core.business.beliefs.fit.demand_curve import Curve
from wom_core.business.beliefs.fit.forecast import OneAhead, expected
from wom_core.business.beliefs.fit.level_drift import DRIFTS, FilteredLevel
from wom_core.business.beliefs.fit.regression import Regression
from wom_core.model.arrays import Floats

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
    demand = expected(fit, fit.curve.continued(count, *usual(fit.curve)))[past:] * np.exp(level)

    terms = calendar_terms.design(fit.terms, np.arange(past, past + count))[:, 1:]
    own = slice(fit.split + 1, None)
    unsure = drift.spread + (tracked.variance[-1] - drift.spread) * fading**2 + 1 - drift.gain
    unsure += ((terms @ fit.covariance[own, own]) * terms).sum(axis=1) / fit.noise**2
    low, high = band(fit, ahead, demand, unsure)
    index = np.exp((terms @ fit.values[own] + level - level[0]).clip(-12, 12))
    return Outlook(demand, low, high, index)


def contributions(
    fit: Regression, tracked: FilteredLevel, ads: bool, service: bool, price: bool
) -> dict[str, Floats]:
    """By part, the factor by which it moves each period's demand."""
    count, parts, start = len(fit.curve.level), dict[str, Floats](), fit.split + 1
    for term in fit.terms:
        effect = term.columns[:count] @ fit.values[start : start + term.width]
        effect -= effect[0] if term.kind == "growth" else 0
        parts[term.name] = parts.get(term.name, 1) * np.exp(effect.clip(-12, 12))
        start += term.width
    if DRIFTS[fit.drift].gain:
        parts["drifting level"] = np.exp(tracked.level[1:])
    curve, whole = fit.curve, expected(fit)
    without = {
        "advertising": ads and replace(curve, level=np.full(count, curve.level.min())),
        "turning away": service and replace(curve, fill=np.ones(count)),
        "price": price and replace(curve, price=np.ones(count)),
    }
    for name, other in without.items():
        if isinstance(other, Curve):
            shares = [each.shares(fit.point[None])[0] for each in (curve, other)]
            parts[name] = np.where((shares[1] > 0.01) & (whole > 0), shares[0], np.nan) / shares[
                1
            ].clip(0.01)
    return parts
