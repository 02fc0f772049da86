"""Fit the model to a history. docs/fitting.md explains the method."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wom_core.business.fit import evidence
from wom_core.business.fit.calendar_terms import Term
from wom_core.business.fit.curve_fit import CurveFit, fit_curve
from wom_core.business.fit.estimates import ParameterEstimate, as_entries, estimate_all
from wom_core.business.fit.evidence import EffectSizes, Evidence
from wom_core.business.fit.forecast import Forecast
from wom_core.business.fit.forecast_check import (
    ForecastCheck,
    before_last_quarter,
    check_forecast,
    cycle_of,
)
from wom_core.business.fit.levers import LEVERS
from wom_core.business.fit.model_selection import Selection, select
from wom_core.business.fit.occasions import occasions
from wom_core.business.fit.outlook import CarryingOn, Outlook, carrying_on, outlook
from wom_core.business.fit.recurring import closures
from wom_core.business.fit.regression import Regression
from wom_core.business.history.record import History
from wom_core.errors import InputError
from wom_core.model.arrays import Flags, Floats
from wom_core.progress import Progress, silent

_LATEST = 3  # periods that are checked against the fit
_FAR, _FAR_SHARE = 4.0, 0.15  # usual errors, and a share of the forecast
_HORIZONS = {"hour": 48, "day": 28, "week": 52, "month": 12, "quarter": 8, "year": 5}


@dataclass(frozen=True, eq=False)
class Fit:
    history: History
    selection: Selection
    curve: CurveFit
    fitted: Forecast  # from the better of those two
    evidence: dict[str, Evidence]  # on "advertising", "word_of_mouth" and "price"
    estimates: dict[str, ParameterEstimate]
    check: ForecastCheck
    cycle: int  # periods since "last time round", or 0

    @property
    def chosen(self) -> Regression:
        return self.fitted.fit

    @cached_property
    def closed(self) -> Flags:
        """Of each period, past and coming: whether the firm is usually closed at that time."""
        return closures(self.history, occasions(self.history))

    @property
    def calendar(self) -> list[Term]:
        return [term for term in self.chosen.terms if term.kind not in LEVERS]

    @property
    def horizon(self) -> int:
        """A natural number of periods to look ahead."""
        if self.history.unit:
            return _HORIZONS[self.history.unit]
        return 4 * self.cycle if 1 < self.cycle < 12 else min(max(self.cycle, 12), 52)

    def outlook(self, count: int | None = None) -> Outlook:
        return outlook(self.fitted, self.closed, count or self.horizon)

    def carrying_on(self, periods: int) -> CarryingOn:
        return carrying_on(self.fitted, self.outlook(periods).demand)

    @property
    def effect_sizes(self) -> EffectSizes:
        levers = ("price", "advertising", "word_of_mouth")
        return EffectSizes(*(self.evidence[lever].size for lever in levers))

    @property
    def contributions(self) -> dict[str, Floats]:
        return self.fitted.contributions

    @property
    def reputation_today(self) -> float:
        fit = self.curve.chosen if any(self.curve.parts) else self.curve.widest
        return float(fit.curve.reputation(fit.point[None])[0][0, -1].clip(0, 1))

    @cached_property
    def warnings(self) -> dict[str, str]:
        """By the key of the caveat that each leaves on a business."""
        history, warnings = self.history, {}
        if self.selection.spend_follows:
            why = "it is close to a fixed amount for each request"
            why = "paid search costs more when more people look" if history.is_paid_search else why
            warnings["followed"] = (
                f"Ad spend may merely follow demand: {why}. "
                "It was left out of the fit, as it would seem to cause what it follows."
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
    selection = select(history, used)
    curve = fit_curve(history, selection, *held)
    fitted = _best_forecast(history, selection.chosen, curve.chosen)
    progress(0.6)
    # All is chosen again without the last quarter, so that the check is of the whole method.
    earlier, blind = before_last_quarter(used), {}
    if history.demand[earlier].any():
        then = select(history, earlier)
        rivals = [fit_curve(history, then, *held).chosen] if then.found or known else []
        blind["model"] = _best_forecast(history, then.chosen, *rivals)
        blind["calendar"] = Forecast(then.calendar, history)
    cycle = cycle_of(history, fitted.fit)
    check = check_forecast(history, earlier, blind, cycle)
    shown = evidence.weigh(history, selection)
    estimates = estimate_all(history, curve, known, shown, check.beats_baseline)
    progress(1)
    return Fit(history, selection, curve, fitted, shown, estimates, check, cycle)


def _best_forecast(history: History, *fits: Regression) -> Forecast:
    return min((Forecast(fit, history) for fit in dict.fromkeys(fits)), key=lambda each: each.score)
