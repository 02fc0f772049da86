"""Why each change pays, in figures that a manager can check on a napkin."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wom_core.business.beliefs.belief import Belief
from wom_core.business.levers import Setting
from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.limits import BEYOND_TRIED
from wom_core.business.planner.planning import SERVICE, Plan, share_served
from wom_core.business.planner.result import Change
from wom_core.business.planner.schedule import levers_of
from wom_core.business.wording.plan_words import capacity_range, share, what_staffing_follows
from wom_core.business.wording.small_print import effect, effect_range
from wom_core.model.period_step import number_served
from wom_core.wording import count, listed, roughly


class Napkin(NamedTuple):
    """One change, in the mean open period."""

    requests: float  # before it
    served: float
    capacity: float
    more_requests: float
    more_served: float
    at_once: float  # of those, how many would be served with no change in who asks
    more_capacity: float
    more_spend: float
    margin: float  # on one served customer, before it


def napkin(plan: Plan, change: Change) -> Napkin:
    belief, periods = plan.belief, max(np.count_nonzero(plan.belief.ahead.open), 1)
    before, after = plan.runs.path(change.before), plan.runs.path(change.after)
    at_once = before.demand
    if change.after.capacity is not None:
        at_once = number_served(before.demand, after.capacity, plan.runs.belief.effects.unevenness)
    share_open = np.where(belief.ahead.open, belief.ahead.open, 1)[:, None]

    def mean(values: np.ndarray) -> float:
        return float(values.mean(axis=1).sum() / periods)

    paid = [
        mean(path.capacity / (share_open if setting.capacity else 1))
        for path, setting in ((before, change.before), (after, change.after))
    ]
    return Napkin(
        mean(before.demand),
        mean(before.served),
        paid[0],
        mean(after.demand - before.demand),
        mean(after.served - before.served),
        mean(at_once - before.served),
        paid[1] - paid[0],
        mean(after.spend - before.spend),
        _margin(belief, change.before)
        if change.lever != "capacity"
        else change.before.price - belief.today.serving_cost,
    )


def _margin(belief: Belief, setting: Setting) -> float:
    """Where capacity follows demand, each customer brings its cost too."""
    today = belief.today
    return setting.price - today.serving_cost - today.capacity_cost * (setting.capacity is None)


def all_reasons(plan: Plan) -> list[str]:
    sentences = [
        trial(plan),
        *held_levers(plan),
        cost_of_turning_away(plan),
        without_word_of_mouth(plan),
    ]
    return [*reasons(plan).values(), *filter(None, sentences)]


def reasons(plan: Plan) -> dict[str, str]:
    """By lever, for those that change, in the order in which their gains are counted."""
    if not plan.belief.answers.has_real_costs:
        return {"capacity": _for_service(plan)} if plan.advised.setting.capacity else {}
    found = {}
    for place, change in enumerate(plan.changes):
        if change.lever == "timing" and not change.after.is_opening:
            continue
        figures, terms = napkin(plan, change), plan.business.terms
        if change.lever == "capacity":
            is_hypothetical = bool(place or plan.belief.done or plan.belief.answers.is_new)
            found["capacity"] = _for_capacity(plan, figures, place > 0, is_hypothetical)
        elif change.lever == "price":
            found["price"] = _for_price(change, figures, terms)
        else:
            found[change.lever] = _for_ads(figures, terms, change.lever == "timing")
    return found


def _more(amount: float) -> str:
    return f"{roughly(abs(amount))} {'more' if amount >= 0 else 'fewer'}"


def _for_capacity(plan: Plan, n: Napkin, is_after_others: bool, would: bool) -> str:
    terms, setting = plan.business.terms, plan.advised.setting
    cost = terms.about(abs(n.more_capacity) * plan.belief.today.capacity_cost)
    lost, later, margin = n.requests - n.served, n.more_served - n.at_once, terms.money(n.margin)
    answers, then, served = plan.belief.answers, "then " * is_after_others, n.served
    if (
        answers.turned_away is not None
        and not would
        and not (answers.market_index or answers.closed)
    ):
        # The manager's own figures, and not their means over the plan.
        lost, served = answers.turned_away, answers.requests - answers.turned_away
    if n.more_capacity >= 0 or n.at_once >= 0:
        now = f"You {'would ' * would}{then}turn away about {roughly(lost)} {terms.each}."
    else:
        unused = roughly(max(n.capacity - served, 0))
        goes = f"would {then}go" if would else "goes"
        now = f"Room for about {unused} {terms.each} {goes} unused."
    room = f"Room for {_more(n.more_capacity)}"
    if setting.season or setting.capacity is None:
        follows = what_staffing_follows(plan) if setting.season else "demand"
        room = f"Following {follows}, with room for {_more(n.more_capacity)} on average,"
    costs = f"{room} {'costs' if n.more_capacity >= 0 else 'saves'} {cost}"
    if n.at_once >= 0:
        at_once = f"wins back {roughly(n.at_once)} of them at {margin} each"
        afterwards = f", and about {roughly(later)} more who would have stayed away"
    else:
        at_once = f"turns away {roughly(-n.at_once)} more at {margin} each"
        afterwards = f", and loses about {roughly(-later)} more who then stay away"
    is_felt = bool(later * n.at_once > 0 and abs(later) >= min(0.5, 0.2 * abs(n.at_once)))
    return f"{now} {costs}, {at_once}{afterwards}." if is_felt else f"{now} {costs}, and {at_once}."


def _for_price(change: Change, n: Napkin, terms: Terms) -> str:
    rise, served = change.after.price - change.before.price, n.served + n.more_served
    asking = (
        f"{share(abs(n.more_requests) / max(n.requests, 1e-9))} {'fewer' if rise > 0 else 'more'}"
    )
    return (
        f"At {terms.money(change.after.price)}, about {asking} ask. You serve about "
        f"{_more(n.more_served)} {terms.each}, at {terms.money(n.margin)} each, and earn "
        f"{terms.money(abs(rise))} {'more' if rise > 0 else 'less'} on each of the "
        f"{roughly(served)} that you serve."
    )


def _for_ads(n: Napkin, terms: Terms, is_opening: bool) -> str:
    spend, worth = terms.about(abs(n.more_spend)), terms.about(abs(n.more_served) * n.margin)
    spends = f"Spending {spend} {'more' if n.more_spend >= 0 else 'less'} {terms.each}"
    if is_opening:
        spends = f"Over the plan, the opening campaign comes to {spend} {terms.each}. That"
    return (
        f"{spends} brings about {_more(n.more_requests)} requests. So you serve about "
        f"{_more(n.more_served)}, at {terms.money(n.margin)} each, which is {worth}."
    )


def _for_service(plan: Plan) -> str:
    before, after = (share_served(plan.runs, own.setting) for own in (plan.today, plan.advised))
    serves = f"Today's capacity serves about {before:.0%} of requests."
    if plan.advised.setting.capacity != plan.today.setting.capacity:
        return f"{serves} Room for {capacity_range(plan.advised)} would serve {after:.0%}."
    if before >= SERVICE:
        return serves
    factors = (n / 100 for n in range(105, 305, 5))
    room = plan.today.setting.capacity or 0
    enough = next(
        (
            f
            for f in factors
            if share_served(plan.runs, replace(plan.today.setting, capacity=f * room)) >= SERVICE
        ),
        None,
    )
    return (
        f"{serves} Serving {SERVICE:.0%} takes about {enough - 1:.0%} more room."
        if enough
        else serves
    )


def cost_of_turning_away(plan: Plan) -> str:
    """One refusal lowers the share served by 1 / D, which loses the lasting elasticity's worth."""
    belief, terms = plan.belief, plan.business.terms
    if plan.today.setting.capacity is None or not belief.answers.has_real_costs:
        return ""
    margin = plan.advised.setting.price - belief.today.serving_cost
    low, _, high = belief.range_of(belief.effects.turning_away)
    mean = float(belief.weights @ belief.effects.turning_away)
    now = f"A customer who is turned away costs you {terms.money(margin)} now"
    if high < 0.005:
        return f"{now}, and nothing later."
    return (
        f"{now}, and about {terms.about(mean * margin)} later in visits that never come "
        f"({terms.between(low * margin, high * margin)}, nine times in ten)."
    )


