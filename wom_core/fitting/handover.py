"""From a fit to a scenario that starts today, and to the stress test's uncertainty."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from wom_core import limits
from wom_core.fitting.fit import THRESHOLD, Fit, silent_on, values_at
from wom_core.history import History
from wom_core.model import Floats
from wom_core.risk.uncertainty import Uncertainty
from wom_core.scenario import Scenario

SUPPLIED_ERROR = 0.2  # how far off a value that the user supplied is taken to be


def suggestions(history: History) -> dict[str, float | None]:
    """What the history says about the inputs that are not fitted; None where it says nothing."""
    full = history.served[history.served < history.demand]
    low = high = None
    if history.ad_level is not None and "ad_resistance" not in silent_on(history):
        low, high = (
            float(f"{end:.3g}") for end in (history.ad_level.min(), history.ad_level.max())
        )
    return {
        "price": None if history.price is None else float(history.price[-1]),
        "capacity_cost": None,
        "ad_cost": history.full_spend,
        "ad_low": low,
        "ad_high": high,
        "capacity": float(full[-1]) if len(full) and full[-1] > 0 else None,
    }


def as_scenario(found: Fit, answers: Mapping[str, Any]) -> Scenario:
    """`answers` has the fields of `suggestions`, the periods, and u if the price never varied."""
    values = _fitted(found, found.point, answers)
    return Scenario(**{**answers, **{name: float(f"{v:.5g}") for name, v in values.items()}})


def _fitted(found: Fit, point: Floats, answers: Mapping[str, Any]) -> dict[str, float]:
    history, values = found.curve.history, values_at(found.curve, point)
    threshold = values.pop(THRESHOLD)
    values["initial_reputation"] = found.curve.today(point)
    if "reservation_utility" in silent_on(history):
        price = answers["price"] if history.price is None else history.price[-1]
        del values["reservation_utility"]
        values["reputation_value"] = (answers["reservation_utility"] + price) / threshold
    return values


def as_uncertainty(found: Fit, answers: Mapping[str, Any]) -> Uncertainty:
    """Uniform errors with the estimates' variances and correlations, and the fit's noise."""
    centre = _fitted(found, found.point, answers)
    names, values = list(centre), np.array(list(centre.values()))
    nudged = [
        _fitted(found, found.point + step, answers) for step in -1e-6 * np.eye(len(found.point))
    ]
    slopes = (values - np.array([list(row.values()) for row in nudged])).T / 1e-6
    covariance = slopes @ found.spread.covariance @ slopes.T
    deviations = np.sqrt(covariance.diagonal().clip(1e-30))
    errors = np.minimum(np.sqrt(3) * deviations / np.maximum(values, 1e-12), limits.MAX_ERROR)
    guessed = [found.estimates[name].supplied and name != "initial_reputation" for name in names]
    correlations = covariance / np.outer(deviations, deviations)
    return Uncertainty(
        tuple(zip(names, np.where(guessed, SUPPLIED_ERROR, errors).round(4).tolist(), strict=True)),
        round(min(found.noise, limits.MAX_ERROR), 3),
        tuple(correlations[np.tril_indices(len(names), -1)].clip(-1, 1).round(3).tolist()),
    )
