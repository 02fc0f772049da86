"""Whether forecasts beat guessing, on last periods that the fit never saw."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from wom_core.business import timeline
from wom_core.business.fit.forecast import Forecast
from wom_core.business.fit.regression import Regression
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Floats, Ints

_CLEARLY = 0.85  # of a baseline's error
_CONFIDENCE = 0.9


@dataclass(frozen=True, eq=False)
class ForecastCheck:
    held_out: Ints
    predicted: Floats  # one period ahead, for each held-out period
    inside: float  # the share of those periods that were inside its 90 % interval
    # Mean absolute: of "model", "calendar", "mean", "last_value" and "seasonal", which may be None.
    errors: dict[str, float | None]
    beaten: dict[str, bool]  # by baseline

    @property
    def beats_baseline(self) -> bool:
        return all(self.beaten.values())


def before_last_quarter(used: Flags) -> Flags:
    places, earlier = np.flatnonzero(used), used.copy()
    earlier[places[-max(4, len(places) // 4) :]] = False
    return earlier


def check_forecast(
    history: History, earlier: Flags, blind: Mapping[str, Forecast], cycle: int
) -> ForecastCheck:
    """The `blind` "model" and "calendar" saw the `earlier` periods only, if those had demand.

    To beat the mean or the last value, the error must be 15 % smaller and pass a paired t-test.
    The same period last time round need only be bettered: even the true calendar gains little more.
    """
    from scipy.special import stdtrit

    held_out, demand = np.flatnonzero(history.used & ~earlier), history.demand[history.used]
    count, before = len(held_out), slice(-len(held_out) - 1, -1)
    forecasts = {
        name: blind[name].demand[held_out] if blind else np.zeros(count)
        for name in ("model", "calendar")
    } | {
        "mean": (demand.cumsum() / np.arange(1, len(demand) + 1))[before],
        "last_value": demand[before],
    }
    if 1 < cycle <= held_out[0]:
        known = np.flatnonzero(history.used)
        forecasts["seasonal"] = np.interp(held_out - cycle, known, demand)
    misses = {name: np.abs(forecast - demand[-count:]) for name, forecast in forecasts.items()}

    def beats(baseline: Floats) -> bool:
        gain = baseline - misses["model"]
        by_chance = stdtrit(count - 1, _CONFIDENCE) * gain.std(ddof=1) / np.sqrt(count)
        return bool(misses["model"].mean() < _CLEARLY * baseline.mean() and gain.mean() > by_chance)

    errors = {"seasonal": None} | {name: float(miss.mean()) for name, miss in misses.items()}
    beaten = {name: beats(misses[name]) for name in ("mean", "last_value")}
    if "seasonal" in misses:
        beaten["seasonal"] = bool(misses["model"].mean() < misses["seasonal"].mean())
    seen, model = demand[-count:], blind.get("model")
    inside = (model.low[held_out] <= seen) & (seen <= model.high[held_out]) if model else seen == 0
    return ForecastCheck(held_out, forecasts["model"], float(inside.mean()), errors, beaten)


def cycle_of(history: History, fit: Regression) -> int:
    """How many periods ago "last time round" was; 0 if there is no such thing."""
    lengths = {term.kind: term.length for term in fit.terms if term.length}
    if history.starts is not None and history.unit in ("hour", "day"):
        days = 1 if history.unit == "hour" and "weekday" not in lengths else 7
        return int((history.starts > history.starts[-1] - np.timedelta64(days, "D")).sum())
    if lengths:
        return min(lengths.values())
    return 7 if history.unit == "day" else int(timeline.IN_A_YEAR[history.unit or "year"])
