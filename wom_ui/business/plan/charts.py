"""What the plan gains, and its schedule."""

from typing import NamedTuple

import numpy as np

from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.planning import Plan
from wom_core.business.planner.result import Advice
from wom_core.model.arrays import Floats, Ints
from wom_ui.kit.chart import AWARE, GREY, Chart, Panel


class Outlook(NamedTuple):
    """A figure in each period, within the range that holds it nine times in ten."""

    title: str
    periods: Ints
    mean: Floats
    low: Floats
    high: Floats
    is_money: bool = True

    @property
    def band_key(self) -> str:
        return "" if self.low is self.high else "The band holds the outcome nine times in ten."


def outlook(advice: Advice) -> Outlook:
    """The gain so far. Where the plan is to carry on, the profit; without costs, the requests."""
    own = advice.schedule
    periods, is_same = own["period"].to_numpy(), advice.advised.setting == advice.today.setting
    title = "Profit, added up" if is_same else "Gain over carrying on, added up"
    if not isinstance(advice, Plan):
        gain = (own["profit"] - (not is_same) * advice.today.schedule["profit"]).cumsum().to_numpy()
        return Outlook(title, periods, gain, gain, gain)
    if "profit" in advice.invented:
        mean, low, high = own[["requests", "requests_low", "requests_high"]].to_numpy().T
        return Outlook("Expected requests", periods, mean, low, high, is_money=False)
    advised, today = (advice.runs.path(each.setting) for each in (advice.advised, advice.today))
    runs = (advised.profit - (not is_same) * today.profit).cumsum(axis=0)
    return Outlook(title, periods, runs.mean(axis=1), *np.percentile(runs, [5, 95], axis=1))


def over_periods(description: str, terms: Terms, periods: Ints, *panels: Panel) -> Chart:
    chart = Chart(description, terms.noun.capitalize(), *panels)
    first, last = int(periods[0]), int(periods[-1])
    chart.period_axis(len(periods))
    chart.layout["xaxis"] |= {"range": [first - 0.5, last + 0.5], "hoverformat": ".0f"}
    if terms.starts(1) is not None:
        ticks = periods[(len(periods) + 2) // 8 :: -(-len(periods) // 3)].tolist()
        chart.layout["xaxis"] |= {"tickvals": ticks, "ticktext": [terms.label(t) for t in ticks]}
        chart.layout["xaxis"]["unifiedhovertitle"] = {"text": f"{terms.noun.capitalize()} %{{x}}"}
    return chart


def money_panel(what: str, terms: Terms, height: int = 220) -> Panel:
    return Panel(f"{what} ({terms.currency or 'money'})", height)


def gain(own: Outlook, terms: Terms) -> Chart:
    panel = (
        money_panel(own.title.split()[0].strip(","), terms)
        if own.is_money
        else Panel("Requests", 220)
    )
    chart = over_periods(f"{own.title}, by {terms.noun}. {own.band_key}", terms, own.periods, panel)
    chart.ribbon(0, own.periods, own.low, own.high, AWARE)
    chart.line(0, own.periods, own.mean, AWARE.called(own.title), markers=len(own.periods) < 3)
    chart.rule(0, "y", 0)
    return chart


def schedule(advice: Advice) -> Chart:
    own, terms = advice.schedule, advice.business.terms
    periods = own["period"].to_numpy()
    description = "Expected requests against capacity, period by period."
    chart = over_periods(description, terms, periods, Panel("Customers", 200))
    chart.layout["yaxis"]["rangemode"] = "tozero"
    if isinstance(advice, Plan):
        chart.ribbon(0, periods, own["requests_low"], own["requests_high"], AWARE)
    chart.line(0, periods, own["requests"], AWARE.called("Expected requests"), markers=len(own) < 3)
    if advice.advised.setting.capacity and "capacity" not in getattr(advice, "invented", ()):
        chart.line(0, periods, own["capacity"], GREY.called("Capacity"), width=2)
    return chart
