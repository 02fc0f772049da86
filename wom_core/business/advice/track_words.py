"""What to spend next, and whether the forecast still holds. Bold is marked as in Markdown."""

from wom_core.business.advice.track import LEAST_WINDOW, Tracking
from wom_core.business.money_and_dates import count
from wom_core.model.seasons import size_and_capacity


def headline(tracking: Tracking) -> str:
    step, verdict = next_step(tracking), against_forecast(tracking)
    if tracking.drifted and tracking.ad_spend is not None:
        return f"{verdict} Until then: {step.replace('**', '')}"
    return f"{step} {verdict}"


def next_step(tracking: Tracking) -> str:
    terms = tracking.business.terms
    if tracking.ad_spend is None:
        return (
            f"**The plan is over: all {terms.span(tracking.period - 1)} are tracked.** "
            "Make a new one from today's figures."
        )
    kind = "Run a campaign" if tracking.advertising == "H" else "No campaign"
    spend = terms.money(tracking.ad_spend)
    s = tracking.business.scenario
    room = size_and_capacity(s, tracking.period)[1]
    staff = "" if room is None else f", with room for {count(room)}"
    return (
        f"**{kind} {terms.during(tracking.period)}: spend {spend} on ads.** "
        f"Charge {terms.money(s.price)}{staff}."
    )


def against_forecast(tracking: Tracking) -> str:
    terms, rows = tracking.business.terms, tracking.table.dropna(subset="requests")
    if rows.empty:
        return f"Nothing is tracked yet. Come back with the first {terms.noun}'s figures."
    if tracking.drifted:
        off = "far from" if tracking.miss is None else _off(tracking.miss)
        return (
            f"**The business has drifted: it is time to refit.** Over the last "
            f"{terms.span(tracking.window)} requests were {off} the forecast, which is more than "
            "chance and the stated uncertainty explain."
        )
    last = rows.iloc[-1]
    seen, low, high = (count(last[name]) for name in ("requests", "low", "high"))
    is_inside = last["low"] <= last["requests"] <= last["high"] or seen in (low, high)
    side = "within" if is_inside else "below" if last["requests"] < last["low"] else "above"
    verdict = (
        "There is no call to refit."
        if tracking.window >= LEAST_WINDOW
        else f"It takes {terms.span(LEAST_WINDOW)} to tell whether the business has drifted."
    )
    return f"The latest {seen} requests were {side} the forecast of {low} to {high}. {verdict}"


def _off(miss: float) -> str:
    return f"{abs(miss):.0%} {'above' if miss > 0 else 'below'}"


def reputation(tracking: Tracking) -> str:
    start = tracking.business.scenario.initial_reputation
    return (
        f"Your figures imply a reputation of {100 * tracking.reputation:.0f} out of 100, against "
        f"{100 * start:.0f} at the start."
    )
