"""What to change, in a manager's words. Bold is as in Markdown."""

from dataclasses import replace

import numpy as np

from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.evaluation import NINE_IN_TEN, Evaluation
from wom_core.business.planner.result import Advice
from wom_core.business.planner.search import SERVICE
from wom_core.business.planner.sensitivity import MATTERS
from wom_core.wording import count, listed, significant

LEVER_NAMES = {
    "timing": "Campaigns and trials",
    "spend": "Ads",
    "capacity": "Capacity",
    "price": "Price",
}
_LIMITS = {
    "price": "the price",
    "capacity": "capacity",
    "quiet_spend": "ad spend",
    "campaign_spend": "a campaign's spend",
    "max_campaigns": "the number of campaigns",
    "budget": "total ad spend",
}


def share(value: float) -> str:
    """As 12% or 0.4%. What is under a twentieth of one per cent is 0%."""
    return f"{significant(round(100 * value, 1), 2) + 0:,.10g}%"


def headline(advice: Advice) -> str:
    changes = list(filter(None, (_change(advice, lever) for lever in advice.levers)))
    if not advice.source.has_costs:
        return _without_costs(advice, changes)
    trial, tries = advice.advised.setting.trial, ""
    if trial:
        tries = "try two prices" if trial.lever == "price" else "try two ad spends"
    if not changes and replace(advice.advised.setting, trial=None) == advice.today.setting:
        return _carrying_on(advice, tries)

    terms, gain = advice.business.terms, advice.expected_profit - advice.current_profit
    todo = listed(list(filter(None, [*(changes or [_kept(advice)]), tries])))
    spread = _nine_in_ten(terms, *sorted(end if gain >= 0 else -end for end in advice.gain_range))
    usual = "opening as you planned" if advice.source.is_new else "carrying on as now"
    sentence = (
        f"**{capitalised(todo)}.** Over {terms.span(advice.scenario.periods)} that should earn "
        f"about **{terms.about(abs(gain))} {'more' if gain >= 0 else 'less'}** than "
        f"{'carrying on as at set-up' if advice.done else usual}{spread}."
    )
    if gain + max(advice.terminal_gain, 0) < 0 and not trial and not advice.business.actuals:
        sentence = f"**Nothing found within your limits beats carrying on.** At best: {sentence}"
    return f"{sentence} It still loses money." if advice.expected_profit < 0 else sentence


def capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def _carrying_on(advice: Advice, tries: str) -> str:
    terms, sign = advice.business.terms, 1 if advice.expected_profit >= 0 else -1
    todo = "Open as planned" if advice.source.is_new and not advice.done else "Carry on as now"
    todo += f", and {tries}" if tries else ": no change within your limits was found worth making"
    spread = _nine_in_ten(terms, *np.percentile(sign * advice.advised.profit, NINE_IN_TEN))
    return (
        f"**{todo}.** Expect a {'profit' if sign > 0 else 'loss'} of about "
        f"{terms.about(abs(advice.expected_profit))} over "
        f"{terms.span(advice.scenario.periods)}{spread}."
    )


def _kept(advice: Advice) -> str:
    """The levers that differ from set-up, and already stand where they should."""
    now, first = (
        lever_cells(each, advice.business.terms) for each in (advice.advised, advice.today)
    )
    names = {"price": "the price", "capacity": "capacity", "spend": "ads"}
    kept = [f"{name} at {now[n]}" for n, name in names.items() if now[n] != first[n]]
    is_plain = advice.advised.setting.capacity is not None and kept
    return f"keep {listed(kept)}" if is_plain else "keep to the plan"


def _nine_in_ten(terms: Terms, low: float, high: float) -> str:
    between = terms.between(low, high)
    return f" ({between}, nine times in ten)" if " to " in between else ""


def _without_costs(advice: Advice, changes: list[str]) -> str:
    todo = listed(changes or ["carry on as now"])
    requests, lost = (advice.advised.schedule[name].sum() for name in ("requests", "turned_away"))
    serves = 1 - lost / requests if requests else 1
    aim = f", to serve {SERVICE:.0%} of requests" if changes and serves >= SERVICE - 0.005 else ""
    lacks_price = advice.belief and advice.belief.answers.price is None
    needs = "your price and costs" if lacks_price else "your costs"
    return f"**{capitalised(todo)}{aim}.** What would pay cannot be said without {needs}."


