"""The yardstick for forecasts: statsmodels' exponential smoothing, with its form chosen by AICc."""

import warnings
from collections.abc import Iterable
from statistics import median

import numpy as np
import pandas as pd
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

from benchmarks.measure import report, timed
from wom_core.business.beliefs.fit.fit import fit
from wom_core.business.history.record import History
from wom_core.model.arrays import Floats


def forecast_error(demand: Floats, cycle: int) -> float:
    """Mean absolute, one period ahead, on the last quarter, with parameters from the rest.

    Errors are multiplicative. A damped trend and a season of this length are each tried or not.
    """
    series, count = pd.Series(demand), len(demand) // 4
    forms = [
        {"error": "mul", **trend, **season}
        for trend in ({}, {"trend": "add", "damped_trend": True})
        for season in ({}, {"seasonal": "mul", "seasonal_periods": cycle})[: 1 + bool(cycle)]
    ]
    with warnings.catch_warnings(action="ignore"):  # about convergence
        fits = [ETSModel(series[:-count], **form).fit(disp=False) for form in forms]
        best = int(np.argmin([each.aicc for each in fits]))
        forecasts = ETSModel(series, **forms[best]).smooth(fits[best].params).fittedvalues
    return float((series - forecasts)[-count:].abs().mean())


def report_time(what: str, histories: Iterable[History], cycle: int) -> None:
    """Our fit's median time over that of choosing an ETS model, taken in turns."""
    pairs = [
        (
            timed(fit, history)[0],
            timed(forecast_error, history.demand[history.known].clip(1), cycle)[0],
        )
        for history in histories
    ]
    ours, theirs = map(median, zip(*pairs, strict=True))
    report(what, ours / theirs, "x", most=5, note=f"{ours:.2f} s against {theirs:.2f} s")
