"""The plan's figures and tables, for the page, the report and the workbook."""

from contextlib import suppress

import pandas as pd

from wom_core.business.levers import Option
from wom_core.business.planner.plain_scenario.evaluation import evaluate
from wom_core.business.planner.planning import Plan
from wom_core.business.planner.result import Advice, Evaluation
from wom_core.business.wording import plan_words
from wom_core.errors import InputError
from wom_core.wording import count, roughly
from wom_ui.kit.text import Number

LEVERS_NOTE = "Each gain is counted on top of the changes made before it."
_COLUMNS = {"price": "price", "capacity": "capacity", "spend": "ad_spend"}  # by lever


def invented(advice: Advice) -> list[str]:
    """The schedule's columns that rest on a stand-in, and are not to be shown."""
    return advice.invented if isinstance(advice, Plan) else []


def profits(advice: Advice) -> list[Number]:
    if "profit" in invented(advice):
        return []
    about, span = advice.business.terms.about, advice.business.terms.span(len(advice.schedule))
    return [
        Number(f"Profit, {span}", about(advice.expected_profit)),
        Number("By carrying on", about(advice.current_profit)),
        Number("Bad case (1 in 20)", about(advice.bad_case)),
    ]


def where_levers_stand(advice: Advice, plan: Evaluation) -> dict[str, str]:
    cells = plan_words.levers_of(plan, advice.business.terms)
    return {n: cell for n, cell in cells.items() if _COLUMNS.get(n) not in invented(advice)}


def levers(advice: Advice) -> pd.DataFrame:
    now, then = (where_levers_stand(advice, own) for own in (advice.today, advice.advised))
    is_tracked = isinstance(advice, Plan) and advice.belief.done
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
        rows, columns=["Lever", "At set-up" if is_tracked else "Now", "Advice", "Adds"]
    )
    return table.drop(columns="Adds") if "profit" in invented(advice) else table


def evaluated(advice: Advice, options: tuple[Option, ...]) -> dict[str, Evaluation]:
    """Those that still fit the business, in the same runs as its plan."""
    found = {}
    for option in options:
        with suppress(InputError):
            found[option.name] = (
                advice.runs.evaluate(option.setting)
                if isinstance(advice, Plan)
                else evaluate(advice.business, option.setting)
            )
    return found


def options(advice: Advice, kept: dict[str, Evaluation]) -> pd.DataFrame:
    """A row each for carrying on, the plan and the options."""
    terms = advice.business.terms

    def row(name: str, own: Evaluation) -> tuple[str, ...]:
        cells = where_levers_stand(advice, own)
        named = {"price": "{}", "capacity": "capacity {}", "spend": "ads {}", "timing": "{}"}
        todo = ", ".join(
            named[n].format(c[0].lower() + c[1:]) for n, c in cells.items() if c != "None"
        )
        gain = "–" if own is advice.today else terms.between(*own.gain_over(advice.today))
        return name, todo, terms.about(own.mean), gain

    compared = [("Carry on", advice.today), ("The plan", advice.advised), *kept.items()]
    table = pd.DataFrame(
        [row(*each) for each in compared], columns=["Option", "What", "Profit", "Gain (9 in 10)"]
    )
    return table.iloc[:, :2] if "profit" in invented(advice) else table


def schedule(advice: Advice) -> pd.DataFrame:
    """Neighbouring periods with the same price, capacity and ads share a row of means."""
    own, terms = advice.schedule, advice.business.terms
    is_flexible = advice.advised.setting.capacity is None
    chosen = own[["price", "ad_spend", *["capacity"] * (not is_flexible)]]
    spells = (chosen != chosen.shift()).any(axis=1).cumsum()
    rows = []
    for _, spell in own.groupby(spells):
        mean, first = spell.mean(numeric_only=True), int(spell["period"].iloc[0])
        rows.append(
            {
                "period": terms.label(first) + f" ({terms.span(len(spell))})" * (len(spell) > 1),
                "price": terms.money(mean["price"]),
                "capacity": count(mean["capacity"]) if mean["capacity"] else "Closed",
                "ad_spend": terms.money(mean["ad_spend"]),
                "requests": roughly(mean["requests"]),
                "profit": terms.about(mean["profit"]),
            }
        )
    headings = {"period": "From", "capacity": "Room", "ad_spend": "Ads"}
    table = pd.DataFrame(rows).drop(columns=invented(advice))
    return table.rename(columns=lambda name: headings.get(name, name.capitalize()))
