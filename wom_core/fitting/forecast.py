"""Does the model forecast better than guessing? Checked on last periods that the fit never saw."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from wom_core.fitting.curve import Curve
from wom_core.model import Flags, Floats, Ints
from wom_core.progress import Progress

_CLEARLY = 0.85  # of a baseline's error
_CONFIDENCE = 0.9


@dataclass(frozen=True, eq=False)
class ForecastCheck:
    held_out: Ints
    predicted: Floats  # one period ahead, for each held-out period
    errors: dict[str, float]  # mean absolute: of "model", "mean" and "last_value"
    beats_baseline: bool


def check_forecast(
    curve: Curve, used: Flags, fixed: Mapping[int, float], progress: Progress
) -> ForecastCheck:
    """To beat a baseline, the model's error must be 15 % smaller and pass a paired t-test."""
    from scipy.special import stdtrit

    places = np.flatnonzero(used)
    count = max(4, len(places) // 4)
    held_out, earlier = places[-count:], used.copy()
    earlier[held_out] = False
    predicted = curve.predict(curve.optima(earlier, fixed, progress)[1][0].point)[held_out]

    demand = curve.history.demand[places]
    running_mean = demand.cumsum() / np.arange(1, len(demand) + 1)
    before = slice(-count - 1, -1)
    forecasts = {"model": predicted, "mean": running_mean[before], "last_value": demand[before]}
    misses = {name: np.abs(forecast - demand[-count:]) for name, forecast in forecasts.items()}

    def beats(baseline: Floats) -> bool:
        gain = baseline - misses["model"]
        by_chance = stdtrit(count - 1, _CONFIDENCE) * gain.std(ddof=1) / np.sqrt(count)
        return bool(misses["model"].mean() < _CLEARLY * baseline.mean() and gain.mean() > by_chance)

    errors = {name: float(miss.mean()) for name, miss in misses.items()}
    return ForecastCheck(
        held_out, predicted, errors, beats(misses["mean"]) and beats(misses["last_value"])
    )
