"""Fitted against observed demand."""

from html import escape

import numpy as np

from wom_core.fitting.fit import Fit
from wom_ui.charts.base import FOURTH, GREY, THIRD, Chart, Panel


def demand(found: Fit) -> Chart:
    history, check, used = found.curve.history, found.check, found.used
    chart = Chart(
        "Observed and fitted demand in each period, and the forecast of the last periods.",
        "Period, counted from the oldest row",
        Panel("Demand (customers)", 280),
    )
    x = np.arange(1, len(used) + 1)
    labels = np.array([escape(label, quote=False) for label in history.labels])
    size = 7 if len(x) < 200 else 3
    for shown, style in (
        (used, GREY.called("Observed")),
        (~used, GREY._replace(name="Left out", symbol="x")),
    ):
        if shown.any():
            chart.points(
                0, x[shown], history.demand[shown], style, size, text=labels[shown].tolist()
            )
    chart.line(0, x, found.predicted, THIRD.called("Fitted"), width=1.8)
    chart.shade(0, "x", x[check.held_out[0]] - 0.5, x[-1] + 0.5, FOURTH.colour(0.1))
    chart.points(0, x[check.held_out], check.predicted, FOURTH.called("Forecast, unseen"), size + 2)
    return chart
