"""What advice risks and assumes, in a manager's words. Bold is as in Markdown."""

from wom_core.analysis.uncertainty import EFFECTS, in_words
from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.effects import FEWER_SERVED, JUDGED, PRICE_RISE
from wom_core.business.levers import Setting
from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.result import Advice
from wom_core.business.planner.sensitivity import Tail
from wom_core.business.wording.own_words import Pace
from wom_core.business.wording.plan_words import share
from wom_core.wording import count, listed, roughly

# By the name of its judgement: the input whose origin stands for an effect's.
_INPUTS = {
    "price_drop": "reservation_utility",
    "ad_lift": "ad_resistance",
    "turnaway_drop": "wom_weight",
}
_SOURCES = {
    "measured": "your history",
    "judged": "your judgement",
    "assumed": "the published range",
}


def as_share(name: str, size: float) -> float:
    """An effect as the share of requests that a manager would be asked for."""
    if name == "price_drop":
        return min(PRICE_RISE * size, 1)
    return size if name == "ad_lift" else 1 - (1 - FEWER_SERVED) ** size


def most_ads(belief: Belief) -> str:
    """The spend that the effect of ads is told for."""
    week = belief.answers.week
    stretch = Pace(belief.terms, len(week.open_days), True) if week else Pace(belief.terms)
    return stretch.spend(belief.today.campaign_spend)


def effect(name: str, amount: str, belief: Belief) -> str:
    requests = "no requests" if amount == "0%" else f"{amount} of requests"
    ads = most_ads(belief)
    return {
        "price_drop": f"a price a tenth higher loses {requests}",
        "ad_lift": f"ads of {ads} bring {'no' if amount == '0%' else amount} more requests",
        "turnaway_drop": f"always serving a fifth fewer loses {requests}",
    }[name]


def effect_range(name: str, belief: Belief) -> str:
    """That holds it nine times in ten."""
    low, _, high = belief.range_of(getattr(belief.effects, JUDGED[name]))
    return " to ".join(dict.fromkeys(share(as_share(name, end)) for end in (low, high)))


def dependence(advice: Advice) -> str:
    if not (found := advice.dependence):
        exact = "No input is stated to be unsure, so the advice takes them all as exact."
        return "" if advice.belief else exact
    terms, advised = advice.business.terms, advice.advised.setting

    def case(end: Tail) -> str:
        if advice.belief:
            return effect(found.name, share(as_share(found.name, end.value)), advice.belief)
        return f"it is {share(abs(end.value))} {'higher' if end.value > 0 else 'lower'}"

    ends = (found.low, found.high)
    changes = [
        f"If {case(end)}, it would be better to {_instead(advised, end.instead, terms)}."
        for end in ends
        if end.instead
    ]
    opening = f"The advice depends most on **{in_words(found.name)}**"
    if changes:
        return " ".join([f"{opening}, and would change within its range.", *changes])
    stands = f"{opening}, but would not change across its range"
    if not found.low.gain and not found.high.gain:
        return f"{stands}."
    gains = [f"{terms.about(end.gain)} if {case(end)}" for end in ends]
    return f"{stands}. The gain is about {gains[0]}, and {gains[1]}."


def _instead(advised: Setting, other: Setting, terms: Terms) -> str:
    parts = [f"charge {terms.money(other.price)}"] if other.price != advised.price else []
    if other.staffing not in ("constant", advised.staffing):
        parts.append(f"let capacity follow {'the forecast' if other.season else 'demand'}")
    if other.capacity and other.capacity != advised.capacity:
        room = f"{count(sum(other.week))} a week" if other.week else count(other.capacity)
        parts.append(f"have room for {'about ' if other.season else ''}{room}")
    if other.quiet_spend != advised.quiet_spend:
        steady, quiet = (
            Pace.of(other, terms).spend(other.quiet_spend),
            terms.money(other.quiet_spend),
        )
        spend = f"spend {steady if other.rhythm == 0 else f'{quiet} when quiet'} on ads"
        nothing = "run no ads" if other.rhythm == 0 else "run no ads when quiet"
        parts.append(spend if other.quiet_spend else nothing)
    if other.rhythm == 0 != advised.rhythm and "run no ads" not in parts:
        parts.append("run no campaigns")
    elif other.rhythm != 0 and (
        advised.rhythm == 0 or other.campaign_spend != advised.campaign_spend
    ):
        parts.append(f"run campaigns of {terms.money(other.campaign_spend)}")
    return listed(parts or ["time campaigns and staffing differently"])


