"""Fit the model to a history. docs/fitting.md explains the method."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wom_core.business.beliefs.calibration import Firm
from wom_core.business.beliefs.fit import evidence, outlook
from wom_core.business.beliefs.fit.estimates import Estimate, as_entries, estimate_all
from wom_core.business.beliefs.fit.evidence import Evidence
from wom_core.business.beliefs.fit.forecast import (
    ForecastCheck,
    OneAhead,
    before_last_quarter,
    check_forecast,
    cycle_of,
    one_ahead,
)
from wom_core.business.beliefs.fit.model_selection import Selection, select, varied
from wom_core.business.beliefs.fit.regression import Regression
from wom_core.business.history.record import History
from wom_core.errors import InputError
from wom_core.model.arrays import Floats
from wom_core.progress import Progress, silent, within

_LATEST = 3  # periods that are checked against the fit
_FAR, _FAR_SHARE = 4.0, 0.15  # usual errors, and a share of the forecast
_HORIZONS = {"hour": 48, "day": 28, "week": 52, "month": 12, "quarter": 8, "year": 5}


@dataclass(frozen=True, eq=False)
class Fit:
    history: History
    selection: Selection
    evidence: dict[str, Evidence]  # on "advertising" and "word_of_mouth"
    estimates: dict[str, Estimate]
    check: ForecastCheck
    cycle: int  # periods since "last time round", or 0

    @property
    def chosen(self) -> Regression:
        return self.selection.chosen

    @cached_property
    def fitted(self) -> OneAhead:
        return one_ahead(self.chosen, self.history)

    @property
    def horizon(self) -> int:
        """A natural number of periods to look ahead."""
        if self.history.unit:
            return _HORIZONS[self.history.unit]
        return 4 * self.cycle if 1 < self.cycle < 12 else min(max(self.cycle, 12), 52)

    def outlook(self, count: int | None = None) -> outlook.Outlook:
        return outlook.outlook(self.chosen, self.fitted, count or self.horizon)

    def band(self, forecasts: Floats) -> tuple[Floats, Floats]:
        """The 90 % interval round forecasts of one period ahead."""
        return outlook.band(self.chosen, self.fitted, forecasts, 1.0)

    @cached_property
    def contributions(self) -> dict[str, Floats]:
        price = self.estimates["reservation_utility"].identified
        return outlook.contributions(self.chosen, self.fitted.tracked, *self.selection.parts, price)

    @cached_property
    def effects(self) -> dict[str, float]:
        """As `Firm.effects`, from the smallest ad level to the largest; none without a curve."""
        if not any(self.selection.parts):
            return {}
        curve = self.chosen.curve
        levels, (level, fill) = curve.level[self.history.used], outlook.usual(curve)
        return Firm(self.chosen.point, 1.0, levels.min(), level, levels.max(), fill).effects

    @property
    def reputation_today(self) -> float:
        fit = self.chosen if any(self.selection.parts) else self.selection.widest
        return float(fit.curve.reputation(fit.point[None])[0][0, -1].clip(0, 1))

    @cached_property
    def warnings(self) -> dict[str, str]:
        """By the key of the caveat that each leaves on a business."""
        history, warnings = self.history, {}
        if varied(history, history.used).ads and not self.selection.tested.ads:
            warnings["followed"] = (
                "Ad spend may merely follow demand: it is close to a fixed amount for each "
                "request. It was left out of the fit, as it would seem to cause what it follows."
            )
        latest = np.flatnonzero(history.used)[-_LATEST:]
        seen, forecast = history.demand[latest], self.fitted.demand[latest]
        steadied = self.chosen.sample.steadied
        misses = np.abs(steadied(seen) - steadied(forecast))
        if (far := misses > max(_FAR * self.chosen.usual_error, _FAR_SHARE)).any():
            at = int(np.flatnonzero(far)[-1])
            warnings["latest"] = (
                f"The latest periods are far from the fit: in {history.labels[latest[at]]} demand "
                f"was {seen[at]:,.6g}, where it expected {forecast[at]:,.0f}. Check that figure. "
                "If it is right, something has changed that the forecast does not know."
            )
        return warnings


def fit(
    history: History, supplied: Mapping[str, float] | None = None, progress: Progress = silent
) -> Fit:
    """`supplied` values, by the names in `estimates.SUPPLIABLE`, are held as they are."""
    known, used = dict(supplied or {}), history.used
    if not history.demand[used].any():
        raise InputError("There is no demand in the periods that are left. Leave fewer out.")
    held = as_entries(history, known), known.get("market_size")
    selection = select(history, used, *held, within(progress, 0, 0.55))
    # All is chosen again without the last quarter, so that the check is of the whole method.
    earlier = before_last_quarter(used)
    blind = None
    if history.demand[earlier].any():
        blind = select(history, earlier, *held, within(progress, 0.55, 1))
    cycle = cycle_of(history, selection.chosen)
    check = check_forecast(history, earlier, blind, cycle)
    shown = {
        "advertising": evidence.on_advertising(history, selection),
        "word_of_mouth": evidence.on_word_of_mouth(history, selection),
    }
    estimates = estimate_all(history, selection, known, shown, check.beats_baseline)
    return Fit(history, selection, shown, estimates, check, cycle)
