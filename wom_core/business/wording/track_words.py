"""What to do next, and what was learned. Bold is marked as in Markdown."""

import math

from wom_core.business.answers import DAYS
from wom_core.business.beliefs.effects import JUDGED
from wom_core.business.beliefs.week import periods_in_a_week
from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.result import Advice
from wom_core.business.planner.track import LEAST_RECENT, Tracking
from wom_core.business.record import COSTS
from wom_core.business.wording import small_print
from wom_core.business.wording.plan_words import capitalised, share
from wom_core.business.wording.small_print import effect_range
from wom_core.model.seasons import size_and_capacity
from wom_core.wording import count, listed, roughly

_NOTABLE = 0.05  # a share of requests
COLUMNS = {
    "requests": "Requests",
    "served": "Served",
    "wait": "Wait",
    "price": "Price",
    "capacity": "Capacity",
    "ad_spend": "Ad spend",
    "serving_cost": "Cost of serving one",
    "capacity_cost": "Staff and space for one",
    "overheads": "Overheads",
}
_MONEY = ("price", "ad_spend", *COSTS)


def headline(tracking: Tracking) -> str:
    return f"{next_step(tracking)} {against_forecast(tracking)}".strip()


def next_step(tracking: Tracking) -> str:
    terms, s = tracking.business.terms, tracking.business.scenario
    if tracking.ad_spend is None:
        return (
            f"**The plan is over: all {terms.span(tracking.period - 1)} are tracked.** "
            "Make a new one from today's figures."
        )
    when, held = terms.during(tracking.period), dict[str, str]()
    if (plan := tracking.renewed) and plan.advised.setting.week:
        return _next_week(tracking, plan)
    if plan:
        coming = plan.advised.schedule.iloc[0]
        if not plan.source.horizon.ahead.open[0]:
            return f"**You are closed {when}.**"
        price, held = coming["price"], plan.limits.held
        room = plan.advised.setting.capacity and coming["capacity"]
    else:
        price, room = s.price, size_and_capacity(s, tracking.period)[1]
    ads = f"spend {terms.money(tracking.ad_spend)} on ads" if tracking.ad_spend else "run no ads"
    steps = {
        "price": f"charge {terms.money(price)}",
        "capacity": f"have room for {count(room)}" if room else "",
        "quiet_spend": f"{ads} as a campaign" if tracking.advertising == "H" else ads,
    }
    todo = [step for name, step in steps.items() if step and held.get(name) != "not given"]
    return f"**{capitalised(when)}, {listed(todo or ['carry on as now'])}.**{_of_a_trial(tracking)}"


def _next_week(tracking: Tracking, plan: Advice) -> str:
    terms = tracking.business.terms
    week = plan.advised.schedule.head(periods_in_a_week(terms))
    days = terms.weekdays(int(week["period"].iloc[-1]))[plan.done :]
    rooms = zip(days, week["capacity"], strict=True)
    if not (open_days := [f"{count(room)} on {DAYS[day]}" for day, room in rooms if room]):
        return f"**You are closed in the week from {terms.when(tracking.period)}.**"
    spend, price = week["ad_spend"].sum(), terms.money(week["price"].iloc[0])
    ads = f"spend {terms.money(spend)} on ads" if spend else "run no ads"
    todo = [
        t for n, t in (("price", f"charge {price}"), ("ad_spend", ads)) if n not in plan.invented
    ]
    first = f"**From {terms.when(tracking.period)}, have room for {listed(open_days)}.**"
    return f"{first} In that week, {listed(todo)}.{_of_a_trial(tracking)}" if todo else first


def _of_a_trial(tracking: Tracking) -> str:
    trial = tracking.renewed.advised.setting.trial if tracking.renewed else None
    if not trial or tracking.period not in trial.amounts:
        return ""
    place = f"{tracking.business.terms.noun} {tracking.period - trial.first + 1} of {trial.periods}"
    return f" That {'price' if trial.lever == 'price' else 'spend'} is part of a trial ({place})."


def against_forecast(tracking: Tracking) -> str:
    terms, rows = tracking.business.terms, tracking.table.dropna(subset="requests")
    if tracking.belief and len(rows):
        actuals, taught = tracking.business.actuals, tracking.belief.lessons.taught
        is_told = [actuals[t].is_usual or taught[t] for t in rows.index]
        rows = rows[is_told].drop(index=[n - 1 for n in tracking.far], errors="ignore")
    if rows.empty:
        noun = "week" if tracking.renewed and tracking.renewed.today.setting.week else terms.noun
        return "" if tracking.ad_spend is None else f"Come back with that {noun}'s figures."
    if tracking.drifted and not tracking.belief:
        off = "far from" if tracking.miss is None else _off(tracking.miss)
        return (
            f"**The business has drifted: it is time to refit.** Over the last "
            f"{terms.span(tracking.recent)} requests were {off} the forecast, which is more than "
            "chance and the stated uncertainty explain."
        )
    last = rows.iloc[-1]
    seen, low, high = count(last["requests"]), roughly(last["low"]), roughly(last["high"])
    is_inside = last["low"] <= last["requests"] <= last["high"] or seen in (low, high)
    side = "within" if is_inside else "below" if last["requests"] < last["low"] else "above"
    when = capitalised(terms.during(int(last["period"])))
    verb = "booked" if tracking.business.has_a_wait else "asked"
    latest = f"{when}, {seen} {verb}, which is {side} the forecast of {low} to {high}."
    if tracking.belief:
        lost, expected = last["turned_away"], last["forecast_turned_away"]
        is_off = abs(lost - expected) > max(0.03 * last["requests"], 2 * expected**0.5, 2)
        is_counted = tracking.business.actuals[int(last["period"]) - 1].served is not None
        if not is_off or not is_counted or last["period"] in tracking.doubts:
            return latest
        expected = count(round(expected))
        return f"{latest} You turned away {count(lost)}, where about {expected} were expected."
    if tracking.recent >= LEAST_RECENT:
        return f"{latest} There is no call to refit."
    return f"{latest} It takes {terms.span(LEAST_RECENT)} to tell whether the business has drifted."