def risks(advice: Advice) -> list[str]:
    terms, advised, schedule = advice.business.terms, advice.advised, advice.advised.schedule
    if not advice.source.has_costs:
        return []
    loss, worse = (advised.profit < 0).mean(), (advised.profit < advice.today.profit).mean()
    bad_case = f"profit is {terms.about(advised.bad_case)} or less"
    if advised.bad_case < 0:
        bad_case = f"you lose {terms.about(-advised.bad_case)} or more"
    events = {"for a loss": loss, "that carrying on would have earned more": worse}
    chances = [f"{share(chance)} {event}" for event, chance in events.items() if chance >= 0.005]
    sentences = [
        f"In a bad case, 1 time in 20, {bad_case}."
        + (f" The chance is {listed(chances)}." if chances else ""),
        dependence(advice),
    ]
    last, usual = schedule["requests"].iloc[-1], advice.today.schedule["requests"].iloc[-1]
    if advice.belief:
        later, gain = advice.terminal_gain, advice.expected_profit - advice.current_profit
        if abs(later) > 0.05 * abs(gain) > 0 and not advice.source.is_new:
            sentences.append(
                f"The plan leaves your name {'better' if later > 0 else 'worse'} than carrying on "
                f"would. That {'earns' if later > 0 else 'costs'} about {terms.about(abs(later))} "
                "afterwards, which the choice counted and these profits do not."
            )
    elif last < 0.9 * usual:
        sentences.append(
            f"You end with {share(1 - last / usual)} fewer requests than by carrying on, and the "
            f"plan counts nothing after its last {terms.noun}."
        )
    if advised.setting.rhythm is None:
        sentences.append(
            f"The profit assumes that you track each {terms.noun}'s requests, and move campaigns "
            f"when that says so. That comes to about {schedule['campaign_chance'].sum():.0f} in "
            "all."
        )
    return [*filter(None, sentences)]


def assumptions(advice: Advice) -> list[str]:
    found = _of_a_business(advice, advice.belief) if advice.belief else _of_a_scenario(advice)
    return [*filter(None, found), "Competitors do not react, and changing capacity costs nothing."]


def _of_a_business(advice: Advice, belief: Belief) -> list[str]:
    business, answers = advice.business, belief.answers
    sentences, origins = business.cautions, business.origins.by_name
    tracked = " and your tracked figures" if belief.lessons.taught.any() else ""
    is_idle = {
        "price_drop": "price" in advice.limits.held and not advice.trial,
        "ad_lift": "quiet_spend" in advice.limits.held,
        "turnaway_drop": advice.today.setting.capacity is None,
    }
    for name in (name for name in EFFECTS if not is_idle[name]):
        origin = origins.get(_INPUTS[name], "assumed")
        is_ours = name == "turnaway_drop" or (name == "price_drop" and answers.wait)
        source = "a wide range of our own" if is_ours and origin == "assumed" else _SOURCES[origin]
        sentences.append(
            f"From {source}{tracked}: {effect(name, effect_range(name, belief), belief)}."
        )
    if answers.is_new and not tracked:
        sentences.append(
            f"Once you are known, about {count(answers.usual_requests)} ask {business.terms.each}. "
            "That may well be off by half, until your own figures come in."
        )
    if diary := belief.diary:
        willing = diary.willing(diary.booked[-1], advice.current.capacity or 0)
        low, _, high = belief.range_of(1 - willing)
        sentences += [
            f"From a wide range of our own: {share(low)} to {share(high)} of those who would book "
            "are put off by the wait."
            if high > 0.005
            else "",
            "A new price applies to every visit, also to those that are already booked.",
        ]
    knows_peaks = answers.turned_away is not None or answers.measured or belief.done or diary
    if advice.today.setting.capacity is not None and not knows_peaks:
        lost = f"{roughly(advice.today.schedule['turned_away'].mean())} {business.terms.each}"
        sentences.append(f"Demand comes in peaks of a usual size, so about {lost} are turned away.")
    if answers.has_real_costs and answers.serving_cost is None:
        sentences.append("Serving a customer costs nothing beyond staff and space.")
    if answers.has_real_costs and answers.overheads is None:
        sentences.append("Profits are before overheads.")
    return sentences


def _of_a_scenario(advice: Advice) -> list[str]:
    unsure = advice.business.unsure
    sizes = sorted({error for _, error in unsure.errors if error}, reverse=True)
    errors = [
        f"{listed([in_words(name) for name, error in unsure.errors if error == size])} by "
        f"±{share(size)}"
        for size in sizes
    ]
    noise = f"Requests vary by {share(unsure.noise)} by chance." if unsure.noise else ""
    return [
        *advice.business.warnings,
        "The model's equations are taken to be true.",
        "Carrying on as now means the low ad level in every period.",
        f"May be off: {'; '.join(errors)}. {noise}".strip() if errors else noise,
    ]


def method(advice: Advice) -> str:
    if not advice.tried:
        return ""
    return (
        f"This is the best of {advice.tried:,} settings tried, not a proven best. Profits are from "
        f"{len(advice.advised.profit):,} simulated runs that the choice was not made on."
    )
