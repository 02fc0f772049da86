"""The report: one dated page, for a partner or a bank."""

from datetime import date

import numpy as np

from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.result import Advice
from wom_core.business.planner.schedule import round_step
from wom_core.business.planner.track import Tracking
from wom_core.business.record import Business
from wom_core.business.wording import (
    own_words,
    plan_words,
    reasons,
    side_by_side,
    small_print,
    track_words,
)
from wom_core.wording import count, listed
from wom_ui.business.plan import charts, tables
from wom_ui.kit import documents

_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 640, 8, 122  # of the chart, in its own units
_BAR = 60  # the tallest of a week's


def report(business: Business, advice: Advice, tracking: Tracking | None, link: str) -> str:
    terms, periods, today = business.terms, advice.schedule["period"], date.today()
    prospect = charts.prospect(advice)
    return documents.rendered(
        "business/exports/report.html",
        title=f"{business.name}: the plan" if business.name else "The plan",
        dated=f"{today.day} {today:%B %Y}. For {plan_words.pace(advice).span(len(periods))} from "
        f"{terms.when(int(periods.iloc[0]))}.",
        headline=plan_words.headline(advice),
        profits=tables.profits(advice),
        levers=side_by_side.levers(advice),
        own=[
            table
            for table in (side_by_side.week(advice), side_by_side.remedies(advice))
            if len(table)
        ],
        days=_days(advice),
        title_of_chart=prospect.title,
        band_key=charts.BAND_KEY,
        chart=_drawn(prospect, terms),
        parts={
            "Why": [
                *reasons.all_reasons(advice),
                plan_words.held_back(advice),
            ],
            "So far": [track_words.score(tracking)] if tracking else [],
            "What could go wrong": small_print.risks(advice),
            "What was assumed": [_figures(advice), *small_print.assumptions(advice)],
        },
        method=small_print.method(advice),
        link=link,
    )


def _figures(advice: Advice) -> str:
    """Those that the reader does not find in the table of levers."""
    if not advice.belief:
        return ""
    answers, terms = advice.belief.answers, advice.business.terms
    costs = {
        "to serve a customer": answers.serving_cost,
        "for the staff and space for one": answers.capacity_cost,
        f"in overheads {terms.each}": answers.overheads,
    }
    stretch, what = plan_words.pace(advice), "requests" if answers.wait is None else "bookings"
    asking = f"{count(answers.requests * stretch.open_periods)} {what} {stretch.each}"
    known = [] if answers.is_new else [asking]
    known += [f"a wait of {own_words.wait(answers.wait, terms)}"] if answers.wait else []
    known += [f"{terms.money(amount)} {what}" for what, amount in costs.items() if amount]
    return f"The business's own figures at set-up: {listed(known)}." if known else ""


def _days(advice: Advice) -> list[tuple[str, float, float, float]]:
    """Each open day's place across the chart, and the heights of its room now and as advised."""
    figures = side_by_side.week_figures(advice)
    if figures.empty:
        return []
    rooms = figures[["now", "advised"]].to_numpy()
    now, advised = (rooms / rooms.max() * _BAR).round(1).T
    places = np.linspace(_LEFT, _RIGHT - _LEFT, len(figures)).round()
    return list(zip(figures["day"], places, now, advised, strict=True))


def _drawn(shown: charts.Prospect, terms: Terms) -> dict[str, object]:
    """The points and labels of a plain SVG, which prints and needs no script."""
    least, most = (
        min(shown.low.min(), shown.mean.min(), 0),
        max(shown.high.max(), shown.mean.max(), 0),
    )
    most = most if most > least else 1
    xs = np.linspace(_LEFT, _RIGHT, len(shown.periods))
    step = round_step((most - least) / 3)
    ticks = np.arange(np.ceil(least / step), np.floor(most / step) + 1) * step

    def height(value: float) -> float:
        return round(_BOTTOM - (value - least) / (most - least) * (_BOTTOM - _TOP), 1)

    def points(values: np.ndarray) -> list[str]:
        return [f"{x:.1f},{height(value)}" for x, value in zip(xs, values, strict=True)]

    places = {"middle": len(xs) // 2, "end": len(xs) - 1, "start": 0}
    return {
        "band": " ".join([*points(shown.low), *points(shown.high)[::-1]]),
        "line": " ".join(points(shown.mean)),
        "levels": [(height(t), terms.money(t) if shown.is_money else count(t)) for t in ticks],
        "dates": {xs[n]: (side, terms.label(int(shown.periods[n]))) for side, n in places.items()},
    }
