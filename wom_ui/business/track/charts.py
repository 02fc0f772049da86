"""The scoreboard, and requests and those turned away against their forecasts."""

from wom_core.business.planner.track import Tracking
from wom_ui.business.plan.charts import money_panel, over_periods
from wom_ui.kit.chart import AWARE, GREY, NAIVE, THIRD, Chart, Panel

_AHEAD, _LEAST = 4, 12  # periods shown


def against_forecast(tracking: Tracking) -> Chart:
    table = tracking.table.head(max(tracking.period + _AHEAD, _LEAST)).copy()
    is_diary, noun = "forecast_wait" in table, tracking.business.terms.noun
    what = "Bookings and the wait" if is_diary else "Requests and those turned away"
    second = Panel(f"Wait ({noun}s)", 100, ".1f") if is_diary else Panel("Turned away", 100)
    periods, has_losses = table["period"].to_numpy(), "turned_away" in table
    chart = over_periods(
        f"{what}, each against its forecast.",
        tracking.business.terms,
        periods,
        Panel("Bookings" if is_diary else "Requests", 160),
        *([second] if has_losses else []),
    )
    for t, actual in enumerate(tracking.business.actuals[: len(table)]):
        if actual.status == "closed":
            table.loc[t, "requests"] = None
        if actual.status == "closed" or actual.served is None:  # or it would be only an estimate
            table.loc[t, "turned_away"] = None
    forecast, happened = AWARE.called("Forecast"), NAIVE.called("What happened")
    chart.ribbon(0, periods, table["low"], table["high"], AWARE)
    chart.line(0, periods, table["forecast"], forecast, width=2)
    chart.points(0, periods, table["requests"], happened, 10)
    if has_losses:
        chart.layout["yaxis2"]["rangemode"] = "tozero"
        name = "wait" if is_diary else "turned_away"
        chart.line(1, periods, table[f"forecast_{name}"], forecast, width=2)
        chart.points(1, periods, table[name], happened, 10)
    return chart


def scoreboard(tracking: Tracking) -> Chart:
    """As gains over carrying on, since the totals themselves would lie on top of each other."""
    board, terms = tracking.scoreboard, tracking.business.terms
    periods, earned = board["period"].to_numpy(), board["earned"]
    chart = over_periods(
        "What was earned so far, less what carrying on would have earned, and less the first plan.",
        terms,
        periods,
        money_panel("Ahead by", terms, 200),
    )
    low, high = earned - board["carrying_on_high"], earned - board["carrying_on_low"]
    chart.ribbon(0, periods, low, high, THIRD)
    for name, style in (
        ("carrying_on", THIRD.called("Against carrying on")),
        ("planned", GREY.called("Against the first plan")),
    ):
        if board[name].notna().all():
            ahead = earned - board[name]
            chart.line(0, periods, ahead, style, markers=len(periods) <= 30, width=2)
    chart.rule(0, "y", 0)
    return chart
