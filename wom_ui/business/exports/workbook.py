"""The workbook: each period's revenue and costs, in formulas that add up to the plan's profit."""

from collections.abc import Callable
from datetime import date

import pandas as pd
from openpyxl.utils import get_column_letter

from wom_core import __version__
from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.result import Advice
from wom_core.business.planner.track import Tracking
from wom_core.business.record import COSTS, Business
from wom_core.business.wording import plan_words, reasons, small_print
from wom_ui.business.plan import tables
from wom_ui.kit.spreadsheets import Figure, as_workbook, with_decimals

_FIGURES = {
    "price": "Price",
    "capacity": "Capacity",
    "ad_spend": "Ad spend",
    "requests": "Requests",
    "turned_away": "Turned away",
}
_NOTE = (
    "Change a cost on the sheet Costs, or any figure of a period, and the money follows. Requests "
    "and those turned away are averages for this plan: for another price, capacity or ad spend, "
    "get them from the planner. A diary's requests are the visits that fall due. "
    "Tracked periods keep the costs that they had."
)


def workbook(business: Business, advice: Advice, tracking: Tracking | None, link: str) -> bytes:
    terms, hidden = business.terms, advice.invented
    periods = {"Plan": advice.schedule, "Carrying on": advice.today.schedule}
    if tracking and tracking.scoreboard["profit"].count():
        periods["Tracked"] = _tracked(tracking)
    periods = {title: _figures(table, terms) for title, table in periods.items()}
    unknown = [heading for name, heading in _FIGURES.items() if name in hidden]
    sheets = {title: table.drop(columns=unknown) for title, table in periods.items()}
    profits: list[tuple[str, object]] = []
    if "profit" not in hidden:
        costs = _costs(advice)
        as_today = [(cost, f"Costs!$B${n}") for n, cost in enumerate(costs.values(), start=2)]
        for title, table in periods.items():
            each = [as_today] * len(table)
            if tracking and title == "Tracked":
                actuals = (vars(tracking.business.actuals[t]) for t in table.index)
                each = [[(row[n] or 0, repr(row[n] or 0)) for n in COSTS] for row in actuals]
            sheets[title] = _accounts(table, terms, each, unknown)
        profits = _profits(advice, sheets)
        rows = [(name, _money(terms)(cost)) for name, cost in costs.items()]
        sheets["Costs"] = pd.DataFrame(rows, columns=["Cost", "Amount"])
    if business.options:
        sheets["Options"] = tables.options(advice, tables.evaluated(advice, business.options))
    why = reasons.all_reasons(advice)
    summary = [
        ("Business", business.name),
        ("Made on", date.today().isoformat()),
        ("Advice", plan_words.headline(advice).replace("**", "")),
        ("Currency", terms.currency),
        *profits,
        *(("Why", text.replace("**", "")) for text in [*why, plan_words.held_back(advice)]),
        *(("Risk", text.replace("**", "")) for text in small_print.risks(advice)),
        *(("Assumed", text) for text in small_print.assumptions(advice)),
        ("Method", small_print.method(advice)),
        ("Link", link),
        ("Made with", f"wom {__version__}"),
    ]
    first = pd.DataFrame([row for row in summary if row[1] != ""], columns=["Item", "Value"])
    widths = {"Summary": (28, 100), "Costs": (40, 14), "Options": (20, 50, 24)}
    return as_workbook({"Summary": first, **sheets}, widths)


def _money(terms: Terms) -> Callable[..., Figure]:
    return lambda value, formula="": Figure(value, with_decimals(terms.decimals), formula)


def _costs(advice: Advice) -> dict[str, float]:
    costs = advice.source.costs
    return {
        "Serving one customer": costs.serving,
        "Staff and space for one": costs.capacity,
        f"Overheads {advice.business.terms.each}": costs.overheads,
    }


def _tracked(tracking: Tracking) -> pd.DataFrame:
    """The periods that the score counts, with the costs that each recorded."""
    seen = tracking.table.head(len(tracking.business.actuals)).fillna({"ad_spend": 0})
    seen["capacity"] = seen["capacity"].fillna(seen["served"])
    seen["turned_away"] = seen["requests"] - seen["served"]
    return seen[tracking.scoreboard["profit"].notna()]


def _figures(periods: pd.DataFrame, terms: Terms) -> pd.DataFrame:
    if "wait" in periods:  # a diary earns on those served, whenever they booked
        periods = periods.assign(requests=periods["served"], turned_away=0)
    when = periods["period"] if periods["date"].isna().any() else periods["date"]
    figures = {heading: periods[name].astype(float) for name, heading in _FIGURES.items()}
    return pd.DataFrame({terms.noun.capitalize(): when, **figures})


def _accounts(
    figures: pd.DataFrame,
    terms: Terms,
    unit_costs: list[list[tuple[float, str]]],
    unknown: list[str],
) -> pd.DataFrame:
    """With a row of totals. A capacity that is only guessed is left out, though its cost counts.

    Each row has three `unit_costs`, as a number and as it stands in a formula.
    """
    money, people = _money(terms), with_decimals(int(figures["Requests"].max() < 100))
    has_capacity, rows = "Capacity" not in unknown, []
    for n, (when, price, capacity, ads, requests, lost) in enumerate(figures.to_numpy(object), 2):
        (serving, room, overheads), cells = zip(*unit_costs[n - 2], strict=True)
        served = requests - lost
        costs = serving * served + room * capacity + ads + overheads
        rows.append(
            [
                when,
                money(price),
                Figure(capacity, people) if has_capacity else None,
                money(ads),
                Figure(requests, people),
                Figure(lost, people),
                Figure(served, people, f"=E{n}-F{n}"),
                money(price * served, f"=B{n}*G{n}"),
                money(serving * served, f"={cells[0]}*G{n}"),
                money(room * capacity, f"={cells[1]}*C{n}" if has_capacity else ""),
                money(overheads, f"={cells[2]}"),
                money(costs, f"=D{n}+SUM(I{n}:K{n})"),
                money(price * served - costs, f"=H{n}-L{n}"),
            ]
        )
    totals: list[object] = ["Total", None, None]
    for place, column in list(enumerate(zip(*rows, strict=True), start=1))[3:]:
        letter, total = get_column_letter(place), sum(cell.value for cell in column)
        totals.append(Figure(total, column[0].format, f"=SUM({letter}2:{letter}{len(rows) + 1})"))
    results = [
        "Served",
        "Revenue",
        "Serving",
        "Staff and space",
        "Overheads",
        "All costs",
        "Profit",
    ]
    return pd.DataFrame([*rows, totals], columns=[*figures.columns, *results], dtype=object)


def _profits(advice: Advice, sheets: dict[str, pd.DataFrame]) -> list[tuple[str, object]]:
    money = _money(advice.business.terms)
    totals = {
        title: money(table["Profit"].iloc[-1].value, f"='{title}'!M{len(table) + 1}")
        for title, table in sheets.items()
    }
    plan, usual = totals["Plan"], totals["Carrying on"]
    low, high = advice.gain_range
    return [
        ("Expected profit", plan),
        ("By carrying on", usual),
        ("Gain", money(plan.value - usual.value, f"{plan.formula}-{usual.formula[1:]}")),
        ("Gain, 9 times in 10, from", money(low)),
        ("Gain, 9 times in 10, to", money(high)),
        ("Bad case (1 in 20)", money(advice.bad_case)),
        ("Earned so far", totals.get("Tracked", "")),
        ("Formulas", _NOTE),
    ]