def _change(advice: Advice, lever: str) -> str:
    terms, old, new = advice.business.terms, advice.current, advice.advised.setting
    if lever == "price" and new.price != old.price:
        return f"{_verb(old.price, new.price)} the price to {terms.money(new.price)}"
    if lever == "capacity" and (new.capacity, new.season) != (old.capacity, old.season):
        if new.capacity is None:
            return "let capacity follow demand"
        if new.season:
            return f"staff for {what_staffing_follows(advice)} ({capacity_range(advice.advised)})"
        return f"{_verb(old.capacity, new.capacity)} capacity to {count(new.capacity)}"
    drops_campaigns = new.rhythm == 0 != old.rhythm  # which names the spend itself
    if lever == "spend" and new.quiet_spend != old.quiet_spend and not drops_campaigns:
        when = terms.each if new.rhythm == 0 else f"in a quiet {terms.noun}"
        if not new.quiet_spend:
            return "stop advertising" if new.rhythm == 0 else "stop advertising between campaigns"
        return (
            f"{_verb(old.quiet_spend, new.quiet_spend)} ads to {terms.money(new.quiet_spend)} "
            f"{when}"
        )
    if (
        lever == "spend"
        and new.rhythm == old.rhythm != 0
        and new.campaign_spend != old.campaign_spend
    ):
        return f"spend {terms.money(new.campaign_spend)} in a campaign"
    if lever == "timing" and new.rhythm != old.rhythm:
        if new.rhythm == 0:
            return f"drop the campaigns for a steady {terms.money(new.quiet_spend)} {terms.each}"
        times, spend = len(advice.advised.campaigns), terms.money(new.campaign_spend)
        if not times:
            return f"run a campaign of {spend} only when tracking calls for one"
        if new.is_opening:
            first = terms.span(times) if times > 1 else terms.noun
            return f"run a campaign of {spend} in the first {first}"
        return f"run a campaign of {spend} in {times} of the {terms.span(advice.scenario.periods)}"
    return ""


def what_staffing_follows(advice: Advice) -> str:
    return "demand as it grows" if advice.source.is_new else "the season"


def _verb(old: float | None, new: float) -> str:
    return "set" if old is None else "raise" if new > old else "cut"


def capacity_range(plan: Evaluation) -> str:
    rooms = plan.schedule["capacity"]
    open_ones = rooms[rooms > 0] if rooms.any() else rooms
    least, most = count(open_ones.min()), count(open_ones.max())
    return least if least == most else f"{least} to {most}"


def lever_cells(plan: Evaluation, terms: Terms) -> dict[str, str]:
    """Where each lever stands, as a table's cell."""
    s, periods = plan.setting, len(plan.schedule)
    quiet, campaign, times = (
        terms.money(s.quiet_spend),
        terms.money(s.campaign_spend),
        len(plan.campaigns),
    )
    steady = s.rhythm == 0
    room = f"{capacity_range(plan)}, as scheduled" if s.season else capacity_range(plan)
    timing = f"Campaigns in {times} of {terms.span(periods)}" if times else "Only when called for"
    return {
        "price": terms.money(s.price),
        "capacity": "Follows demand" if s.capacity is None else room,
        "spend": f"{quiet} {terms.each}"
        if steady
        else f"{quiet} when quiet, {campaign} in a campaign",
        "timing": "A trial" if s.trial else "None" if steady else timing,
    }


def held_back(advice: Advice) -> str:
    terms = advice.business.terms
    limits = [
        f"{_LIMITS[name]} "
        f"({count(at) if name in ('capacity', 'max_campaigns') else terms.money(at)})"
        for name, at in advice.held_back.items()
    ]
    if not limits:
        return ""
    several, brief = len(limits) > 1, advice.business.brief
    are_usual = not advice.held_back.keys() & {*dict(brief.bounds), "budget", "max_campaigns"}
    the = "The default" if are_usual else "The"
    return (
        f"{the} {'limits' if several else 'limit'} on {listed(limits)} "
        f"{'stop' if several else 'stops'} the advice, which would otherwise go further."
    )


def flexibility(advice: Advice) -> str:
    if advice.flexibility <= MATTERS * abs(advice.expected_profit):
        return ""
    return (
        "If capacity could follow demand exactly, at no extra cost, that would add about "
        f"{advice.business.terms.about(advice.flexibility)}."
    )
