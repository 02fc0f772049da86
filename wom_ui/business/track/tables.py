"""The tracked periods, and what they have taught."""

from typing import Any

import pandas as pd

from wom_core import limits
from wom_core.business.beliefs.week import periods_in_a_week
from wom_core.business.money_and_dates import Terms
from wom_core.business.planner import ledger
from wom_core.business.planner.evaluation import evaluate
from wom_core.business.planner.track import Tracking
from wom_core.business.record import COSTS, FIGURES, Actual, Business, Planned
from wom_core.business.timeline import labels
from wom_core.business.wording import plan_words, track_words
from wom_core.business.wording.side_by_side import where_levers_stand
from wom_core.business.wording.track_words import COLUMNS
from wom_core.wording import count, roughly

NO_FIGURES = "none"
NOTES = {"": "Open", "closed": "Closed", "odd": "One-off", "usual": "Confirmed"}
_COMING_NOTES = {"": "Open", "closed": "Closed", NO_FIGURES: "No figures", "odd": "One-off"}


def as_text(value: float | None) -> str:
    """As it is typed."""
    return "" if value is None else f"{value:.10g}"


def periods(business: Business, tracking: Tracking) -> dict[str, Any]:
    """For wom_ui/browser/ledger.js: the tracked periods, and the coming one or a week of days.

    `business` follows the plan. A lever that is left empty shows what was planned.
    """
    terms, plan, done = business.terms, tracking.renewed, len(business.actuals)
    room = (limits.MAX_PERIODS if plan else business.scenario.periods) - done
    coming = min(periods_in_a_week(terms) if terms.period == "day" else 1, room)
    if plan:
        planned, hidden = ledger.planned_for(business, coming), list(plan.invented)
        has_room = plan.advised.setting.capacity or any(a.capacity for a in business.actuals)
    else:
        planned = [Planned(business.scenario.price, None, tracking.ad_spend)][:coming]
        hidden, has_room = ["profit"], False
    hidden += [n for n, has in (("capacity", has_room), ("wait", business.has_a_wait)) if not has]
    ends, rows = tracking.table[["low", "high"]].to_numpy().tolist(), []
    for t, actual in enumerate([*business.actuals, *(Actual(planned=each) for each in planned)]):
        as_planned = vars(actual.planned or tracking.business.actuals[t])
        is_closed = actual.status == "closed" or as_planned["capacity"] == 0
        hints = {name: as_text(as_planned[name]) for name in ("price", "capacity", "ad_spend")}
        hints["served"] = "" if actual.estimated is None else f"≈ {count(actual.estimated)}"
        is_blank = actual.requests is None and t < done
        notes = NOTES | ({"": "No figures", "odd": "Figures lost"} if is_blank else {})
        notes = _COMING_NOTES if t >= done else notes
        is_doubted = tracking.doubts.get(t + 1, "far") != "far"
        rows.append(
            {
                "period": t + 1,
                "label": terms.label(t + 1),
                "cells": {name: as_text(getattr(actual, name)) for name in COLUMNS}
                | {"status": actual.status},
                "hints": {"requests": "Closed"} if is_closed else hints,
                "notes": notes | ({"": "As planned"} if as_planned["capacity"] == 0 else {}),
                "asked": ["requests"] if is_doubted else [*tracking.far.get(t + 1, ())],
                "forecast": ""
                if is_closed or t >= len(ends)
                else " to ".join(map(roughly, ends[t])),
                "profit": _profit(actual, terms),
            }
        )
    has_profit, is_diary = "profit" not in hidden, bool(tracking.belief and tracking.belief.diary)
    labels_of = COLUMNS | {"wait": f"Wait, {terms.noun}s"}
    labels_of |= {"requests": "Bookings"} if is_diary else {}
    what = (
        "the bookings made, and the wait at the end"
        if is_diary
        else "how many asked, served or not"
    )
    return {
        "id": business.id,
        "noun": terms.noun.capitalize(),
        "done": done,
        "rows": rows,
        "columns": {n: label for n, label in labels_of.items() if n in FIGURES and n not in hidden},
        "costs": {name: COLUMNS[name] for name in COSTS if has_profit and done},
        "hasProfit": has_profit,
        "help": f"Type {what}. A grey figure is as planned. Any cell can be corrected."
        if room or not plan
        else business.when_full,
    }


def _profit(actual: Actual, terms: Terms) -> str:
    if not (takings := actual.takings):
        return ""
    profit = takings[0] - takings[1]
    return terms.money(round(profit, 0 if abs(profit) >= 100 else 2))


def learned(tracking: Tracking) -> pd.DataFrame:
    return pd.DataFrame(
        track_words.learned(tracking), columns=["Nine times in ten", "At set-up", "Now"]
    )


def since_the_first_plan(tracking: Tracking) -> pd.DataFrame:
    plan, adopted = tracking.advice, tracking.business.adopted
    assert adopted and adopted.first
    first = where_levers_stand(plan, evaluate(plan.source, adopted.first))
    now = where_levers_stand(plan, plan.advised)
    rows = [(plan_words.LEVER_NAMES[n], first[n], now[n]) for n in first if n != "timing"]
    return pd.DataFrame(rows, columns=["Lever", "First plan", "Now"])


def actuals(business: Business) -> pd.DataFrame:
    """As a table that Track and Set up both read."""
    table = business.actuals_table(len(business.actuals)).drop(columns=["period", "date"])
    table["status"] = [actual.status for actual in business.actuals]
    starts, unit = business.terms.starts(len(table)), business.period
    periods = range(1, len(table) + 1) if starts is None or not unit else labels(starts, unit)
    table.loc[table["status"] == "closed", "requests"] = 0
    table.insert(0, "period", periods)
    return table
