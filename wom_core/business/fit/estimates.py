"""A fit as the model's parameters, with intervals, and which of them the history identifies.

An interval is by the delta method: the value ± t √(d' C d), where C is the regression's covariance
and d the parameter's gradient. It is taken in logs for a parameter that has no upper end.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from wom_core.business.fit import demand_curve as entries
from wom_core.business.fit.curve_fit import CurveFit
from wom_core.business.fit.demand_curve import MOST_ALPHA
from wom_core.business.fit.evidence import Evidence
from wom_core.business.fit.levers import spend_follows_demand, varied
from wom_core.business.fit.regression import Regression
from wom_core.business.history.record import History
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Floats
from wom_core.model.parameters import PARAMETERS

THRESHOLD = "purchase_threshold"
# What can be estimated, or supplied by the user, and its entry in a point of the curve.
ENTRIES = {
    "initial_reputation": entries.START,
    "ad_resistance": entries.RESISTANCE,
    "wom_weight": entries.WEIGHT,
    "satisfaction": entries.SATISFACTION,
    THRESHOLD: entries.THRESHOLD,
    "reservation_utility": entries.PRICE_SHARE,
}
SUPPLIABLE = (*ENTRIES, "market_size")
_SHARES = ("initial_reputation", "wom_weight", "satisfaction", THRESHOLD)
_LEVEL = 0.9
_WIDEST_SHARE, _WIDEST_RATIO = 0.3, 2.0  # of an interval that still says something


@dataclass(frozen=True)
class ParameterEstimate:
    """A value with its 90 % interval. There is none where the history is silent."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
    identified: bool = False
    supplied: bool = False
    note: str = ""  # why it is not identified


def last_price(history: History) -> float:
    return 1.0 if history.price is None else float(history.price[-1])


def as_entries(history: History, supplied: Mapping[str, float]) -> dict[int, float]:
    """Check supplied values, and give those that are entries of a point."""
    for name, value in supplied.items():
        if name not in SUPPLIABLE:
            raise InputError(
                f"{quoted(name)} cannot be supplied. Use one of: {', '.join(SUPPLIABLE)}."
            )
        if name != THRESHOLD:
            PARAMETERS[name].checked(value)
        elif not 0 < value < 1:
            raise InputError(f"The purchase threshold ({THRESHOLD}) must be above 0 and below 1.")
    fixed = {ENTRIES[name]: value for name, value in supplied.items() if name in ENTRIES}
    if "reservation_utility" in supplied:
        price = last_price(history)
        fixed[entries.PRICE_SHARE] = price / (supplied["reservation_utility"] + price)
    return fixed


def parameters(fit: Regression, price: float) -> dict[str, float]:
    """The market size is today's, in a period that is neither busy nor quiet."""
    start, resistance, weight, satisfaction, threshold, share = fit.point.tolist()
    size = fit.sizes(fit.curve.shares(fit.point[None])).item()
    return {
        "initial_reputation": start,
        "ad_resistance": resistance,
        "wom_weight": weight,
        "satisfaction": satisfaction,
        "market_size": size * float(np.exp(fit.values[fit.split].clip(-50, 50))),
        THRESHOLD: threshold,
        "reservation_utility": price * (1 / share - 1),
        "reputation_value": price / share / threshold,
    }


def propagated(fit: Regression, function: Callable[[Regression], list[float]]) -> Floats:
    """The slopes of a function of the fit along the curve's coordinates and the constant."""
    centre = np.array(function(fit))
    steps = 1e-5 * np.eye(fit.split + 1, len(fit.values))
    nudged = np.array([function(replace(fit, values=fit.values + step)) for step in steps])
    return (nudged - centre).T / 1e-5


