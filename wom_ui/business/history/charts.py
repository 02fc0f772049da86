"""A history as it was read, its fit and forecast, and what each part contributes."""

from html import escape

import numpy as np
from numpy.typing import NDArray

from wom_core.business import timeline
from wom_core.business.fit.fit import Fit
from wom_core.business.history.record import History
from wom_ui.kit.chart import FOURTH, GREY, THIRD, Chart, Panel

_OBSERVED = GREY._replace(name="Observed", dash="solid")
_SHOWN = 6  # horizons of history that the forecast's chart opens on


def _chart(description: str, history: History, *panels: Panel) -> Chart:
    unit = (history.unit or "period").capitalize()
    return Chart(
        description, "Date" if history.starts is not None else f"{unit}, from the oldest", *panels
    )


def _times(history: History, coming: int = 0) -> NDArray:
    if history.starts is None or history.unit is None:
        return np.arange(1, len(history.labels) + coming + 1)
    later = timeline.coming(history.starts, history.unit, coming)
    return np.datetime_as_string(np.concatenate([history.starts, later])).astype(object)


def _format(history: History) -> str:
    return ",.0f" if np.nanmax(history.demand) >= 100 else ",.3~r"


def as_read(history: History) -> Chart:
    chart = _chart(
        "Demand in each period, and how much of it was not turned away.",
        history,
        Panel("Requests", 115, _format(history)),
    )
    chart.line(0, _times(history), history.demand, _OBSERVED.called("Demand"), width=1.2)
    if (history.served < history.demand).any():
        chart.line(0, _times(history), history.served, THIRD.called("Not turned away"), width=1.2)
    return chart


def forecast(found: Fit, whole: bool = False) -> Chart:
    history, coming = found.history, found.outlook()
    chart = _chart(
        "Observed and fitted demand, and the forecast of the coming periods with its interval.",
        history,
        Panel(
            f"Requests {'an' if history.unit == 'hour' else 'a'} {history.unit or 'period'}",
            260,
            _format(history),
        ),
    )
    count = len(history.labels)
    past, later = np.split(_times(history, found.horizon), [count])
    recent = np.arange(count) >= (0 if whole else first_shown(found))
    labels = np.array([escape(label, quote=False) for label in history.labels])
    fitted = np.where(found.fitted.followed, found.fitted.demand[:count], np.nan)
    size = 6 if recent.sum() < 300 else 3
    for shown, style in (
        (found.fitted.followed & recent, _OBSERVED),
        (
            history.known & ~found.fitted.followed & recent,
            GREY._replace(name="Left out", symbol="x"),
        ),
    ):
        if shown.any():
            chart.points(
                0, past[shown], history.demand[shown], style, size, text=labels[shown].tolist()
            )
    chart.line(0, past[recent], fitted[recent], THIRD.called("Fit"), width=1.6)
    chart.ribbon(0, later, coming.low, coming.high, FOURTH)
    chart.line(0, later, coming.demand, FOURTH._replace(name="Forecast", dash="solid"), width=2)
    return chart


def first_shown(found: Fit) -> int:
    """So that a long history does not squeeze the forecast out of sight."""
    return max(len(found.history.labels) - _SHOWN * max(found.horizon, 20), 0)


def contributions(found: Fit, whole: bool = False) -> Chart:
    parts, first = found.contributions, 0 if whole else first_shown(found)
    chart = _chart(
        f"By how much each part moves demand, in per cent: {', '.join(parts)}.",
        found.history,
        *(Panel("%", 80, "+.1f") for _ in parts),
    )
    chart.layout["showlegend"] = False
    for panel, (name, factors) in enumerate(parts.items()):
        effect = 100 * (factors[first:] - 1)
        chart.line(
            panel, _times(found.history)[first:], effect, THIRD.called(name.capitalize()), width=1.5
        )
        chart.rule(panel, "y", 0)
        chart.label(panel, f"<b>{name.capitalize()}</b>", "left", "top", yshift=18)
    return chart
