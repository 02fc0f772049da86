"""Why each change pays, in figures that a manager can check on a napkin."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wom_core.business.beliefs.belief import Belief
from wom_core.business.levers import Setting
from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.evaluation import Change
from wom_core.business.planner.result import Advice
from wom_core.business.planner.schedule import levers_of
from wom_core.business.planner.search import SERVICE, share_served
from wom_core.business.planner.sources.believed import BEYOND_TRIED, TESTING_RUNS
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


def napkin(advice: Advice, belief: Belief, change: Change) -> Napkin:
    simulation, periods = advice.source.testing(), max(np.count_nonzero(belief.ahead.open), 1)
    before, after = (simulation.path(setting).runs for setting in (change.before, change.after))
    at_once = before.demand
    if change.after.capacity is not None:
        unevenness = belief.sample(TESTING_RUNS).effects.unevenness
        at_once = number_served(before.demand, after.capacity, unevenness)
    share_open = np.where(belief.ahead.open, belief.ahead.open, 1)[:, None]

    def mean(values: np.ndarray) -> float:
        return float(values.mean(axis=1).sum() / periods)

    paid_before, paid_after = (
        mean(runs.capacity / (share_open if setting.capacity else 1))
        for runs, setting in ((before, change.before), (after, change.after))
    )
    margin = _margin(belief, change.before)
    if change.lever == "capacity":
        margin = change.before.price - belief.today.serving_cost
    return Napkin(
        requests=mean(before.demand),
        served=mean(before.served),
        capacity=paid_before,
        more_requests=mean(after.demand - before.demand),
        more_served=mean(after.served - before.served),
        at_once=mean(at_once - before.served),
        more_capacity=paid_after - paid_before,
        more_spend=mean(after.spend - before.spend),
        margin=margin,
    )


def _margin(belief: Belief, setting: Setting) -> float:
    """Where capacity follows demand, each customer brings its cost too."""
    today = belief.today
    return setting.price - today.serving_cost - today.capacity_cost * (setting.capacity is None)


def all_reasons(advice: Advice) -> list[str]:
    """A plain scenario has none, as its equations are its reasons."""
    if not advice.belief:
        return []
    sentences = [
        trial(advice),
        *held_levers(advice),
        cost_of_turning_away(advice),
        without_word_of_mouth(advice),
    ]
    return [*reasons(advice).values(), *filter(None, sentences)]


def reasons(advice: Advice) -> dict[str, str]:
    """By lever, for those that change, in the order in which their gains are counted."""
    assert advice.belief
    if not advice.source.has_costs:
        return {"capacity": _for_service(advice)} if advice.advised.setting.capacity else {}
    found = {}
    for place, change in enumerate(advice.changes):
        if change.lever == "timing" and not change.after.is_opening:
            continue
        figures, terms = napkin(advice, advice.belief, change), advice.business.terms
        if change.lever == "capacity":
            is_hypothetical = bool(place or advice.done or advice.source.is_new)
            found["capacity"] = _for_capacity(advice, figures, place > 0, is_hypothetical)
        elif change.lever == "price":
            found["price"] = _for_price(change, figures, terms)
        else:
            found[change.lever] = _for_ads(figures, terms, change.lever == "timing")
    return found


def _more(amount: float) -> str:
    return f"{roughly(abs(amount))} {'more' if amount >= 0 else 'fewer'}"


def _for_capacity(advice: Advice, n: Napkin, is_after_others: bool, would: bool) -> str:
    assert advice.belief
    terms, setting = advice.business.terms, advice.advised.setting
    cost = terms.about(abs(n.more_capacity) * advice.source.costs.capacity)
    lost, later, margin = n.requests - n.served, n.more_served - n.at_once, terms.money(n.margin)
    answers, then, served = advice.belief.answers, "then " if is_after_others else "", n.served
    if (
        answers.turned_away is not None
        and not would
        and not (answers.market_index or answers.closed)
    ):
        # The manager's own figures, and not their means over the plan.
        lost, served = answers.turned_away, answers.requests - answers.turned_away
    if n.more_capacity >= 0 or n.at_once >= 0:
        now = f"You {'would ' if would else ''}{then}turn away about {roughly(lost)} {terms.each}."
    else:
        unused = roughly(max(n.capacity - served, 0))
        goes = f"would {then}go" if would else "goes"
        now = f"Room for about {unused} {terms.each} {goes} unused."
    room = f"Room for {_more(n.more_capacity)}"
    if setting.season or setting.capacity is None:
        follows = what_staffing_follows(advice) if setting.season else "demand"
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


def _for_service(advice: Advice) -> str:
    simulation, today = advice.source.testing(), advice.today.setting
    before, after = (share_served(simulation, s) for s in (today, advice.advised.setting))
    serves = f"Today's capacity serves about {before:.0%} of requests."
    if advice.advised.setting.capacity != advice.today.setting.capacity:
        return f"{serves} Room for {capacity_range(advice.advised)} would serve {after:.0%}."
    if before >= SERVICE:
        return serves
    for percent in range(5, 205, 5):
        larger = replace(today, capacity=(100 + percent) / 100 * (today.capacity or 0))
        if share_served(simulation, larger) >= SERVICE:
            return f"{serves} Serving {SERVICE:.0%} takes about {percent}% more room."
    return serves


def cost_of_turning_away(advice: Advice) -> str:
    """One refusal lowers the share served by 1 / D, which loses the lasting elasticity's worth."""
    belief, terms = advice.belief, advice.business.terms
    if not belief or advice.today.setting.capacity is None or not advice.source.has_costs:
        return ""
    margin = advice.advised.setting.price - belief.today.serving_cost
    low, _, high = belief.range_of(belief.effects.turning_away)
    mean = float(belief.weights @ belief.effects.turning_away)
    now = f"A customer who is turned away costs you {terms.money(margin)} now"
    if high < 0.005:
        return f"{now}, and nothing later."
    return (
        f"{now}, and about {terms.about(mean * margin)} later in visits that never come "
        f"({terms.between(low * margin, high * margin)}, nine times in ten)."
    )