def estimate_all(
    history: History,
    curve: CurveFit,
    supplied: Mapping[str, float],
    evidence: Mapping[str, Evidence],
    forecasts: bool,
) -> dict[str, ParameterEstimate]:
    """From the chosen fit; from the widest for a part that the chosen one leaves out."""
    price, silent = last_price(history), _silent_on(history)
    has_curve = any(curve.parts)
    chosen = _intervals(curve.chosen if has_curve else curve.widest, curve, price)
    widest = _intervals(curve.widest, curve, price)
    estimates = {}
    for name in chosen:
        needs = _NEEDS.get(name, ("advertising", "word_of_mouth"))
        found = any(evidence[effect].verdict == "found" for effect in needs)
        value, low, high = (chosen if found else widest)[name]
        # What the chosen fit holds fixed, such as a satisfaction of 1, is not known for sure.
        low, high = min(low, widest[name][1]), max(high, widest[name][2])
        if name in supplied:
            estimates[name] = ParameterEstimate(
                supplied[name], supplied=True, note="You supplied it."
            )
        elif name in silent:
            estimates[name] = ParameterEstimate(note=silent[name])
        else:
            note = _doubt(name, (value, low, high), price) if found else _NO_EVIDENCE[needs]
            note = note or ("" if forecasts else "The fit failed its forecast check.")
            estimates[name] = ParameterEstimate(value, low, high, identified=not note, note=note)
    return estimates


_NEEDS: dict[str, tuple[str, ...]] = {
    "ad_resistance": ("advertising",),
    "satisfaction": ("advertising",),
    "wom_weight": ("word_of_mouth",),
}
_NO_EVIDENCE = {
    ("advertising",): "No effect of advertising was found.",
    ("word_of_mouth",): "No effect of turning customers away was found.",
    ("advertising", "word_of_mouth"): "Neither advertising nor word of mouth was found.",
}


def _silent_on(history: History) -> dict[str, str]:
    """What a history cannot identify however long it is, and why."""
    reasons, levers = dict[str, str](), varied(history, history.used)
    if "advertising" not in levers or spend_follows_demand(history, history.used):
        reason = "Spend followed demand" if "advertising" in levers else "Advertising never varied"
        reasons |= dict.fromkeys(("ad_resistance", "satisfaction"), f"{reason} in this history.")
    if "word_of_mouth" not in levers:
        reasons["wom_weight"] = "The share served never varied in this history."
    if "price" not in levers:
        reason = "The price never varied, so u and m cannot be told apart."
        reasons |= {"reservation_utility": reason, "reputation_value": reason}
    return reasons


def _intervals(
    fit: Regression, curve: CurveFit, price: float
) -> dict[str, tuple[float, float, float]]:
    """Value, low and high. They stretch to any other start that fitted about as well."""
    from scipy.special import stdtrit

    values, reach = parameters(fit, price), float(stdtrit(fit.freedom, (1 + _LEVEL) / 2))
    slopes = propagated(fit, lambda near: list(parameters(near, price).values()))
    covariance = fit.covariance[: fit.split + 1, : fit.split + 1]
    reaches = reach * np.sqrt(((slopes @ covariance) * slopes).sum(axis=1).clip(0))
    best, *others = curve.starts
    rivals = [parameters(r, price) for r in others if r.misfit <= best.misfit + reach**2]
    first = parameters(best, price)
    found = {}
    for (name, value), half in zip(values.items(), reaches.tolist(), strict=True):
        if name in _SHARES or name == "reservation_utility":
            ends = [value - half, value + half]
        else:
            ends = [value * float(np.exp(sign * min(half / value, 7))) for sign in (-1, 1)]
        ends += [value + rival[name] - first[name] for rival in rivals]
        found[name] = value, max(min(ends), 0), min(max(ends), 1 if name in _SHARES else np.inf)
    return found


def _doubt(name: str, interval: tuple[float, float, float], price: float) -> str:
    value, low, high = interval
    if name == "ad_resistance" and value > 0.8 * MOST_ALPHA:
        return "The best fit lies at the edge of the range searched."
    if name == "reservation_utility":
        narrow = high - low < price / 2
    else:
        narrow = high - low < _WIDEST_SHARE if name in _SHARES else high < _WIDEST_RATIO * low
    return "" if narrow else "Very different values fit about as well."
