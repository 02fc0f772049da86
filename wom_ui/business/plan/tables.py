"""The plan's figures and tables, for the page, the report and the workbook."""

from contextlib import suppress

import pandas as pd

from wom_core.business.levers import Option
from wom_core.business.planner.evaluation import Evaluation, evaluate
from wom_core.business.planner.result import Advice
from wom_core.business.wording import plan_words
from wom_core.errors import InputError
from wom_core.wording import count, roughly
from wom_ui.kit.text import Number

LEVERS_NOTE = "Each gain is counted on top of the changes made before it."
_COLUMNS = {"price": "price", "capacity": "capacity", "spend": "ad_spend"}  # by lever


def profits(advice: Advice) -> list[Number]:
    if "profit" in advice.invented:
        return []
    about, span = advice.business.terms.about, advice.business.terms.span(len(advice.schedule))
    return [
        Number(f"Profit, {span}", about(advice.expected_profit)),
        Number("By carrying on", about(advice.current_profit)),
        Number("Bad case (1 in 20)", about(advice.bad_case)),
    ]


def where_levers_stand(advice: Advice, plan: Evaluation) -> dict[str, str]:
    cells = plan_words.lever_cells(plan, advice.business.terms)
    return {n: cell for n, cell in cells.items() if _COLUMNS.get(n) not in advice.invented}


def levers(advice: Advice) -> pd.DataFrame:
    now, then = (where_levers_stand(advice, each) for each in (advice.today, advice.advised))
    rows = [
        (
            plan_words.LEVER_NAMES[lever],
            now[lever],
            "The same" if then[lever] == now[lever] else then[lever],
            advice.business.terms.about(adds) if adds else "–",
        )
        for lever, adds in advice.levers.items()
        if lever in now and (lever != "timing" or then[lever] != now[lever])
    ]
    table = pd.DataFrame(
        rows, columns=["Lever", "At set-up" if advice.done else "Now", "Advice", "Adds"]
    )
    return table.drop(columns="Adds") if "profit" in advice.invented else table


def evaluated(advice: Advice, options: tuple[Option, ...]) -> dict[str, Evaluation]:
    """Those that still fit the business, in the same runs as its plan."""
    found = {}
    for option in options:
        with suppress(InputError):
            found[option.name] = evaluate(advice.source, option.setting)
    return found


def options(advice: Advice, kept: dict[str, Evaluation]) -> pd.DataFrame:
    """A row each for carrying on, the plan and the options."""
    terms = advice.business.terms

    def row(name: str, plan: Evaluation) -> tuple[str, ...]:
        cells = where_levers_stand(advice, plan)
        named = {"price": "{}", "capacity": "capacity {}", "spend": "ads {}", "timing": "{}"}
        todo = ", ".join(
            named[n].format(c[0].lower() + c[1:]) for n, c in cells.items() if c != "None"
        )
        gain = "–" if plan is advice.today else terms.between(*plan.gain_over(advice.today))
        return name, todo, terms.about(plan.mean), gain

    compared = [("Carry on", advice.today), ("The plan", advice.advised), *kept.items()]
    table = pd.DataFrame(
        [row(*each) for each in compared], columns=["Option", "What", "Profit", "Gain (9 in 10)"]
    )
    return table.iloc[:, :2] if "profit" in advice.invented else table


def schedule(advice: Advice) -> pd.DataFrame:
    """Neighbouring periods with the same price, capacity and ads share a row of means."""
    periods, terms = advice.schedule, advice.business.terms
    is_flexible = advice.advised.setting.capacity is None
    chosen = periods[["price", "ad_spend"] if is_flexible else ["price", "ad_spend", "capacity"]]
    spells = (chosen != chosen.shift()).any(axis=1).cumsum()
    rows = []
    for _, spell in periods.groupby(spells):
        mean, first = spell.mean(numeric_only=True), int(spell["period"].iloc[0])
        length = f" ({terms.span(len(spell))})" if len(spell) > 1 else ""
        rows.append(
            {
                "period": terms.label(first) + length,
                "price": terms.money(mean["price"]),
                "capacity": count(mean["capacity"]) if mean["capacity"] else "Closed",
                "ad_spend": terms.money(mean["ad_spend"]),
                "requests": roughly(mean["requests"]),
                "profit": terms.about(mean["profit"]),
            }
        )
    headings = {"period": "From", "capacity": "Room", "ad_spend": "Ads"}
    table = pd.DataFrame(rows).drop(columns=advice.invented)
    return table.rename(columns=lambda name: headings.get(name, name.capitalize()))
