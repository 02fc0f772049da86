"""The paper's own equations fitted to a history, which gives the estimates of its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wom_core.business.fit import demand_curve as entries
from wom_core.business.fit.calendar_selection import with_best_calendar
from wom_core.business.fit.demand_curve import USUAL, Curve, as_coordinates
from wom_core.business.fit.model_selection import Selection
from wom_core.business.fit.regression import Regression
from wom_core.business.history.record import History

_SATISFACTION_GAIN = 2.0  # Akaike's price for one; a higher one biases w low
_CANDIDATES, _STARTS = 96, 3


class Parts(NamedTuple):
    ads: bool
    service: bool


@dataclass(frozen=True, eq=False)
class CurveFit:
    widest: Regression  # with all that could be tested
    chosen: Regression  # simplified; the selection's regression if there are no `parts`
    parts: Parts  # those found, and those with a supplied value
    starts: list[Regression]  # where each start towards `widest` ended, best first


def fit_curve(
    history: History, selection: Selection, fixed: Mapping[int, float], size: float | None
) -> CurveFit:
    """`fixed` entries of a point, and any market `size`, are held."""
    effects, offered = selection.effects, selection.offered
    forced = Parts(entries.RESISTANCE in fixed, entries.WEIGHT in fixed)
    tested = Parts("advertising" in effects, "word_of_mouth" in effects)
    found = Parts("advertising" in selection.found, "word_of_mouth" in selection.found)

    def curve(parts: Parts, may_displease: bool = True) -> Curve:
        held = {} if "price" in effects else {entries.PRICE_SHARE: 1.0}
        if not parts.ads or history.ad_level is None:
            held[entries.RESISTANCE] = USUAL[entries.RESISTANCE]
        if not (parts.ads and tested.ads and may_displease):
            held[entries.SATISFACTION] = 1.0  # it would only rescale reputation
        return Curve.of(history, selection.used, *parts, held | dict(fixed))

    base = selection.chosen.with_terms(selection.calendar_terms)
    base = replace(base, sample=replace(base.sample, size=size))
    everything, parts = _either(tested, forced), _either(found, forced)
    starts = _from_many_starts(base, curve(everything))
    widest = chosen = with_best_calendar(starts[0].doubting_outliers(), offered)
    if entries.SATISFACTION in widest.curve.free:
        chosen = _fully_satisfied(widest, curve(everything, may_displease=False))
    return CurveFit(
        widest, chosen if any(parts) or fixed or size else selection.chosen, parts, starts
    )


def _either(one: Parts, other: Parts) -> Parts:
    return Parts(one.ads or other.ads, one.service or other.service)


def _from_many_starts(base: Regression, curve: Curve) -> list[Regression]:
    """Solve from the best few of many seeded points. Best first."""
    least, most = np.array([[0.3, 0.6, 0.05, 0.6, 0.05, 0.3], [0.98, 8, 0.95, 0.99, 0.8, 0.95]])
    points = np.random.default_rng(0).uniform(least, most, (_CANDIDATES, len(USUAL)))
    points[:, entries.THRESHOLD] *= points[:, entries.SATISFACTION]
    fit, sample = base.with_curve(curve, USUAL), base.sample
    demand = fit.predictions(as_coordinates(points)[:, curve.free], fit.values[fit.split :])
    whiten = sample.whiteners[fit.drift].apply
    errors, axes = (
        whiten((sample.observed - sample.steadied(demand)).T),
        np.linalg.qr(whiten(fit.design))[0],
    )
    left = (errors**2).sum(axis=0) - ((axes.T @ errors) ** 2).sum(axis=0)
    ends = [fit.with_curve(curve, p).solved(25) for p in points[left.argsort()[:_STARTS]]]
    return sorted(ends, key=lambda end: end.misfit)


def _fully_satisfied(fit: Regression, curve: Curve) -> Regression:
    """The fit with a satisfaction of 1, unless a lower one is clearly better."""
    point = fit.point
    point[[entries.START, entries.THRESHOLD]] /= point[entries.SATISFACTION]
    simpler = fit.with_curve(curve, point.clip(None, [0.98, np.inf, 1, 1, 0.95, 1])).solved()
    return simpler if simpler.misfit - fit.misfit < _SATISFACTION_GAIN else fit