def without_word_of_mouth(plan: Plan) -> str:
    if not cost_of_turning_away(plan) or not plan.belief.effects.turning_away.any():
        return ""
    advised, other, terms = plan.advised.setting, plan.without_word_of_mouth, plan.business.terms
    if plan.trial and plan.trial.trial.first <= plan.belief.done:
        return ""  # the plan is held for the trial, so a new one would not compare
    rooms = [
        levers_of(own, plan.belief).capacity[plan.belief.ahead.open > 0].mean()
        for own in (advised, other)
    ]
    differences = []
    if np.isfinite(rooms).all() and count(rooms[0]) != count(rooms[1]):
        mean = " on average" * bool(
            advised.season or other.season or plan.belief.answers.capacity_index
        )
        differences.append(f"room for {count(rooms[1])}{mean} instead of {count(rooms[0])}")
    if other.price != advised.price:
        differences.append(f"a price of {terms.money(other.price)}")
    if other.quiet_spend != advised.quiet_spend:
        differences.append(f"ads of {terms.money(other.quiet_spend)}")
    return f"Without word of mouth, the advice would be {listed(differences or ['the same'])}."


def held_levers(plan: Plan) -> list[str]:
    """Why a lever that was not locked stays as it is, and what would free it."""
    held, sentences = plan.limits.held, []
    names = {"price": "your price", "capacity": "your capacity", "quiet_spend": "your ad spend"}
    missing = [words for name, words in names.items() if held.get(name) == "not given"]
    missing += ["what staff and space cost"] * (plan.belief.answers.capacity_cost is None)
    if missing:
        sentences.append(f"For advice on more, give {listed(missing)}.")
    if held.get("price") == "unknown":
        sentences.append(
            "The price stays, because nothing yet shows how your customers react to it. "
            + (
                "The trial will."
                if plan.trial and plan.trial.trial.lever == "price"
                else "Your own judgement or a history of prices would free it."
            )
        )
    elif "price" not in held and _is_at_reach(plan):
        sentences.append(
            f"The price goes at most {BEYOND_TRIED:.0%} beyond those that you have tried. It may "
            "go further once you have tracked this one."
        )
    if held.get("quiet_spend") == "unknown":
        sentences.append(
            "You do not advertise. To weigh starting, give the most that you would spend."
        )
    return sentences


