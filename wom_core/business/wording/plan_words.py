"""What to change, in a manager's words. Bold is as in Markdown."""

from dataclasses import replace

import numpy as np

from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.evaluation import NINE_IN_TEN, Evaluation
from wom_core.business.planner.result import Advice
from wom_core.business.planner.search import SERVICE
from wom_core.business.planner.sensitivity import MATTERS
from wom_core.business.wording import own_words
from wom_core.business.wording.own_words import Pace
from wom_core.wording import count, listed, roughly, significant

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
# Days are asked about if these shares of requests are turned away, and of room unused, and if a
# capacity that followed demand would add this many times the plan's gain.
_TURNED_AWAY, _UNUSED, _TIMES_THE_GAIN = 0.05, 0.15, 2


def share(value: float) -> str:
    """As 12% or 0.4%. What is under a twentieth of one per cent is 0%."""
    return f"{significant(round(100 * value, 1), 2) + 0:,.10g}%"


def pace(advice: Advice) -> Pace:
    return Pace.of(advice.today.setting, advice.business.terms)


def headline(advice: Advice) -> str:
    """The largest gain comes first. A trial costs money, so it is never part of that sentence."""
    changes = list(filter(None, (_change(advice, lever) for lever in advice.levers)))
    if not advice.source.has_costs:
        return _without_costs(advice, changes)
    gain, setting = advice.expected_profit - advice.current_profit, advice.advised.setting
    is_as_set_up = replace(setting, trial=None) == advice.today.setting
    if not changes and (is_as_set_up or gain <= 0):
        sentences = [_carrying_on(advice), _wait(advice), ask_for_days(advice)]
    else:
        ask = ask_for_days(advice)
        sentences = [ask and f"{ask} Until then:", _changing(advice, changes, gain), _wait(advice)]
    return " ".join(filter(None, sentences))


def capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def _changing(advice: Advice, changes: list[str], gain: float) -> str:
    terms, span = advice.business.terms, pace(advice).span(advice.scenario.periods)
    usual = "opening as you planned" if advice.source.is_new else "carrying on as now"
    sentence = (
        f"**{capitalised(listed(changes or [_kept(advice)]))}.** Over {span} that should earn "
        f"about **{terms.about(abs(gain))} {'more' if gain >= 0 else 'less'}** than "
        f"{'carrying on as at set-up' if advice.done else usual}"
        f"{_nine_in_ten(terms, *advice.gain_range, '' if gain >= 0 else 'a gain of ')}."
    )
    without_trial = gain - advice.levers["timing"] * bool(advice.trial)
    if gain < 0 < without_trial:
        todo = sentence.partition(" Over ")[0]
        sentence = (
            f"{todo} Over {span} that should earn about **{terms.about(without_trial)} more**. "
            f"After the cost of your trial, the gain is {terms.about(gain)}"
            f"{_nine_in_ten(terms, *advice.gain_range)}."
        )
    elif gain < 0 and not advice.done:
        sentence = f"**Nothing found within your limits beats carrying on.** At best: {sentence}"
    else:
        sentence += _with_trial(advice)
    return f"{sentence} It still loses money." if advice.expected_profit < 0 else sentence


def _with_trial(advice: Advice) -> str:
    if not (trial := advice.advised.setting.trial):
        return ""
    return f" That counts a trial of two {'prices' if trial.lever == 'price' else 'ad spends'}."


def _carrying_on(advice: Advice) -> str:
    terms, profit = advice.business.terms, advice.expected_profit
    todo = "Open as planned" if advice.source.is_new and not advice.done else "Carry on as now"
    low, high = np.percentile(advice.advised.profit, NINE_IN_TEN)
    return (
        f"**{todo}: no change within your limits was found worth making.** Expect a "
        f"{'profit' if profit >= 0 else 'loss'} of about {terms.about(abs(profit))} over "
        f"{pace(advice).span(advice.scenario.periods)}"
        f"{_nine_in_ten(terms, low, high, '' if profit >= 0 else 'a profit of ')}."
        f"{_with_trial(advice)}"
    )


def _wait(advice: Advice) -> str:
    if advice.advised.last_wait is None:
        return ""
    wait = own_words.wait(advice.advised.last_wait, advice.business.terms)
    return (
        "The waiting list should clear."
        if wait == "none"
        else f"The wait should be about {wait} by then."
    )


