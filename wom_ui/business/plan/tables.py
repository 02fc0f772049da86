"""The plan's figures and tables, for the page, the report and the workbook."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import pandas as pd

from wom_core.business.beliefs.week import periods_in_a_week
from wom_core.business.levers import Option
from wom_core.business.planner.evaluation import Evaluation, evaluate
from wom_core.business.planner.result import Advice
from wom_core.business.wording import own_words, plan_words
from wom_core.business.wording.side_by_side import where_levers_stand
from wom_core.errors import InputError
from wom_core.wording import count, counted, roughly
from wom_ui.kit.text import Number

LEVERS_NOTE = "Each gain is counted on top of the changes made before it."


def profits(advice: Advice) -> list[Number]:
    if "profit" in advice.invented:
        return []
    about, span = advice.business.terms.about, plan_words.pace(advice).span(len(advice.schedule))
    return [
        Number(f"Profit, {span}", about(advice.expected_profit)),
        Number("By carrying on", about(advice.current_profit)),
        Number("Bad case (1 in 20)", about(advice.bad_case)),
    ]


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


def _by_week(days: pd.DataFrame, length: int) -> pd.DataFrame:
    totals = dict.fromkeys(("capacity", "ad_spend", "requests", "profit"), "sum")
    return days.groupby(days.index // length).agg({"period": "first", "price": "first", **totals})


def schedule(advice: Advice) -> pd.DataFrame:
    """Neighbouring periods with the same price, capacity and ads share a row of means."""
    periods, terms = advice.schedule, advice.business.terms
    span: Callable[[int], str] = terms.span
    if advice.today.setting.week:
        periods, span = _by_week(periods, periods_in_a_week(terms)), partial(counted, noun="week")
    is_flexible = advice.advised.setting.capacity is None
    chosen = periods[["price", "ad_spend"] if is_flexible else ["price", "ad_spend", "capacity"]]
    spells = (chosen != chosen.shift()).any(axis=1).cumsum()
    rows = []
    for _, spell in periods.groupby(spells):
        mean, first = spell.mean(numeric_only=True), int(spell["period"].iloc[0])
        length = f" ({span(len(spell))})" if len(spell) > 1 else ""
        rows.append(
            {
                "period": terms.label(first) + length,
                "price": terms.money(mean["price"]),
                "capacity": count(mean["capacity"]) if mean["capacity"] else "Closed",
                "ad_spend": terms.money(mean["ad_spend"]),
                "requests": roughly(mean["requests"]),
                **(
                    {"wait": own_words.wait(spell["wait"].iloc[-1], terms)}
                    if "wait" in spell
                    else {}
                ),
                "profit": terms.about(mean["profit"]),
            }
        )
    headings = {"period": "From", "capacity": "Room", "ad_spend": "Ads"}
    if "wait" in periods:
        headings |= {"capacity": "Slots", "requests": "Bookings", "wait": "Wait at the end"}
    table = pd.DataFrame(rows).drop(columns=advice.invented)
    return table.rename(columns=lambda name: headings.get(name, name.capitalize()))
