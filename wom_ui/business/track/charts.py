"""Requests against their forecast, and the reputation that they imply."""

from wom_core.business.advice.track import Tracking
from wom_ui.kit.chart import AWARE, NAIVE, THIRD, Chart, Panel


def against_forecast(tracking: Tracking) -> Chart:
    table, terms = tracking.table, tracking.business.terms
    chart = Chart(
        "Requests against the forecast and its interval, and the reputation that they imply.",
        terms.noun.capitalize(),
        Panel("Requests", 200),
        Panel("Reputation", 80, ".0f", (0, 105)),
    )
    chart.dated_axis(terms, len(table))
    periods = table["period"]
    chart.ribbon(0, periods, table["low"], table["high"], AWARE)
    chart.line(0, periods, table["forecast"], AWARE.called("Forecast"), width=2)
    chart.points(0, periods, table["requests"], NAIVE.called("What happened"), 11)
    implied = THIRD.called("Implied reputation")
    chart.line(1, periods, 100 * table["reputation"], implied, markers=True, width=2)
    return chart