def ask_for_days(advice: Advice) -> str:
    """A firm that turns many away while much room goes unused has it on the wrong days."""
    belief, terms = advice.belief, advice.business.terms
    if not belief or belief.week or terms.period not in ("day", "week"):
        return ""
    asking, room, lost = (
        getattr(belief.answers, n) for n in ("requests", "capacity", "turned_away")
    )
    if not (asking and room and lost) or belief.answers.measured:
        return ""
    unused, gain = room - asking + lost, advice.expected_profit - advice.current_profit
    is_uneven = lost >= _TURNED_AWAY * asking and unused >= _UNUSED * room
    if not is_uneven or advice.flexibility <= _TIMES_THE_GAIN * max(gain, 0):
        return ""
    turn, go = ("At set-up you turned", "went") if belief.done else ("You turn", "goes")
    return (
        f"**Give your figures day by day: the real gain may lie there.** {turn} away "
        f"{roughly(lost)} {terms.each} while room for {roughly(unused)} {go} unused, and room that "
        f"followed demand would earn up to {terms.about(advice.flexibility + max(gain, 0))} more."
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


def _nine_in_ten(terms: Terms, low: float, high: float, what: str = "") -> str:
    """With the signs of its chart, and so with `what` it is of where the sentence has others."""
    between = terms.between(low, high)
    return f" ({what}{between}, nine times in ten)" if " to " in between else ""


def _without_costs(advice: Advice, changes: list[str]) -> str:
    todo = listed(changes or ["carry on as now"])
    requests, lost = (advice.advised.schedule[name].sum() for name in ("requests", "turned_away"))
    serves = 1 - lost / requests if requests else 1
    aim = f", to serve {min(serves, SERVICE):.0%} of requests" if changes else ""
    lacks_price = advice.belief and advice.belief.answers.price is None
    needs = "your price and costs" if lacks_price else "your costs"
    return f"**{capitalised(todo)}{aim}.** What would pay cannot be said without {needs}."


def _change(advice: Advice, lever: str) -> str:
    terms, old, new = advice.business.terms, advice.current, advice.advised.setting
    if lever == "price" and new.price != old.price:
        return f"{_verb(old.price, new.price)} the price to {terms.money(new.price)}"
    if lever == "capacity" and new.week and new.week != old.week:
        more, less = own_words.days_changed(old, new)
        moves = {"more room on": more, "less on" if more else "less room on": less}
        by_day = ", ".join(
            f"{words} {own_words.days(days)}" for words, days in moves.items() if days
        )
        return f"staff by the day ({by_day})"
    if lever == "capacity" and (new.capacity, new.season) != (old.capacity, old.season):
        if new.capacity is None:
            return "let capacity follow demand"
        if new.season:
            return f"staff for {what_staffing_follows(advice)} ({capacity_range(advice.advised)})"
        if advice.advised.last_wait is not None:
            verb = _verb(old.capacity, new.capacity)
            return f"{verb} your slots to {count(new.capacity)} {terms.each}"
        return f"{_verb(old.capacity, new.capacity)} capacity to {count(new.capacity)}"
    drops_campaigns = new.rhythm == 0 != old.rhythm  # which names the spend itself
    if lever == "spend" and new.quiet_spend != old.quiet_spend and not drops_campaigns:
        spend = f"{terms.money(new.quiet_spend)} in a quiet {terms.noun}"
        spend = pace(advice).spend(new.quiet_spend) if new.rhythm == 0 else spend
        if not new.quiet_spend:
            return "stop advertising" if new.rhythm == 0 else "stop advertising between campaigns"
        return f"{_verb(old.quiet_spend, new.quiet_spend)} ads to {spend}"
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
    if advice.source.is_new:
        return "demand as it grows"
    if advice.belief and advice.belief.answers.measured:
        return "the forecast"
    is_short = advice.business.period in ("hour", "day") and not advice.today.setting.week
    return f"the busy {advice.business.period}s" if is_short else "the season"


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
    room = f"{capacity_range(plan)} a day" if s.week else room
    timing = f"Campaigns in {times} of {terms.span(periods)}" if times else "Only when called for"
    return {
        "price": terms.money(s.price),
        "capacity": "Follows demand" if s.capacity is None else room,
        "spend": Pace.of(s, terms).spend(s.quiet_spend)
        if steady
        else f"{quiet} when quiet, {campaign} in a campaign",
        "timing": "A trial" if s.trial else "None" if steady else timing,
    }


def held_back(advice: Advice) -> str:
    """An amount that was fixed, as following an option does, is a choice and not a limit."""
    terms, stated = advice.business.terms, dict(advice.business.brief.bounds)
    reached = {n: at for n, at in advice.held_back.items() if stated.get(n) != (at, at)}
    if advice.advised.last_wait is not None and "quiet_spend" not in stated:
        reached.pop("quiet_spend", None)  # a queue gets no more ads, whatever the limits
    if not reached:
        return ""

    def amount(name: str, at: float) -> str:
        if name in ("capacity", "max_campaigns"):
            return count(at)
        return pace(advice).spend(at) if name == "quiet_spend" else terms.money(at)

    limits = [f"{_LIMITS[name]} ({amount(name, at)})" for name, at in reached.items()]
    is_told = reached.get("capacity") in advice.source.capacity_reach
    several, are_own = len(limits) > 1, reached.keys() & {*stated, "budget", "max_campaigns"}
    return (
        f"{'The' if are_own or is_told else 'The default'} {'limits' if several else 'limit'} on "
        f"{listed(limits)} {'stop' if several else 'stops'} the advice, which would otherwise go "
        "further."
    )


def flexibility(advice: Advice) -> str:
    is_small = advice.flexibility <= MATTERS * abs(advice.expected_profit)
    if is_small or advice.today.setting.week or ask_for_days(advice):
        return ""
    return (
        "If capacity could follow demand exactly, at no extra cost, that would add about "
        f"{advice.business.terms.about(advice.flexibility)}."
    )
