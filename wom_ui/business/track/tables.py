"""The tracked periods, and what they have taught."""

from typing import Any

import pandas as pd

from wom_core import limits
from wom_core.business.answers import QUESTIONS
from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.money_and_dates import Terms
from wom_core.business.planner import copies, ledger
from wom_core.business.planner.evaluation import evaluate
from wom_core.business.planner.track import Tracking
from wom_core.business.record import COSTS, FIGURES, Actual, Business, Dispute, Planned
from wom_core.business.timeline import labels
from wom_core.business.wording import plan_words, track_words
from wom_core.business.wording.track_words import COLUMNS, figure
from wom_core.wording import count, roughly
from wom_ui.business.plan.tables import where_levers_stand

NO_FIGURES = "none"
COPIES = ("This one", "The other")
_NOTES = {"": "Open", "closed": "Closed", "odd": "One-off", "usual": "Confirmed"}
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
    coming = min(7 - len(terms.shut) if terms.period == "day" else 1, room)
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
        notes = _NOTES | ({"": "No figures", "odd": "Figures lost"} if is_blank else {})
        notes = _COMING_NOTES if t >= done else notes
        asked = {"odd": ["requests"], "empty": ["requests"], "missing": ["requests"]}
        rows.append(
            {
                "period": t + 1,
                "label": terms.label(t + 1),
                "cells": {name: as_text(getattr(actual, name)) for name in COLUMNS}
                | {"status": actual.status},
                "hints": {"requests": "Closed"} if is_closed else hints,
                "notes": notes | ({"": "As planned"} if as_planned["capacity"] == 0 else {}),
                "asked": asked.get(tracking.doubts.get(t + 1, ""), [*tracking.far.get(t + 1, ())]),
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


def side_by_side(business: Business, dispute: Dispute) -> pd.DataFrame:
    both = business.actuals[dispute.period - 1], dispute.actual
    names = dict.fromkeys(["requests", "served", *copies.differences(*both)])

    def shown(actual: Actual, name: str) -> str:
        if name == "status":
            return _NOTES[actual.status]
        value = getattr(actual, name)
        return "" if value is None else figure(name, value, business.terms)

    rows = [(COLUMNS.get(n, "Note"), *(shown(actual, n) for actual in both)) for n in names]
    return pd.DataFrame(rows, columns=["Figure", *COPIES])


def other_answers(business: Business, other: Business) -> list[tuple[str, str, str]]:
    """A row for each way in which their set-ups differ."""

    def shown(copy: Business) -> dict[str, str]:
        answers = answers_of(copy)
        known = vars(answers) if answers else vars(copy.scenario)
        facts = {
            "Name": copy.name,
            "Dates and money": copy.terms.in_words,
            "Limits on the plan": ", ".join(
                f"{n.replace('_', ' ')}: {v}"
                for n, v in vars(copy.brief).items()
                if v not in ((), None)
            ),
            "Options": ", ".join(option.name for option in copy.options),
        }
        for name, value in known.items():
            words = (
                QUESTIONS[name].words if name in QUESTIONS else name.replace("_", " ").capitalize()
            )
            facts[words] = (
                "" if value is None else as_text(value) if type(value) is float else str(value)
            )
        return facts

    ours, theirs = shown(business), shown(other)
    return [(n, ours[n][:60], theirs.get(n, "")[:60]) for n in ours if ours[n] != theirs.get(n, "")]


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
