"""Estimates from a history, with intervals, and what that history cannot tell."""

from dataclasses import dataclass

import numpy as np

from wom_core.errors import InputError, quoted
from wom_core.fitting import curve as entries
from wom_core.fitting.curve import LEAST, MOST, Curve
from wom_core.fitting.forecast import ForecastCheck, check_forecast
from wom_core.fitting.intervals import Spread, spread
from wom_core.history import History
from wom_core.model import Flags, Floats
from wom_core.parameters import PARAMETERS
from wom_core.progress import Progress, silent, within

THRESHOLD = "purchase_threshold"
# What can be estimated, or supplied by the user, and its entry in a point of the curve.
ENTRIES = {
    "initial_reputation": entries.START,
    "ad_resistance": entries.RESISTANCE,
    "wom_weight": entries.WEIGHT,
    "market_size": entries.SIZE,
    THRESHOLD: entries.THRESHOLD,
    "reservation_utility": entries.PRICE_SHARE,
}
_WIDEST_SHARE, _WIDEST_RATIO = 0.3, 2.0  # of an interval that still says something
_VARIED = 0.01  # the least range that counts as variation


@dataclass(frozen=True)
class Estimate:
    """A value with its 90 % interval. There is none where the history is silent."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
    identified: bool = False
    supplied: bool = False
    note: str = ""  # why it is not identified


@dataclass(frozen=True, eq=False)
class Fit:
    curve: Curve
    used: Flags
    point: Floats
    spread: Spread
    estimates: dict[str, Estimate]
    check: ForecastCheck

    @property
    def predicted(self) -> Floats:
        return self.curve.predict(self.point)

    @property
    def reputation_today(self) -> float:
        return self.curve.today(self.point)

    @property
    def noise(self) -> float:
        """The standard deviation of demand round the fit, as a share of it."""
        predicted, seen = self.predicted[self.used], self.curve.history.demand[self.used]
        return float(np.linalg.norm(seen - predicted) / np.linalg.norm(seen))


def silent_on(history: History) -> dict[str, str]:
    """What a history cannot identify however long it is, and why."""
    reasons = {}
    if history.ad_level is None or np.ptp(history.ad_level) < _VARIED:
        reasons["ad_resistance"] = "Advertising never varied in this history."
    if np.ptp(history.fill[history.demand > 0]) < _VARIED:
        reasons["wom_weight"] = "The share served never varied in this history."
    if history.price is None or np.ptp(history.price) < _VARIED * history.price.max():
        reason = "The price never varied, so u and m cannot be told apart."
        reasons |= {"reservation_utility": reason, "reputation_value": reason}
    return reasons


def fit(
    history: History,
    supplied: tuple[tuple[str, float], ...] = (),
    progress: Progress = silent,
) -> Fit:
    """Left-out periods still move reputation, but their demand is not fitted.

    `supplied` values, by the names in ENTRIES, are held as they are.
    """
    curve, used, known = Curve(history), history.used, dict(supplied)
    if not history.demand[used].any():
        raise InputError("There is no demand in the periods that are left. Leave fewer out.")
    reasons = silent_on(history)
    fixed = dict(_entry(curve, name, value) for name, value in known.items())
    if "reservation_utility" in reasons:
        fixed.setdefault(entries.PRICE_SHARE, 1.0)
    if history.ad_level is None:
        fixed.setdefault(entries.RESISTANCE, 0.0)

    free, optima = curve.optima(used, fixed, within(progress, 0, 0.5))
    point, around = optima[0].point, spread(optima, free, curve.steadied(history.demand[used]))
    estimates = {}
    for name in (*ENTRIES, "reputation_value"):
        if name in known:
            estimates[name] = Estimate(known[name], supplied=True, note="You supplied it.")
        elif name in reasons:
            estimates[name] = Estimate(note=reasons[name])
        else:
            estimates[name] = _estimate(curve, name, point, around)
    check = check_forecast(curve, used, fixed, within(progress, 0.5, 1))
    return Fit(curve, used, point, around, estimates, check)


def _last_price(curve: Curve) -> float:
    return 1.0 if curve.history.price is None else float(curve.history.price[-1])


def _entry(curve: Curve, name: str, value: float) -> tuple[int, float]:
    """A supplied value as an entry of a point."""
    if name not in ENTRIES:
        raise InputError(f"{quoted(name)} cannot be supplied. Use one of: {', '.join(ENTRIES)}.")
    if name != THRESHOLD:
        PARAMETERS[name].checked(value)
    elif not 0 < value < 1:
        raise InputError(f"The purchase threshold ({THRESHOLD}) must be above 0 and below 1.")
    if name == "reservation_utility":
        value = _last_price(curve) / (value + _last_price(curve))
    scales = {"ad_resistance": 1.0, "market_size": curve.scale}
    return ENTRIES[name], float(np.log(value / scales[name])) if name in scales else value


def values_at(curve: Curve, point: Floats) -> dict[str, float]:
    """A point as parameters. u and m mean something only if the history has prices."""
    start, resistance, weight, size, threshold, share = point.tolist()
    return {
        "initial_reputation": start,
        "ad_resistance": float(np.exp(resistance)),
        "wom_weight": weight,
        "market_size": curve.scale * float(np.exp(size)),
        THRESHOLD: threshold,
        "reservation_utility": _last_price(curve) * (1 / share - 1),
        "reputation_value": _last_price(curve) / share / threshold,
    }


def _estimate(curve: Curve, name: str, point: Floats, around: Spread) -> Estimate:
    value = values_at(curve, point)[name]
    ends = [values_at(curve, rival)[name] for rival in around.rivals]
    if name in ENTRIES:
        shift = np.zeros(len(point))
        shift[ENTRIES[name]] = around.reach * np.sqrt(around.covariance.diagonal()[ENTRIES[name]])
        ends += [values_at(curve, (point + s).clip(LEAST, MOST))[name] for s in (-shift, shift)]
    else:  # m = p / (price share × threshold), on a log scale
        pair = [entries.THRESHOLD, entries.PRICE_SHARE]
        slope = 1 / point[pair]
        variance = float(slope @ around.covariance[np.ix_(pair, pair)] @ slope)
        reach = around.reach * max(variance, 0) ** 0.5
        ends += [value * float(np.exp(sign * min(reach, 7))) for sign in (-1, 1)]
    low, high = min(ends), max(ends)
    if name == "reservation_utility":
        narrow = high - low < _last_price(curve) / 2
    elif name in (THRESHOLD, "initial_reputation", "wom_weight"):
        narrow = high - low < _WIDEST_SHARE
    else:
        narrow = high < _WIDEST_RATIO * low
    note = "" if narrow else "Very different values fit about as well."
    if name in ("ad_resistance", "market_size", THRESHOLD):
        entry = ENTRIES[name]
        if min(point[entry] - LEAST[entry], MOST[entry] - point[entry]) < 1e-3:
            note = "The best fit lies at the edge of the range searched."
    note = note if around.explains else "The model explains too little of this demand."
    return Estimate(value, low, high, identified=not note, note=note)