def without_word_of_mouth(advice: Advice) -> str:
    belief, horizon = advice.belief, advice.source.horizon
    if not belief or not cost_of_turning_away(advice) or not belief.effects.turning_away.any():
        return ""
    advised, other, terms = (
        advice.advised.setting,
        advice.without_word_of_mouth,
        advice.business.terms,
    )
    if advice.trial and advice.trial.trial.first <= advice.done:
        return ""  # the plan is held for the trial, so a new one would not compare
    rooms = [
        levers_of(setting, horizon).capacity[horizon.ahead.open > 0].mean()
        for setting in (advised, other)
    ]
    differences = []
    if np.isfinite(rooms).all() and count(rooms[0]) != count(rooms[1]):
        varies = advised.season or other.season or belief.answers.capacity_index
        mean = " on average" if varies else ""
        differences.append(f"room for {count(rooms[1])}{mean} instead of {count(rooms[0])}")
    if other.price != advised.price:
        differences.append(f"a price of {terms.money(other.price)}")
    if other.quiet_spend != advised.quiet_spend:
        differences.append(f"ads of {terms.money(other.quiet_spend)}")
    return f"Without word of mouth, the advice would be {listed(differences or ['the same'])}."


def held_levers(advice: Advice) -> list[str]:
    """Why a lever that was not locked stays as it is, and what would free it."""
    held, sentences = advice.limits.held, []
    names = {"price": "your price", "capacity": "your capacity", "quiet_spend": "your ad spend"}
    missing = [words for name, words in names.items() if held.get(name) == "not given"]
    if advice.belief and advice.belief.answers.capacity_cost is None:
        missing.append("what staff and space cost")
    if missing:
        sentences.append(f"For advice on more, give {listed(missing)}.")
    if held.get("price") == "unknown":
        sentences.append(
            "The price stays, because nothing yet shows how your customers react to it. "
            + (
                "The trial will."
                if advice.trial and advice.trial.trial.lever == "price"
                else "Your own judgement or a history of prices would free it."
            )
        )
    elif "price" not in held and _is_at_reach(advice):
        sentences.append(
            f"The price goes at most {BEYOND_TRIED:.0%} beyond those that you have tried. It may "
            "go further once you have tracked this one."
        )
    if held.get("quiet_spend") == "unknown":
        sentences.append(
            "You do not advertise. To weigh starting, give the most that you would spend."
        )
    return sentences


def _is_at_reach(advice: Advice) -> bool:
    near, every = advice.limits.ladders["price"], advice.limits.ladder("price")
    return any(advice.advised.setting.price == near[end] != every[end] for end in (0, -1))


def trial(advice: Advice) -> str:
    """What to try, what it may cost and what it would settle; or why there is none."""
    if advice.is_too_small_for_trials and not advice.trial:
        return (
            "Your requests vary too much by chance for a short trial to tell anything, so the plan "
            "has none."
        )
    if not (case := advice.trial) or not (belief := advice.belief):
        return ""
    tried, terms = case.trial, advice.business.terms
    high, low = (
        _periods([period for period, amount in tried.amounts.items() if amount == end], terms)
        for end in (tried.high, tried.low)
    )
    verb, ads = ("Charge", "") if tried.lever == "price" else ("Spend", " on ads")
    more, less = terms.money(tried.high), terms.money(tried.low)
    todo = f"**{verb} {more}{ads} in {high}, and {less} in {low}.**"
    if terms.starts(1) is not None:
        todo += f" {terms.noun.capitalize()} {tried.first} is {terms.when(tried.first)}."
    if tried.first <= belief.done:
        return f"{todo} This trial is under way, and the rest of the plan waits for its result."
    setting = advice.advised.setting
    with_it, without = (
        advice.source.testing().totals([setting, replace(setting, trial=None)]).profit
    )
    costs = without - with_it
    cost, worst = (terms.about(max(float(c), 0)) for c in (costs.mean(), np.percentile(costs, 95)))
    name = "price_drop" if tried.lever == "price" else "ad_lift"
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
