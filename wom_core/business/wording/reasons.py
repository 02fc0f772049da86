"""Why each change pays, in figures that a manager can check on a napkin."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wom_core.business.answers import DAYS
from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.week import periods_in_a_week
from wom_core.business.levers import Setting, Trial
from wom_core.business.planner.evaluation import Change
from wom_core.business.planner.result import Advice
from wom_core.business.planner.schedule import levers_of
from wom_core.business.planner.search import SERVICE, share_served
from wom_core.business.planner.sources.believed import BEYOND_TRIED, TESTING_RUNS
from wom_core.business.planner.sources.believed_runs import BelievedRuns
from wom_core.business.wording.plan_words import (
    capacity_range,
    capitalised,
    pace,
    what_staffing_follows,
)
from wom_core.business.wording.small_print import effect, effect_range
from wom_core.model.arrays import Floats
from wom_core.model.period_step import serve
from wom_core.wording import count, listed, significant

_FEW = 0.05  # customers: fewer are told as "hardly any"


class Napkin(NamedTuple):
    """One change, in the mean open period; where each day has its room, in the mean week."""

    requests: float  # before it
    served: float
    capacity: float
    more_requests: float
    more_served: float
    at_once: float  # of those, how many would be served with no change in who asks
    more_capacity: float
    more_spend: float
    margin: float  # on one served customer, before it
    gain: float


def napkin(advice: Advice, belief: Belief, change: Change) -> Napkin:
    simulation = BelievedRuns.of(belief, TESTING_RUNS)
    stretches = max(int(np.count_nonzero(belief.ahead.open)), 1) / pace(advice).open_periods
    before, after = (simulation.path(setting).runs for setting in (change.before, change.after))
    at_once = after.served
    if change.levers == ("capacity",) and not belief.diary:
        markets = (market for market, _ in simulation.play([simulation.levers_of(change.after)]))
        at_once = np.vstack([serve(*each)[0] for each in zip(markets, before.demand, strict=True)])
    share_open = np.where(belief.ahead.open, belief.ahead.open, 1)[:, None]

    def mean(values: Floats) -> float:
        return float(values.mean(axis=1).sum() / stretches)

    paid_before, paid_after = (
        mean(runs.capacity / (share_open if setting.capacity else 1))
        for runs, setting in ((before, change.before), (after, change.after))
    )
    # Where capacity follows demand, each customer brings its cost too.
    follows = change.before.capacity is None and change.after.capacity is None
    today = belief.today
    return Napkin(
        requests=mean(before.demand),
        served=mean(before.served),
        capacity=paid_before,
        more_requests=mean(after.demand - before.demand),
        more_served=mean(after.served - before.served),
        at_once=mean(at_once - before.served),
        more_capacity=0 if follows else paid_after - paid_before,
        more_spend=mean(after.spend - before.spend),
        margin=change.before.price - today.serving_cost - today.capacity_cost * follows,
        gain=change.adds / stretches,
    )


def all_reasons(advice: Advice) -> list[str]:
    """A plain scenario has none, as its equations are its reasons."""
    if not advice.belief:
        return []
    sentences = [
        trial(advice) if advice.trial or advice.is_too_small_for_trials else "",
        riskier_remedy(advice),
        *held_levers(advice),
        cost_of_turning_away(advice),
        without_word_of_mouth(advice),
    ]
    return [*reasons(advice).values(), *filter(None, sentences)]


def reasons(advice: Advice) -> dict[str, str]:
    """By the first lever of each change, in the order in which their gains are counted."""
    assert advice.belief
    if not advice.source.has_costs:
        has_peaks = advice.advised.setting.capacity and not advice.belief.diary
        return {"capacity": _for_service(advice)} if has_peaks else {}
    return {
        change.levers[0]: _reason(advice, change, napkin(advice, advice.belief, change))
        for change in advice.changes
        if change.levers != ("timing",) or change.after.is_opening
    }


def _reason(advice: Advice, change: Change, n: Napkin) -> str:
    """A sentence for each amount that is earned, lost, saved or spent, and then their sum."""
    terms, each = advice.business.terms, pace(advice).each

    def worth(money: float, verbs: tuple[str, str] = ("earns", "loses")) -> str:
        return f"{verbs[money < 0]} {terms.about(abs(money))}"

    sentences = ["These changes pay only together."] if len(change.levers) > 1 else []
    if "capacity" in change.levers:
        cost = -n.more_capacity * advice.source.costs.capacity
        room = f"{_room(advice, change, n)} {worth(cost, ('saves', 'costs'))} {each}."
        sentences += [_as_it_stands(advice, change, n), room]
    if n.more_spend:
        ads = "Advertising more" if n.more_spend > 0 else "Advertising less"
        ads = "Over the plan, the opening campaign" if "timing" in change.levers else ads
        ads = "Over the plan, the change in ads" if {"timing", "spend"} <= {*change.levers} else ads
        sentences.append(f"{ads} {worth(-n.more_spend, ('saves', 'costs'))} {each}.")
    if rise := change.after.price - change.before.price:
        served = n.served + n.more_served
        sentences.append(
            f"Charging {terms.money(abs(rise))} {'more' if rise > 0 else 'less'} to each of the "
            f"{_customers(served)} that you serve {worth(rise * served)} {each}."
        )
    at_once = f"{_more(n.at_once)} are served"
    if change.levers != ("capacity",):
        verb = "book" if advice.advised.last_wait is not None else "ask"
        at_once = f"{_more(n.more_requests)} {verb} and {at_once}"
    sentences.append(
        f"{capitalised(at_once)}, which at {terms.money(n.margin)} each "
        f"{worth(n.at_once * n.margin)}."
    )
    if abs(later := n.more_served - n.at_once) > 1e-4 * n.served:
        sentences.append(
            f"As word gets round, {_more(later)} come, which {worth(later * n.margin)}."
        )
    side = "better" if n.gain >= 0 else "worse"
    leaves = f"That leaves you {terms.about(abs(n.gain))} {each} {side} off."
    return " ".join(filter(None, [*sentences, leaves]))


def _customers(amount: float) -> str:
    return f"{amount:,.0f}" if amount >= 10 else f"{significant(amount, 2):g}"


def _more(amount: float) -> str:
    many = f"about {_customers(abs(amount))}" if abs(amount) >= _FEW else "hardly any"
    return f"{many} {'more' if amount >= 0 else 'fewer'}"


def _room(advice: Advice, change: Change, n: Napkin) -> str:
    after, more = change.after, _more(n.more_capacity).removeprefix("about ")
    if after.week:
        return f"Staffing by the day, with room for {more} in all,"
    if after.season or after.capacity is None:
        follows = what_staffing_follows(advice) if after.season else "demand"
        return f"Following {follows}, with room for {more} on average,"
    return f"Room for {more}"


def _as_it_stands(advice: Advice, change: Change, n: Napkin) -> str:
    """What is wrong with the capacity: in the manager's own figures, where they apply."""
    assert advice.belief
    answers, each = advice.belief.answers, pace(advice).each
    if advice.belief.diary:
        return ""
    lost, served = n.requests - n.served, n.served
    is_today = change.before == advice.today.setting and not (advice.done or answers.is_new)
    told = (answers.turned_away or 0) * pace(advice).open_periods
    if is_today and told and told >= n.at_once and not (answers.market_index or answers.closed):
        lost, served = told, answers.requests * pace(advice).open_periods - told
    unused = f"room for about {_customers(max(n.capacity - served, 0))}"
    would, goes = ("", "goes") if is_today else ("would ", "would go")
    has_spare = n.capacity - served >= _FEW
    if lost < _FEW or (n.more_capacity < 0 and n.at_once < 0):
        return f"{capitalised(unused)} {each} {goes} unused." if has_spare else ""
    turned_away = f"{would}turn away about {_customers(lost)} {each}"
    if is_today and answers.turned_away == 0:
        return f"You turn nobody away as a rule, but allowing for busy spells you {turned_away}."
    return (
        f"You {turned_away}, while {unused} {goes} unused."
        if change.after.week and has_spare
        else f"You {turned_away}."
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
        factor, week = (100 + percent) / 100, today.week or ()
        larger = replace(today, capacity=factor * (today.capacity or 0))
        larger = today.with_week(tuple(factor * room for room in week)) if week else larger
        if share_served(simulation, larger) >= SERVICE:
            return f"{serves} Serving {SERVICE:.0%} takes about {percent}% more room."
    return serves


def cost_of_turning_away(advice: Advice) -> str:
    """One refusal lowers the share served by 1 / D, which loses the lasting elasticity's worth."""
    belief, terms = advice.belief, advice.business.terms
    if (
        not belief
        or belief.diary
        or not (advice.today.setting.capacity and advice.source.has_costs)
    ):
        return ""
    margin = advice.advised.setting.price - belief.today.serving_cost
    low, _, high = belief.range_of(belief.effects.turning_away)
    later = float(belief.weights @ belief.effects.turning_away) * margin
    when, elsewhere = "", ""
    if belief.week and np.count_nonzero(busy := belief.week.busy) > 1:
        days = [day for day in busy.argsort(kind="stable") if busy[day]]
        when = f" on {DAYS[days[-1]]}"
        part = terms.about(later * busy[days[0]] / busy.sum())
        elsewhere = f" Word gets round, so about {part} of that is lost on {DAYS[days[0]]}s."
    now = f"A customer who is turned away{when} costs you {terms.money(margin)} now"
    if high < 0.005:
        return f"{now}, and nothing later."
    return (
        f"{now}, and about {terms.about(later)} later in visits that never come "
        f"({terms.between(low * margin, high * margin)}, nine times in ten).{elsewhere}"
    )


def without_word_of_mouth(advice: Advice) -> str:
    """The paper's point: what a firm that ignored it would do, and what that would cost."""
    belief, terms = advice.belief, advice.business.terms
    if not (belief and advice.today.setting.capacity and advice.source.has_costs):
        return ""
    if not belief.effects.turning_away.any():
        return ""
    if advice.trial and advice.trial.trial.first <= advice.done:
        return ""  # the plan is held for the trial, so a new one would not compare
    advised, other = replace(advice.advised.setting, trial=None), advice.without_word_of_mouth
    if not (differences := _differences(advice, advised, other)):
        return "If you ignored word of mouth, your plan would be the same."
    profit, terminal_value = (
        runs.mean(axis=1) for runs in advice.source.testing().totals([advised, other])
    )
    cost, afterwards = profit[0] - profit[1], terminal_value[0] - terminal_value[1]
    ignoring = f"If you ignored word of mouth, you would {listed(differences)}."
    span = pace(advice).span(advice.scenario.periods)
    if cost > 0:
        return f"{ignoring} That would cost you about **{terms.about(cost)}** over {span}."
    if cost + afterwards > 0 and not belief.diary:
        in_all = terms.about(cost + afterwards)
        return f"{ignoring} That would cost nothing at first, but about {in_all} in the end."
    return f"{ignoring} On average that would cost you nothing."


def _differences(advice: Advice, advised: Setting, other: Setting) -> list[str]:
    horizon, money, stretch = advice.source.horizon, advice.business.terms.money, pace(advice)
    ours, theirs = (
        levers_of(setting, horizon).capacity[horizon.ahead.open > 0].mean() * stretch.open_periods
        for setting in (advised, other)
    )
    found = []
    if np.isfinite([ours, theirs]).all() and count(ours) != count(theirs):
        varies = advised.season or other.season or len(set(horizon.ahead.capacity) - {0}) > 1
        mean = f" {stretch.each}" if stretch.is_weekly else " on average" if varies else ""
        found.append(f"have room for {count(theirs)}{mean} instead of {count(ours)}")
    if other.price != advised.price:
        found.append(f"charge {money(other.price)}")
    if other.quiet_spend != advised.quiet_spend:
        found.append(f"spend {stretch.spend(other.quiet_spend)} on ads")
    return found


def riskier_remedy(advice: Advice) -> str:
    """Why a diary's plan is not the choice with the largest mean gain."""
    names = {"price": "A higher price", "capacity": "More slots", "quiet_spend": "Fewer ads"}
    ours = (advice.advised.profit < advice.today.profit).mean()
    for name, plan in sorted(advice.remedies.items(), key=lambda each: -each[1].mean):
        losing = (plan.profit < advice.today.profit).mean()
        if plan.mean > advice.expected_profit and losing >= ours + 0.01:
            return (
                f"{names[name]} would earn more on average, but the chance of doing worse than "
                f"carrying on is {losing:.0%}, against {ours:.0%} for the plan."
            )
    return ""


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
    elif advice.source.is_price_safe and advice.advised.setting.price != advice.current.price:
        sentences.append(
            "Nothing yet shows how your customers react to the price. It may still move, because "
            "a small move gains in at least 19 of 20 of the markets that you may be in."
        )
    elif "price" not in held and not advice.source.is_price_safe and _is_at_reach(advice):
        sentences.append(
            f"The price goes at most {BEYOND_TRIED:.0%} beyond those that you have tried. It may "
            "go further once you have tracked this one."
        )
    if held.get("quiet_spend") == "unknown" and advice.advised.last_wait is None:
        sentences.append(
            "You do not advertise. To weigh starting, give the most that you would spend."
        )
    return sentences


def _is_at_reach(advice: Advice) -> bool:
    near, every = advice.limits.ladders["price"], advice.limits.ladder("price")
    price = advice.advised.setting.price
    return price != advice.current.price and any(
        price == near[end] != every[end] for end in (0, -1)
    )


def trial(advice: Advice) -> str:
    """What to try, what it may cost and what it would settle; or why there is none."""
    if advice.is_too_small_for_trials and not advice.trial:
        return (
            "Your requests vary too much by chance for a short trial to tell anything, so the plan "
            "has none."
        )
    if not (case := advice.trial or advice.offer) or not (belief := advice.belief):
        return ""
    tried, terms = case.trial, advice.business.terms
    high, low = (_periods(tried, end, advice) for end in (tried.high, tried.low))
    verb, ads = ("Charge", "") if tried.lever == "price" else ("Spend", " on ads")
    more, less = terms.money(tried.high), terms.money(tried.low)
    todo = f"**{verb} {more}{ads} in {high}, and {less} in {low}.**"
    if tried.lever != "price" and pace(advice).is_weekly:
        todo = f"**Spend {more} a day on ads in {high}, and {less} in {low}.**"
    if terms.starts(1) is not None:
        todo += f" It begins {terms.during(tried.first)}."
    if tried.first <= belief.done:
        return f"{todo} This trial is under way, and the rest of the plan waits for its result."
    both = [replace(advice.advised.setting, trial=each) for each in (tried, None)]
    with_it, without = advice.source.testing().totals(both).profit
    costs = without - with_it
    cost, worst = (terms.about(max(float(c), 0)) for c in (costs.mean(), np.percentile(costs, 95)))
    name = "price_drop" if tried.lever == "price" else "ad_lift"
    return (
        f"{todo} This trial costs about {cost}, and {worst} in a bad case. For all that is known "
        f"today, {effect(name, effect_range(name, belief), belief)}. The trial should narrow that "
        f"range by about {round(100 * (1 - case.spread_left), -1):.0f}%. Knowing is worth about "
        f"{terms.about(case.value)}, which the plan's profit does not count."
    )


def _periods(tried: Trial, amount: float, advice: Advice) -> str:
    """Those in which a trial has that amount."""
    terms, is_weekly = advice.business.terms, pace(advice).is_weekly
    length, noun = (periods_in_a_week(terms), "week") if is_weekly else (1, terms.noun)
    numbers = sorted({(t - 1) // length + 1 for t, each in tried.amounts.items() if each == amount})
    first, last = numbers[0], numbers[-1]
    if len(numbers) > 2 and last - first == len(numbers) - 1:
        return f"{noun}s {first} to {last}"
    return f"{noun}s {listed([str(n) for n in numbers])}"
