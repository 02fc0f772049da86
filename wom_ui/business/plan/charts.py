"""What the plan gains, and its schedule."""

from typing import NamedTuple

from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.result import Advice
from wom_core.business.wording import side_by_side
from wom_core.model.arrays import Floats, Ints
from wom_ui.kit.chart import AWARE, FOURTH, GREY, NAIVE, THIRD, Chart, Panel

BAND_KEY = "The band holds the outcome nine times in ten."
_DAYS_SHOWN = 28  # of a plan by the day, whose weeks are much alike


class Prospect(NamedTuple):
    """A figure in each period, within the range that holds it nine times in ten."""

    title: str
    periods: Ints
    mean: Floats
    low: Floats
    high: Floats
    is_money: bool = True


def prospect(advice: Advice) -> Prospect:
    """The gain so far. Where the plan is to carry on, the profit; without costs, the requests."""
    table = advice.schedule
    periods, is_same = table["period"].to_numpy(), advice.advised.setting == advice.today.setting
    if not advice.source.has_costs:
        mean, low, high = table[["requests", "requests_low", "requests_high"]].to_numpy().T
        return Prospect("Expected requests", periods, mean, low, high, is_money=False)
    title = "Profit, added up" if is_same else "Gain over carrying on, added up"
    return Prospect(title, periods, *advice.so_far)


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


def gain(shown: Prospect, terms: Terms) -> Chart:
    title, periods, mean, low, high, is_money = shown
    panel = money_panel(title.split()[0].strip(","), terms) if is_money else Panel("Requests", 220)
    chart = over_periods(f"{title}, by {terms.noun}. {BAND_KEY}", terms, periods, panel)
    chart.ribbon(0, periods, low, high, AWARE)
    chart.line(0, periods, mean, AWARE.called(title), markers=len(periods) < 3)
    chart.rule(0, "y", 0)
    return chart


def week(advice: Advice) -> Chart:
    figures = side_by_side.week_figures(advice)
    days, rooms = [day[:3] for day in figures["day"]], Panel("Customers", 200)
    chart = Chart("Room on each day, now and as advised, beside those who will ask.", "", rooms)
    chart.layout["barmode"] = "group"
    for name, style in (("now", GREY), ("advised", AWARE)):
        bars = style.bar(hatched=name == "now")
        chart.add(0, "bar", f"Room {name}", x=days, y=figures[name].to_numpy(), marker=bars)
    chart.points(0, days, figures["requests"], NAIVE.called("Will ask"), size=12)
    return chart


def waits(advice: Advice) -> Chart:
    terms, periods = advice.business.terms, advice.schedule["period"].to_numpy()
    panel = Panel(f"Wait ({terms.noun}s)", 180, ".1f")
    chart = over_periods(
        "The wait for a slot that would follow each choice.", terms, periods, panel
    )
    chart.layout["yaxis"]["rangemode"] = "tozero"
    others = iter((NAIVE, THIRD._replace(dash="longdash"), FOURTH))
    for name, plan in side_by_side.choices(advice).items():
        is_plan = plan.setting == advice.advised.setting
        style = AWARE if is_plan else GREY if plan is advice.today else next(others)
        chart.line(0, periods, plan.schedule["wait"], style.called(name), markers=len(periods) < 3)
    return chart


def schedule(advice: Advice) -> Chart:
    table, terms = advice.schedule, advice.business.terms
    table = table.head(_DAYS_SHOWN) if advice.today.setting.week else table
    name = "Expected bookings" if "wait" in table else "Expected requests"
    periods, expected = table["period"].to_numpy(), AWARE.called(name)
    description = "Expected requests against capacity, period by period."
    chart = over_periods(description, terms, periods, Panel("Customers", 200))
    chart.layout["yaxis"]["rangemode"] = "tozero"
    chart.ribbon(0, periods, table["requests_low"], table["requests_high"], AWARE)
    chart.line(0, periods, table["requests"], expected, markers=len(periods) < 3)
    if advice.advised.setting.capacity and "capacity" not in advice.invented:
        chart.line(0, periods, table["capacity"], GREY.called("Capacity"), width=2)
    return chart