def _off(miss: float) -> str:
    return f"{abs(miss):.0%} {'above' if miss > 0 else 'below'}"


def figure(column: str, value: float, terms: Terms) -> str:
    return terms.money(value) if column in _MONEY else count(value)


def doubts(tracking: Tracking) -> dict[int, str]:
    """By period, a question about one that taught nothing."""
    terms, table, questions = tracking.business.terms, tracking.table, {}
    for period, kind in tracking.doubts.items():
        row, when = table.iloc[period - 1], terms.during(period)
        if kind == "far":
            actual = tracking.business.actuals[period - 1]
            slips = [
                f"{COLUMNS[name]} is {figure(name, getattr(actual, name), terms)}, where about "
                f"{figure(name, expected, terms)} was expected"
                for name, expected in tracking.far[period].items()
            ]
            question = f"{capitalised(when)}, {listed(slips)}. Is that right, or a slip?"
        elif kind == "odd":
            question = (
                f"{capitalised(when)}, Requests is {count(row['requests'])}, where about "
                f"{roughly(row['forecast'])} was expected. Is that a one-off, a slip, or the new "
                "normal?"
            )
        elif kind == "empty":
            question = f"Nobody asked {when}. Were you closed?"
        else:
            question = f"There are no figures for {terms.when(period)}. Were you closed?"
        questions[period] = f"{question} So far it has taught the plan nothing."
    return questions


def learned(tracking: Tracking) -> list[tuple[str, str, str]]:
    """For each effect: what it is, its range at set-up, and its range now."""
    now = tracking.belief
    assert now
    labels = {
        "price_drop": "Requests lost to a price a tenth higher",
        "ad_lift": f"Requests added by ads of {small_print.most_ads(now)}",
        "turnaway_drop": "Requests lost by always serving a fifth fewer",
    }
    return [
        (label, effect_range(name, now.at_set_up), effect_range(name, now))
        for name, label in labels.items()
    ]


def what_changed(tracking: Tracking) -> list[str]:
    """What the figures have shown since set-up, which is why the advice differs from the first."""
    if not (now := tracking.belief) or not tracking.recent:
        return []
    before, terms, sentences = now.at_set_up, tracking.business.terms, []
    if tracking.miss is not None and abs(tracking.miss) > _NOTABLE:
        sentences.append(
            f"Demand is running about {_off(tracking.miss)} what was first expected, at the same "
            "price and ads."
        )
    recent = tracking.table.head(now.done)[now.lessons.taught].tail(tracking.recent)
    ratio = now.range_of(now.effects.unevenness)[1] / before.range_of(before.effects.unevenness)[1]
    if now.today.capacity and not 2 / 3 < ratio < 1.5:
        sentences.append(
            f"Demand comes {'more' if ratio > 1 else 'less'} in peaks than was thought: you have "
            f"been turning away about {count(recent['turned_away'].mean())} {terms.each}."
        )
    for name, field in JUDGED.items():
        (low, _, high), (was_low, _, was_high) = (
            [small_print.as_share(name, end) for end in each.range_of(getattr(each.effects, field))]
            for each in (now, before)
        )
        if max(abs(low - was_low), abs(high - was_high)) > max(0.35 * (was_high - was_low), 0.01):
            found = small_print.effect(name, f"{share(low)} to {share(high)}", now)
            sentences.append(f"Your figures now say that {found}.")
    return sentences or ["So far, your figures are in line with what was believed."]


def score(tracking: Tracking) -> str:
    board, terms = tracking.scoreboard, tracking.business.terms
    if not (counted := int(board["profit"].count())) or not tracking.advice.source.has_costs:
        return ""
    last = board.iloc[-1]
    verb, earned = "earned" if last["earned"] >= 0 else "lost", terms.about(abs(last["earned"]))
    sentences = [f"**You have {verb} {earned} in {terms.span(counted)}.**"]
    if tracking.far:
        sentences.append("That includes the figures that are asked about.")
    if math.isnan(last["planned"]):
        sentences.append("What the first plan promised was not stored, and cannot be recovered.")
    else:
        sign = 1 if last["planned"] >= 0 else -1
        ends = terms.between(*sorted(sign * last[f"planned_{end}"] for end in ("low", "high")))
        expected = f"{'profit' if sign > 0 else 'loss'} of {terms.about(abs(last['planned']))}"
        sentences.append(f"The first plan expected a {expected} ({ends}).")
    gain, low, high = (last["earned"] - last[f"carrying_on{end}"] for end in ("", "_high", "_low"))
    if low or high:
        if low >= 0 or high <= 0:
            ends = terms.between(*sorted((abs(low), abs(high))))
        else:
            ends = f"from {terms.about(-low)} behind to {terms.about(high)} ahead"
        sentences.append(
            f"You are about {terms.about(abs(gain))} {'ahead of' if gain >= 0 else 'behind'} "
            f"carrying on as at set-up ({ends}, nine times in ten)."
        )
    return " ".join(sentences)


def reputation(tracking: Tracking) -> str:
    start = tracking.business.scenario.initial_reputation
    return (
        f"Your figures imply a reputation of {100 * tracking.reputation:.0f} out of 100, against "
        f"{100 * start:.0f} at the start."
    )
