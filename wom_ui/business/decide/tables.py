"""The advice's tables, for the page, the report and the workbook."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from wom_core.business.advice import words
from wom_core.business.advice.advise import Advice
from wom_core.business.advice.plain_scenario.evaluation import Prospect
from wom_core.business.money_and_dates import Terms, count

SCHEDULE_NOTE = (
    "Ad spend is the plan if requests come as expected. The other figures are averages over the "
    "runs, so the profits add up to the expected profit."
)
LEVERS_NOTE = "The levers work together, so each gain is counted on top of changes made before it."


def levers(advice: Advice) -> pd.DataFrame:
    terms = advice.business.terms
    now, then = (words.levers_of(own, terms) for own in (advice.today, advice.advised))
    rows = [
        (
            words.LEVER_NAMES[lever],
            now[lever],
            "As now" if then[lever] == now[lever] else then[lever],
            terms.about(adds) if adds else "–",
        )
        for lever, adds in advice.levers.items()
    ]
    return pd.DataFrame(rows, columns=["Lever", "Now", "Advice", "Adds"])


def side_by_side(advice: Advice, options: Mapping[str, Prospect]) -> dict[str, Prospect]:
    """Carrying on, the options, and the advice unless it is one of them."""
    is_kept = any(own.setting == advice.advised.setting for own in options.values())
    ours = {"Carry on as now": advice.today} | ({} if is_kept else {"The advice": advice.advised})
    return ours | {f"“{name}”" if name in ours else name: own for name, own in options.items()}


def options(advice: Advice, kept: Mapping[str, Prospect]) -> pd.DataFrame:
    terms = advice.business.terms

    def column(own: Prospect) -> dict[str, str]:
        gain = terms.between(*own.gain_over(advice.today))
        return {
            **{words.LEVER_NAMES[n]: text for n, text in words.levers_of(own, terms).items()},
            "Expected profit": terms.about(own.mean),
            "Gain (9 in 10)": "–" if own.setting == advice.today.setting else gain,
            "Bad case (1 in 20)": terms.about(own.bad_case),
        }

    columns = {name: column(own) for name, own in side_by_side(advice, kept).items()}
    return pd.DataFrame(columns).reset_index(names="\u00a0")


def schedule(advice: Advice) -> pd.DataFrame:
    """With numbers as numbers, and dates as dates where there are any."""
    own, terms = advice.schedule, advice.business.terms
    table = {
        terms.noun.capitalize(): own["date"] if own["date"].notna().all() else own["period"],
        "Campaign": own["advertising"].map({"H": "Yes", "L": ""}),
        "Ad spend": own["ad_spend"].astype(float),
        "Capacity": own["capacity"],
        "Expected requests": own["requests"],
        "Turned away": own["turned_away"],
        "Profit": own["profit"],
    }
    return pd.DataFrame(table)


def schedule_in_words(advice: Advice, most_rows: int | None = None) -> pd.DataFrame:
    """To fit `most_rows`, periods are added up."""
    own, terms = advice.schedule, advice.business.terms
    size = math.ceil(len(own) / (most_rows or len(own)))
    own = own.assign(campaigns=own["advertising"] == "H")
    rows = [_row(part, terms, size > 1) for _, part in own.groupby(np.arange(len(own)) // size)]
    table = pd.DataFrame(rows)
    return table if own["campaigns"].any() else table.drop(columns=table.columns[1])


def _row(part: pd.DataFrame, terms: Terms, is_summed: bool) -> dict[str, str]:
    total, label = part.sum(numeric_only=True), terms.label(int(part["period"].iloc[0]))
    if is_summed:
        when = {
            "From": f"{label} ({terms.span(len(part))})",
            "Campaigns": f"{total['campaigns']:.0f}",
        }
    else:
        when = {terms.noun.capitalize(): label, "Campaign": "Yes" if total["campaigns"] else ""}
    return when | {
        "Ad spend": terms.money(total["ad_spend"]),
        f"Capacity {terms.each}" if is_summed else "Capacity": count(part["capacity"].mean()),
        "Expected requests": count(total["requests"]),
        "Turned away": count(
            round(total["turned_away"]) if total["requests"] >= 50 else total["turned_away"]
        ),
        "Profit": terms.about(total["profit"]),
    }
