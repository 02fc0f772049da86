"""Now beside the advice, in tables of words: the levers, a week's days, and a diary's remedies."""

import numpy as np
import pandas as pd

from wom_core.business.answers import DAYS
from wom_core.business.planner.evaluation import FIELDS, Evaluation
from wom_core.business.planner.result import Advice
from wom_core.business.wording import own_words, plan_words
from wom_core.wording import count, listed

_COLUMNS = {"price": "price", "capacity": "capacity", "spend": "ad_spend"}  # of a schedule


def where_levers_stand(advice: Advice, plan: Evaluation) -> dict[str, str]:
    cells = plan_words.lever_cells(plan, advice.business.terms)
    return {n: cell for n, cell in cells.items() if _COLUMNS.get(n) not in advice.invented}


def levers(advice: Advice) -> pd.DataFrame:
    """The largest gain first. Levers that pay only together share a row."""
    now, then = (where_levers_stand(advice, each) for each in (advice.today, advice.advised))
    adds = {change.levers: change.adds for change in advice.changes}
    still = [lever for lever in FIELDS if lever != "timing" and not any(lever in a for a in adds)]
    adds |= {(lever,): 0.0 for lever in still}
    rows = []
    for group in sorted(adds, key=lambda group: -adds[group]):
        if shown := [lever for lever in group if lever in now]:
            name = listed([plan_words.LEVER_NAMES[lever] for lever in shown]).capitalize()
            old, new = ("; ".join(cells[lever] for lever in shown) for cells in (now, then))
            gain = advice.business.terms.about(adds[group]) if adds[group] else "–"
            rows.append((name, old, new if adds[group] or new != old else "The same", gain))
    headings = ["Lever", "At set-up" if advice.done else "Now", "Advice", "Adds"]
    table = pd.DataFrame(rows, columns=headings)
    return table.drop(columns="Adds") if "profit" in advice.invented else table


def week_figures(advice: Advice) -> pd.DataFrame:
    """A row an open weekday: its room `now` and `advised`, and its mean `requests` in the plan."""
    belief, now, advised = advice.belief, advice.current.week, advice.advised.setting.week
    if not (belief and now and advised):
        return pd.DataFrame()
    schedule, days = advice.advised.schedule, belief.days[belief.done :][: belief.answers.periods]
    is_open = belief.ahead.open > 0
    means = schedule[["requests", "turned_away"]][is_open].groupby(days[is_open]).mean()
    table = pd.DataFrame({"day": DAYS, "now": now, "advised": advised}).join(means)
    return table[np.array(now) > 0]


def week(advice: Advice) -> pd.DataFrame:
    """The week for the wall; empty unless each day has its room."""
    figures, step = week_figures(advice), advice.source.horizon.own_step
    rows = []
    for day, now, advised, requests, _ in figures.to_numpy().tolist():
        change = count(abs(advised - now))
        if step and (steps := abs(advised - now) / step).is_integer():
            change = f"{steps:.0f}\u00a0staff"
        change = f"{'+' if advised > now else '−'}{change}"
        expected = "–" if np.isnan(requests) else count(round(requests))
        rows.append((day, expected, count(now), count(advised), "–" if advised == now else change))
    return pd.DataFrame(rows, columns=["Day", "Will ask", "Room now", "Room advised", "Change"])


def choices(advice: Advice) -> dict[str, Evaluation]:
    """Each remedy for a waiting list alone, the plan and carrying on, the best first."""
    money, found = advice.business.terms.money, {}
    for name, plan in advice.remedies.items():
        setting = plan.setting
        words = {
            "price": f"Price up to {money(setting.price)}",
            "capacity": f"Slots up to {count(setting.capacity or 0)}",
            "quiet_spend": f"Ads down to {money(setting.quiet_spend)}",
        }[name]
        found[f"{words} (the plan)" if setting == advice.advised.setting else words] = plan
    if not found:
        return {}
    found["As at set-up" if advice.done else "Carry on"] = advice.today
    if advice.advised.setting not in [plan.setting for plan in found.values()]:
        found["The plan"] = advice.advised
    return dict(sorted(found.items(), key=lambda choice: -choice[1].mean))


def remedies(advice: Advice) -> pd.DataFrame:
    """Empty unless the business is a diary."""
    terms, today = advice.business.terms, advice.today
    rows = [
        (
            words,
            "–" if plan is today else terms.about(plan.mean - today.mean),
            "–" if plan is today else terms.between(*plan.gain_over(today)),
            own_words.wait(plan.last_wait or 0, terms).capitalize(),
        )
        for words, plan in choices(advice).items()
    ]
    return pd.DataFrame(rows, columns=["Choice", "Gain", "9 times in 10", "Wait by then"])
