"""The yardstick for forecasts: statsmodels' exponential smoothing, with its form chosen by AICc."""

import warnings
from collections.abc import Iterable
from statistics import median
from typing import Any

import pandas as pd
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

from benchmarks.measure import report, timed
from wom_core.business.fit.fit import fit
from wom_core.business.history.record import History
from wom_core.model.arrays import Floats


def _chosen(demand: Floats, cycle: int) -> tuple[dict[str, Any], Any]:
    """Errors are multiplicative, or additive if there are zeros. A damped trend and a season of
    this length are each tried or not."""
    kind = "mul" if demand.min() > 0 else "add"
    seasons = [{}, {"seasonal": kind, "seasonal_periods": cycle}]
    forms = [
        {"error": kind, **trend, **season}
        for trend in ({}, {"trend": "add", "damped_trend": True})
        for season in seasons[: 1 + (1 < cycle <= len(demand) / 2)]
    ]
    with warnings.catch_warnings(action="ignore"):  # about convergence
        fits = [(form, ETSModel(pd.Series(demand), **form).fit(disp=False)) for form in forms]
    return min(fits, key=lambda pair: pair[1].aicc)


def one_ahead(demand: Floats, cycle: int, first: int) -> Floats:
    """For the periods from `first` on, with parameters from those before."""
    form, fitted = _chosen(demand[:first], cycle)
    return ETSModel(pd.Series(demand), **form).smooth(fitted.params).fittedvalues.to_numpy()[first:]


def forecast(demand: Floats, cycle: int, count: int) -> Floats:
    return _chosen(demand, cycle)[1].forecast(count).to_numpy()


def filled(history: History, cycle: int) -> Floats:
    """ETS takes no gaps, so each has the demand of the last time round."""
    demand = pd.Series(history.demand)
    return demand.groupby(demand.index % max(cycle, 1)).ffill().ffill().bfill().to_numpy()


def report_time(what: str, histories: Iterable[History], cycle: int) -> None:
    """Our fit's median time over that of choosing an ETS model, taken in turns."""
    pairs = [
        (timed(fit, history)[0], timed(forecast, filled(history, cycle), cycle, 1)[0])
        for history in histories
    ]
    ours, theirs = map(median, zip(*pairs, strict=True))
    report(what, ours / theirs, "x", most=5, note=f"{ours:.2f} s against {theirs:.2f} s")
