"""Exponential smoothing of a regression's errors, so that forecasts start from where demand is.

An error e_t is foreseen as a level l that lasts, one f that fades, and its slot c of a short cycle.
With the surprise u = e_t - l - f - c, in the error-correction form of Hyndman and others (2008):

    l ← l + α s u          f ← φ (f + α (1 - s) u)          c ← c + γ u

u is clipped first, as in Gelper, Fried and Croux (2010). No one set of rates is chosen. Each has a
weight ∝ L^(-κ n), where L is its Huber loss over n periods, and κ is a little under the ½ of a
normal likelihood. This forecasts better than the filter of `level_drift.py`, whose job is to make a
regression's errors independent, and which has no trend and no changing cycle.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from wom_core.model.arrays import Flags, Floats, Ints

_GAINS = (0.04, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0)  # α
# s and φ. An s over 1 makes a damped trend.
_SPLITS = ((1.0, 0.0), (1.8, 0.9), *product((0.0, 0.2, 0.5), (0.4, 0.75, 0.93)))
_SLOT_GAINS = (0.0, 0.04, 0.1, 0.2)  # γ
_CLIP = 2.5  # usual errors, beyond which one error alone is not believed
_ADAPTING = 0.05  # the weight of each period in the usual error
_HALF_LIFE = 400  # periods, of a rate's record
_UNSEEN = 6.0  # over the number of periods: a gain that the regression could have hidden
_TEMPER = 0.45  # κ, since none of the rates is the truth
_MEAN_TO_SD = 1.25  # a normal's standard deviation over its mean absolute deviation


class Smoothed(NamedTuple):
    """`expected` and `level` cover the history, and then the periods after it."""

    expected: Floats  # each error, as it could be foreseen
    level: Floats  # the same without the slots
    carried: Floats  # the share of a surprise that is carried 1, 2, … periods on


def smooth(errors: Floats, slots: Ints, judged: Flags, usual: float) -> Smoothed:
    """`errors` are NaN in a gap. `slots` run on beyond them, and are all 0 if there is no cycle.

    The rates are weighed by the `judged` periods alone.
    """
    cycle, count = len(np.unique(slots)), len(errors)
    levels = [(0.0, 1.0, 0.0), *((gain, *split) for gain in _GAINS for split in _SPLITS)]
    rates = [(*level, gain) for level in levels for gain in _SLOT_GAINS[: None if cycle > 1 else 1]]
    gain, share, persistence, by_slot = np.array(rates).T
    lasts, fades = gain * share, gain * (1 - share)

    lasting, fading, last = np.zeros((3, len(rates)))
    pattern, scale = np.zeros((slots.max() + 1, len(rates))), np.full(len(rates), usual)
    level, expected = np.zeros((2, len(slots), len(rates)))
    seen = 0
    for period, (error, slot) in enumerate(zip(errors.tolist(), slots.tolist(), strict=False)):
        level[period] = lasting + fading
        expected[period] = level[period] + pattern[slot]
        if error == error:
            seen += 1
            surprise, limit = error - expected[period], _CLIP * scale
            # A second surprise on the same side is believed as far as the first went.
            believed = np.maximum(surprise, np.minimum(-limit, last))
            believed = np.minimum(believed, np.maximum(limit, last))
            scale = scale + _ADAPTING * (_MEAN_TO_SD * np.abs(believed) - scale + usual / 20)
            lasting = lasting + np.maximum(lasts, (1 - gain) / (seen + 1)) * believed
            fading = fading + fades * believed
            pattern[slot] += by_slot * believed
            last = surprise
        fading = fading * persistence
    steps = np.arange(1, len(slots) - count + 1)[:, None]
    level[count:] = lasting + fading * persistence ** (steps - 1)
    expected[count:] = level[count:] + pattern[slots[count:]]

    misses = np.abs(errors[judged, None] - expected[:count][judged])
    bent = np.minimum(misses, 2 * misses.mean(axis=0).min())  # Huber's loss
    recency = 0.5 ** (np.arange(len(misses))[::-1] / _HALF_LIFE)
    scores = _TEMPER * recency.sum() * np.log(recency @ (bent * (2 * misses - bent)) + 1e-12)
    scores += np.log(np.where(gain > 0, len(_SPLITS), 1))  # no drift is as likely as any one gain
    weights = np.exp(scores.min() - scores)
    weights /= weights.sum()
    carried = lasts + fades * persistence ** (steps - 1) + by_slot * (steps % cycle == 0)
    unseen = min(_UNSEEN / len(misses), 0.15)
    return Smoothed(
        expected @ weights, level @ weights, np.hypot(np.sqrt(carried**2 @ weights), unseen)
    )
