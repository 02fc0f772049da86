"""The yardstick for forecasts: statsmodels' exponential smoothing, with its form chosen by AICc."""

import warnings

import numpy as np
import pandas as pd
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

from wom_core.model import Floats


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
