"""How unsure a business is, from its fit and from what was only judged."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from wom_core import limits
from wom_core.analysis.effects import EFFECTS, Anchor
from wom_core.analysis.uncertainty import JUDGED_ERROR, Uncertainty
from wom_core.business.beliefs.fit import calendar_terms
from wom_core.business.beliefs.fit import demand_curve as entries
from wom_core.business.beliefs.fit.estimates import THRESHOLD, parameters, propagated
from wom_core.business.beliefs.fit.fit import Fit
from wom_core.business.beliefs.fit.level_drift import DRIFTS
from wom_core.business.beliefs.fit.regression import Regression
from wom_core.business.beliefs.questions import Answer
from wom_core.business.record import Origins
from wom_core.model.arrays import Floats

# For a supplied input. α is an exponent, so its fifth halves or doubles an ad's effect.
_UNMEASURED = {"ad_resistance": 0.2, "wom_weight": 0.5}
_NAMES = ("initial_reputation", "ad_resistance", "wom_weight", "market_size", "reputation_value")
_SIZE = _NAMES.index("market_size")
_UNIFORM = 3**0.5  # the half-width of a uniform error with a standard deviation of 1


def uncertainty_of(found: Fit, origins: Origins, reshaped: bool) -> Uncertainty:
    """Uniform errors with the estimates' variances, and the fit's noise.

    They keep their correlations, unless judgements have `reshaped` the parameters.
    """
    fit, drift = found.curve.chosen, DRIFTS[found.curve.chosen.drift]
    # A level that wanders slowly is off for the whole plan; one that wanders fast is noise.
    slow = float(np.mean(drift.persistence ** np.arange(found.horizon)))
    moved = drift.spread * (1 - np.mean(drift.persistence ** (2 * np.arange(found.horizon))))
    lasting = fit.noise**2 * (moved + drift.gain) * slow
    noise = fit.noise * (1 - drift.gain + (moved + drift.gain) * (1 - slow)) ** 0.5
    noise = round(min(float(noise), limits.MAX_ERROR), 3)

    covariance = np.zeros((len(_NAMES),) * 2)
    if any(found.curve.parts):
        covariance = _of_logarithms(fit, reshaped)
    coming = len(fit.curve.level) + np.arange(found.horizon)
    terms, own = (
        calendar_terms.design(fit.terms, coming)[:, 1:].mean(axis=0),
        slice(fit.split + 1, None),
    )
    covariance[_SIZE, _SIZE] += lasting + terms @ fit.covariance[own, own] @ terms
    covariance[_SIZE, _SIZE] += fit.noise**2 / len(fit.design)
    deviations = np.sqrt(covariance.diagonal().clip(1e-30))
    widths = np.minimum(_UNIFORM * deviations, limits.MAX_ERROR).round(4)
    errors = dict(zip(_NAMES, widths.tolist(), strict=True))
    for name in origins.measured & set(_UNMEASURED):  # never surer than the interval that is shown
        value, low, high = (vars(found.estimates[name])[end] for end in ("value", "low", "high"))
        errors[name] = max(errors[name], round(min((high - low) / 2 / value, limits.MAX_ERROR), 4))
    if reshaped:
        judged = _UNMEASURED.keys() - origins.measured  # their effects get errors instead
        return Uncertainty.of({n: e for n, e in errors.items() if e and n not in judged}, noise)
    errors |= {n: error for n, error in _UNMEASURED.items() if found.estimates[n].supplied}
    ties = (covariance / np.outer(deviations, deviations))[np.tril_indices(len(_NAMES), -1)]
    return Uncertainty(tuple(errors.items()), noise, tuple(ties.clip(-1, 1).round(3).tolist()))


def with_judgements(
    uncertainty: Uncertainty, answers: Mapping[str, Answer], today: Anchor
) -> Uncertainty:
    """With a wide error on each effect that was judged, and on each cost that was assumed."""
    wide = [name for name in EFFECTS if name in answers]
    wide += [
        name
        for name in ("serving_cost", "capacity_cost")
        if answers[name].origin == "assumed" and answers[name].value
    ]
    errors = dict(uncertainty.errors) | dict.fromkeys(wide, JUDGED_ERROR)
    return replace(uncertainty, around=today).with_errors(errors)


def _of_logarithms(fit: Regression, reshaped: bool) -> Floats:
    """The covariance of log `_NAMES`, given the satisfaction, which mostly rescales reputation.

    The threshold is held too where it is loose or has been moved: it trades off against the
    market size along a curve, which correlations cannot follow.
    """

    def logarithms(near: Regression) -> list[float]:
        values = parameters(near, 1.0)
        values["initial_reputation"] = near.curve.reputation(near.point[None])[0][0, -1]
        values["reputation_value"] = 1 / values[THRESHOLD]
        return [float(np.log(max(values[name], 1e-9))) for name in _NAMES]

    slopes, count = propagated(fit, logarithms), fit.split + 1
    precision = np.linalg.pinv(fit.covariance[:count, :count], hermitian=True)

    def given(*held: int) -> Floats:
        rest = [i for i in range(count) if i == fit.split or fit.curve.free[i] not in held]
        within = np.linalg.pinv(precision[np.ix_(rest, rest)], hermitian=True)
        return slopes[:, rest] @ within @ slopes[:, rest].T

    covariance = given(entries.SATISFACTION)
    if reshaped or covariance[_SIZE, _SIZE] > 0.15**2:
        return given(entries.SATISFACTION, entries.THRESHOLD)
    return covariance
