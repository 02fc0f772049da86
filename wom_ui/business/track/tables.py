"""The tracked periods, and what they have taught."""

import pandas as pd

from wom_core.business.planner.evaluation import evaluate
from wom_core.business.planner.track import Tracking
from wom_core.business.record import Actual, Business
from wom_core.business.timeline import labels
from wom_core.business.wording import plan_words, track_words
from wom_core.wording import count, roughly
from wom_ui.business.plan.tables import where_levers_stand


def so_far(tracking: Tracking) -> pd.DataFrame:
    """The latest first."""
    terms, rows = tracking.business.terms, []
    board = tracking.scoreboard if track_words.score(tracking) else None
    for actual, row in zip(tracking.business.actuals, tracking.table.itertuples(), strict=False):
        cells = {terms.noun.capitalize(): terms.label(row.period)}
        if actual.status == "closed" or actual.requests is None:
            cells["Requests"] = "Closed" if actual.status == "closed" else "Not known"
        else:
            cells["Requests"] = count(row.requests) + (
                " (one-off)" if actual.status == "odd" else ""
            )
            cells["Forecast"] = f"{roughly(row.low)} to {roughly(row.high)}"
            cells["Turned away"] = "" if actual.served is None else count(row.requests - row.served)
            if board is not None:
                profit = board["profit"][row.Index]
                cells["Profit"] = "" if pd.isna(profit) else terms.about(profit)
        rows.append(cells)
    return pd.DataFrame(rows[::-1]).fillna("")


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
    table = pd.DataFrame(map(vars, business.actuals), columns=list(vars(Actual())))
    starts, unit = business.terms.starts(len(table)), business.period
    periods = range(1, len(table) + 1) if starts is None or not unit else labels(starts, unit)
    table.loc[table["status"] == "closed", "requests"] = 0
    table.insert(0, "period", periods)
    return table
