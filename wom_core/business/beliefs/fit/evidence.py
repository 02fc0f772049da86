"""Does advertising move demand beyond the calendar? Does turning customers away?"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from wom_core.business.beliefs.calibration import FEWER_SERVED
from wom_core.business.beliefs.fit import diagnostics
from wom_core.business.beliefs.fit.demand_curve import FLAT, Curve
from wom_core.business.beliefs.fit.model_selection import Selection, varied
from wom_core.business.history.record import History

Verdict = Literal["found", "not found", "cannot tell"]

# A history that could miss an effect as large as this has not ruled anything out.
_LARGE = 0.4  # as a share of demand


@dataclass(frozen=True)
class Evidence:
    verdict: Verdict
    reason: str = ""  # why it cannot be told
    # Where it is not found, the most that it plausibly is, as a share of demand: for the largest
    # spend over the smallest, or in the next period for a fifth fewer served.
    at_most: float | None = None


def on_advertising(history: History, selection: Selection) -> Evidence:
    if history.ad_level is None:
        return Evidence("cannot tell", "This history has no ad spend.")
    if not varied(history, history.used).ads:
        return Evidence("cannot tell", "Advertising never varied in this history.")
    if selection.found.ads:
        return Evidence("found")
    level = Curve.of(history, history.used, True, True, FLAT).level
    slope = diagnostics.slope(selection.chosen, level / np.ptp(level[history.used]))
    if not selection.tested.ads and slope.value > 2 * slope.error:
        return Evidence(
            "cannot tell", "Spend followed demand, so cause and effect cannot be parted."
        )
    return _not_found(slope, "Spend varied too little against the noise in demand.")


def on_word_of_mouth(history: History, selection: Selection) -> Evidence:
    if not selection.tested.service:
        return Evidence("cannot tell", "The share served never varied in this history.")
    if selection.found.service:
        return Evidence("found")
    curve = Curve.of(history, history.used, True, True, FLAT)
    usual = curve.fill[curve.talked].mean()
    before = np.append(usual, np.where(curve.talked, curve.fill, usual)[:-1])
    slope = diagnostics.slope(selection.chosen, before / (FEWER_SERVED * usual))
    return _not_found(slope, "The share served varied too little against the noise in demand.")


def _not_found(slope: diagnostics.Slope, too_little: str) -> Evidence:
    if 2 * slope.error > _LARGE:
        return Evidence("cannot tell", too_little)
    if slope.most > 2 * _LARGE:
        return Evidence("cannot tell", "There is a hint of an effect, but too faint to be sure of.")
    return Evidence("not found", at_most=slope.most)
