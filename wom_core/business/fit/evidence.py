"""Does advertising move demand beyond the calendar? Does turning customers away? Does price?"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from wom_core.business.fit.levers import LEVERS, Lever, usual_level
from wom_core.business.fit.model_selection import Selection
from wom_core.business.history.record import History

Verdict = Literal["found", "not found", "cannot tell"]

_NAMES: dict[Lever, str] = {
    "advertising": "Advertising",
    "word_of_mouth": "The share served",
    "price": "The price",
}
# A history that could miss an effect as large as this has not ruled anything out.
_LARGE: dict[Lever, float] = {"advertising": 0.3, "word_of_mouth": 2.0, "price": 1.5}
_HINT = 5.0  # in -2 log-likelihood
_BENDING = 1.5  # by how many per cent an elasticity may differ at a price 1 % from those seen


@dataclass(frozen=True)
class Evidence:
    verdict: Verdict
    reason: str = ""  # why it cannot be told
    size: tuple[float, float] | None = None  # as in `EffectSizes`

    @property
    def at_most(self) -> float | None:
        """Where no effect is found, the upper end of its 90 % interval."""
        if self.verdict != "not found" or self.size is None:
            return None
        return max(self.size[0], 0) + 1.645 * self.size[1]


class EffectSizes(NamedTuple):
    """For a belief: each an estimate and its standard error, whatever the verdict or its sign.

    It is None where the history holds no information: the lever is missing, never varied, or
    followed demand.
    """

    price: tuple[float, float] | None  # minus d log demand / d log price, at the last price
    # The lasting change in log demand from doubling the usual recent spend; None if that is 0.
    advertising: tuple[float, float] | None
    turning_away: tuple[float, float] | None  # the lasting d log demand / d log share served


def weigh(history: History, selection: Selection) -> dict[str, Evidence]:
    return {lever: _on(lever, history, selection) for lever in LEVERS}


def _on(lever: Lever, history: History, selection: Selection) -> Evidence:
    if lever == "advertising" and history.ad_level is None:
        return Evidence("cannot tell", "This history has no ad spend.")
    if lever == "price" and history.price is None:
        return Evidence("cannot tell", "This history has no prices.")
    if lever == "advertising" and selection.spend_follows:
        return Evidence(
            "cannot tell", "Spend followed demand, so cause and effect cannot be parted."
        )
    if (effect := selection.effects.get(lever)) is None:
        return Evidence("cannot tell", f"{_NAMES[lever]} never varied in this history.")
    if lever == "price" and effect.size < -3 * effect.error:
        return Evidence(
            "cannot tell", "Prices were higher in busy times, so cause and effect cannot be parted."
        )
    size = _today(lever, history, effect.size, effect.error)
    if effect.found:
        return Evidence("found", size=size)
    if effect.rests_on:
        when = " to ".join(dict.fromkeys(history.labels[end] for end in effect.rests_on))
        reason = f"It shows in one stretch only ({when}), when something else may have happened."
    elif 2 * effect.error > _LARGE[lever]:
        reason = f"{_NAMES[lever]} varied too little against the noise in demand."
    elif effect.gain > _HINT:
        reason = "There is a hint of an effect, but too faint to be sure of."
    else:
        return Evidence("not found", size=size)
    return Evidence("cannot tell", reason, size)


def _today(lever: Lever, history: History, size: float, error: float) -> tuple[float, float] | None:
    """The effect from where the lever stands now."""
    prices = history.price
    if lever == "advertising" and not usual_level(history, history.used):
        return None
    if lever == "price" and prices is not None:
        away = np.log(prices[-1] / prices[history.used]).mean()
        error = np.hypot(error, _BENDING * away * size)
    return size, float(error)
