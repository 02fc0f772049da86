"""Which parts of the model earn their place in a history."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wom_core.business.beliefs.fit import calendar_terms, diagnostics
from wom_core.business.beliefs.fit import demand_curve as entries
from wom_core.business.beliefs.fit.calendar_selection import with_best_calendar
from wom_core.business.beliefs.fit.demand_curve import FLAT, USUAL, Curve, as_coordinates
from wom_core.business.beliefs.fit.level_drift import DRIFTS
from wom_core.business.beliefs.fit.regression import Regression, Sample
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Floats
from wom_core.progress import Progress

CLEAR_GAIN = 11.3  # in -2 log-likelihood: 1 in 100 by chance, for three free numbers
_SATISFACTION_GAIN = 2.0  # Akaike's price for one; a higher one biases w low
_SLOW = 0.05  # word of mouth with less weight cannot be told from a level that drifts
_VARIED = 0.01  # the least range that counts as variation
_CANDIDATES, _STARTS = 96, 3


class Parts(NamedTuple):
    ads: bool
    service: bool


@dataclass(frozen=True, eq=False)
class Selection:
    calendar: Regression  # with no advertising and no word of mouth
    widest: Regression  # with all that could be tested
    chosen: Regression
    tested: Parts
    found: Parts
    parts: Parts  # of `chosen`: those found, and those with a supplied value
    starts: list[Regression]  # where each start towards `widest` ended, best first


def varied(history: History, used: Flags) -> Parts:
    ads = history.ad_level is not None and np.ptp(history.ad_level[used]) >= _VARIED
    return Parts(bool(ads), bool(np.ptp(history.fill[used & (history.demand > 0)]) >= _VARIED))


def price_varied(history: History) -> bool:
    return history.price is not None and bool(
        np.ptp(history.price) >= _VARIED * history.price.max()
    )


def select(
    history: History,
    used: Flags,
    fixed: Mapping[int, float],
    size: float | None,
    progress: Progress,
) -> Selection:
    """Fit the `used` periods. `fixed` entries of a point, and any market `size`, are held."""
    offered = calendar_terms.candidates(history, used)
    alone = _calendar_alone(history, used, offered)
    progress(0.15)
    can = varied(history, used)
    tested = can._replace(ads=can.ads and not diagnostics.spend_follows_demand(history, used))
    forced = Parts(entries.RESISTANCE in fixed, entries.WEIGHT in fixed)

    def curve(parts: Parts, may_displease: bool = True) -> Curve:
        held = {} if price_varied(history) else {entries.PRICE_SHARE: 1.0}
        if not parts.ads or history.ad_level is None:
            held[entries.RESISTANCE] = USUAL[entries.RESISTANCE]
        if not (parts.ads and can.ads and may_displease):
            held[entries.SATISFACTION] = 1.0  # it would only rescale reputation
        return Curve.of(history, used, *parts, held | dict(fixed))

    # All comparisons share the calendar's view of what is an outlier, so that no effect rests on
    # one or two strange periods.
    base = replace(alone, sample=replace(alone.sample, size=size))
    everything = _either(tested, forced)
    starts = _from_many_starts(base, curve(everything))
    widest = with_best_calendar(starts[0], offered)
    progress(0.45)
    # An effect must be beyond the calendar, so it may not stand in for one of its terms.
    both = calendar_terms.merged(alone.terms, widest.terms)
    full = widest if set(both) == set(widest.terms) else with_best_calendar(widest.with_terms(both))
    forms, found = {everything: widest}, {}
    for name, is_tested in tested._asdict().items():
        if is_tested:
            without = everything._replace(**{name: False})
            start = _from_many_starts(base.with_terms(both), curve(without), full.point, starts=1)
            forms[without] = with_best_calendar(start[0])
            gain = (forms[without].misfit - full.misfit) * full.freedom / len(full.design)
            slow = full.point[entries.WEIGHT] < _SLOW and DRIFTS[forms[without].drift].gain > 0
            found[name] = gain > CLEAR_GAIN and not (slow and name == "service")
    progress(0.75)

    clear = Parts(found.get("ads", False), found.get("service", False))
    parts, chosen = _either(clear, forced), alone
    if any(parts) or fixed or size or (price_varied(history) and diagnostics.price_matters(alone)):
        chosen = forms.get(parts) or widest.with_curve(curve(parts), widest.point).solved()
        chosen = with_best_calendar(chosen.doubting_outliers(), offered)
        if entries.SATISFACTION in chosen.curve.free:
            chosen = _fully_satisfied(chosen, curve(parts, may_displease=False))
    return Selection(alone, widest, chosen, tested, clear, parts, starts)


def _either(one: Parts, other: Parts) -> Parts:
    return Parts(one.ads or other.ads, one.service or other.service)


def _calendar_alone(
    history: History, used: Flags, offered: list[calendar_terms.Term]
) -> Regression:
    places = np.flatnonzero(used)
    sample = Sample(places, history.demand[places], np.zeros(len(places)))
    flat = Curve.of(history, used, False, False, FLAT)
    start = Regression(sample, flat, (), 0, np.zeros(1), noise=0.1)
    return with_best_calendar(with_best_calendar(start, offered).doubting_outliers(), offered)


def _from_many_starts(
    base: Regression, curve: Curve, *known: Floats, starts: int = _STARTS
) -> list[Regression]:
    """Solve from the best few of many seeded points, and from any `known` one. Best first."""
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
    ends = [fit.with_curve(curve, p).solved(25) for p in (*points[left.argsort()[:starts]], *known)]
    return sorted(ends, key=lambda end: end.misfit)


def _fully_satisfied(fit: Regression, curve: Curve) -> Regression:
    """The fit with a satisfaction of 1, unless a lower one is clearly better."""
    point = fit.point
    point[[entries.START, entries.THRESHOLD]] /= point[entries.SATISFACTION]
    simpler = fit.with_curve(curve, point.clip(None, [0.98, np.inf, 1, 1, 0.95, 1])).solved()
    return simpler if simpler.misfit - fit.misfit < _SATISFACTION_GAIN else fit
