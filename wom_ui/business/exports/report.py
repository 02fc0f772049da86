"""The report: one dated page, for a partner or a bank."""

from datetime import date

import numpy as np

from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.ladders import round_step
from wom_core.business.planner.planning import Plan
from wom_core.business.planner.result import Advice
from wom_core.business.planner.track import Review
from wom_core.business.record import Business
from wom_core.business.wording import plan_words, reasons, small_print, track_words
from wom_core.wording import count, listed
from wom_ui.business.plan import charts, tables
from wom_ui.kit import documents

_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 640, 8, 122  # of the chart, in its own units


def report(business: Business, advice: Advice, review: Review | None, link: str) -> str:
    terms, periods, today = business.terms, advice.schedule["period"], date.today()
    outlook = charts.outlook(advice)
    return documents.rendered(
        "business/exports/report.html",
        title=f"{business.name}: the plan" if business.name else "The plan",
        dated=f"{today.day} {today:%B %Y}. For {terms.span(len(periods))} from "
        f"{terms.when(int(periods.iloc[0]))}.",
        headline=plan_words.headline(advice),
        profits=tables.profits(advice),
        levers=tables.levers(advice),
        outlook=outlook,
        chart=_drawn(outlook, terms),
        parts={
            "Why": [
                *(reasons.all_reasons(advice) if isinstance(advice, Plan) else []),
                plan_words.held_back(advice),
            ],
            "So far": [track_words.score(review)] if review else [],
            "What could go wrong": small_print.risks(advice),
            "What was assumed": [_figures(advice), *small_print.assumptions(advice)],
        },
        method=small_print.method(advice),
        link=link,
    )


def _figures(advice: Advice) -> str:
    """Those that the reader does not find in the table of levers."""
    if not isinstance(advice, Plan):
        return ""
    own, terms = advice.belief.answers, advice.business.terms
    costs = {
        "to serve a customer": own.serving_cost,
        "for the staff and space for one": own.capacity_cost,
        f"in overheads {terms.each}": own.overheads,
    }
    known = [f"{count(own.requests)} requests {terms.each}"] * (not own.is_new)
    known += [f"{terms.money(amount)} {what}" for what, amount in costs.items() if amount]
    return f"The business's own figures at set-up: {listed(known)}." if known else ""


def _drawn(own: charts.Outlook, terms: Terms) -> dict[str, object]:
    """The points and labels of a plain SVG, which prints and needs no script."""
    least, most = min(own.low.min(), own.mean.min(), 0), max(own.high.max(), own.mean.max(), 0)
    most = most if most > least else 1
    xs = np.linspace(_LEFT, _RIGHT, len(own.periods))
    step = round_step((most - least) / 3)
    ticks = np.arange(np.ceil(least / step), np.floor(most / step) + 1) * step

    def height(value: float) -> float:
        return round(_BOTTOM - (value - least) / (most - least) * (_BOTTOM - _TOP), 1)

    def points(values: np.ndarray) -> list[str]:
        return [f"{x:.1f},{height(value)}" for x, value in zip(xs, values, strict=True)]

    places = {"middle": len(xs) // 2, "end": len(xs) - 1, "start": 0}
    return {
        "band": " ".join([*points(own.low), *points(own.high)[::-1]]),
        "line": " ".join(points(own.mean)),
        "levels": [(height(t), terms.money(t) if own.is_money else count(t)) for t in ticks],
        "dates": {xs[n]: (side, terms.label(int(own.periods[n]))) for side, n in places.items()},
    }