def _is_at_reach(plan: Plan) -> bool:
    near, every = plan.limits.ladders["price"], plan.limits.ladder("price")
    return any(plan.advised.setting.price == near[end] != every[end] for end in (0, -1))


def trial(plan: Plan) -> str:
    """What to try, what it may cost and what it would settle; or why there is none."""
    if not (case := plan.trial):
        return plan.is_too_small * (
            "Your requests vary too much by chance for a short trial to tell anything, so the plan "
            "has none."
        )
    own, belief, terms = case.trial, plan.belief, plan.business.terms
    high, low = (
        _periods([period for period, amount in own.amounts.items() if amount == end], terms)
        for end in (own.high, own.low)
    )
    verb, ads = ("Charge", "") if own.lever == "price" else ("Spend", " on ads")
    todo = (
        f"**{verb} {terms.money(own.high)}{ads} in {high}, and {terms.money(own.low)} in {low}.**"
    )
    if terms.starts(1) is not None:
        todo += f" {terms.noun.capitalize()} {own.first} is {terms.when(own.first)}."
    if own.first <= belief.done:
        return f"{todo} This trial is under way, and the rest of the plan waits for its result."
    setting = plan.advised.setting
    costs = np.diff(plan.runs.totals([setting, replace(setting, trial=None)]).profit, axis=0)
    cost, worst = (terms.about(max(float(c), 0)) for c in (costs.mean(), np.percentile(costs, 95)))
    name = "price_drop" if own.lever == "price" else "ad_lift"
    return (
        f"{todo} This trial costs about {cost}, and {worst} in a bad case. For all that is known "
        f"today, {effect(name, effect_range(name, belief), belief)}. The trial should narrow that "
        f"range by about {round(100 * (1 - case.spread_left), -1):.0f}%. Knowing is worth about "
        f"{terms.about(case.value)}, which the plan's profit does not count."
    )


def _periods(numbers: list[int], terms: Terms) -> str:
    first, last = numbers[0], numbers[-1]
    if len(numbers) > 2 and last - first == len(numbers) - 1:
        return f"{terms.noun}s {first} to {last}"
    return f"{terms.noun}s {listed([str(n) for n in numbers])}"
