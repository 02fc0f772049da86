"""What advice risks and assumes, in a manager's words. Bold is as in Markdown."""

from wom_core.analysis.effects import EFFECTS
from wom_core.analysis.stress_test import RUNS
from wom_core.analysis.uncertainty import in_words
from wom_core.business.advice.advise import Advice
from wom_core.business.advice.plain_scenario.dependence import End
from wom_core.business.advice.plain_scenario.settings import as_now
from wom_core.business.beliefs.from_answers import RESISTANCE, effects_of
from wom_core.business.levers import Setting
from wom_core.business.money_and_dates import Terms, count, listed, significant
from wom_core.business.record import Business

_EFFECTS = {
    "price_drop": "a price a tenth higher costs {} of requests",
    "ad_lift": "a campaign brings {} more requests",
    "turnaway_drop": "serving a fifth fewer costs {} of the next period's requests",
}


def share(value: float) -> str:
    return f"{significant(100 * value, 2):g}%"


def effect(name: str, value: float, terms: Terms) -> str:
    return _EFFECTS[name].format(share(max(value, 0))).replace("period", terms.noun)


def dependence(advice: Advice) -> str:
    if not (found := advice.dependence):
        return "No input is stated to be unsure, so the advice takes them all as exact."
    terms, advised = advice.business.terms, advice.advised.setting

    def case(end: End) -> str:
        if found.name in EFFECTS:
            return effect(found.name, end.value, terms)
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
    if advised == advice.today.setting:
        return f"{stands}."
    gains = [f"{terms.about(end.gain)} if {case(end)}" for end in ends]
    return f"{stands}. The gain is about {gains[0]}, and {gains[1]}."


def _instead(advised: Setting, other: Setting, terms: Terms) -> str:
    parts = [f"charge {terms.money(other.price)}"] * (other.price != advised.price)
    if other.capacity is None or other.season:
        new_way = "let capacity follow " + ("the season" if other.season else "demand")
        parts += [new_way] * (other.staffing != advised.staffing)
    if other.capacity and other.capacity != advised.capacity:
        parts.append(f"have room for {'about ' * bool(other.season)}{count(other.capacity)}")
    if other.quiet_spend != advised.quiet_spend:
        when = terms.each if other.rhythm == 0 else "when quiet"
        parts.append(f"spend {terms.money(other.quiet_spend)} on ads {when}")
    if other.rhythm == 0 != advised.rhythm:
        parts.append("run no campaigns")
    elif other.rhythm != 0 and (
        advised.rhythm == 0 or other.campaign_spend != advised.campaign_spend
    ):
        parts.append(f"run campaigns of {terms.money(other.campaign_spend)}")
    return listed(parts or ["time campaigns and staffing differently"])


def risks(advice: Advice) -> list[str]:
    terms, advised, schedule = advice.business.terms, advice.advised, advice.advised.schedule
    loss, worse = (advised.profit < 0).mean(), (advised.profit < advice.today.profit).mean()
    chances = [f"{share(loss)} for a loss"] * bool(loss >= 0.005)
    chances += [f"{share(worse)} that carrying on would have earned more"] * bool(worse >= 0.005)
    said = [
        f"In a bad case, 1 time in 20, profit is {terms.about(advised.bad_case)} or less."
        + (f" The chance is {listed(chances)}." if chances else ""),
        dependence(advice),
    ]
    last, usual = schedule["requests"].iloc[-1], advice.today.schedule["requests"].iloc[-1]
    if last < 0.9 * usual:
        said.append(
            f"You end with {share(1 - last / usual)} fewer requests than by carrying on, and the "
            "plan counts nothing after its last period.".replace("period", terms.noun)
        )
    if advised.setting.rhythm is None:
        said.append(
            f"The profit assumes that you track each {terms.noun}'s requests, and move campaigns "
            f"when that says so. That comes to about {schedule['campaign_chance'].sum():.0f} in "
            "all."
        )
    return said


def assumptions(business: Business) -> list[str]:
    terms, now, unsure = business.terms, as_now(business), business.unsure
    said = list(business.warnings)
    if "described" in business.caveats:
        effects = [effect(name, value, terms) for name, value in effects_of(now).items()]
        said.append(f"From judgement, not data: {listed(effects)}.")
        if now.ad_resistance == RESISTANCE:
            said.append("Today is taken to be steady, and further ad spend to do less and less.")
    if not business.today:
        said.append("Carrying on as now means the low ad level in every period.")
    sizes = sorted({error for _, error in unsure.errors if error}, reverse=True)
    errors = [
        f"{listed([in_words(name) for name, own in unsure.errors if own == size])} by "
        f"±{share(size)}"
        for size in sizes
    ]
    noise = f"Requests vary by {share(unsure.noise)} by chance." if unsure.noise else ""
    said.append(f"May be off: {'; '.join(errors)}. {noise}".strip() if errors else noise)
    return [*filter(None, said), "Competitors do not react, and changing capacity costs nothing."]


def method(advice: Advice) -> str:
    return (
        f"This is the best of {advice.tried:,} settings tried, not a proven best. Profits are from "
        f"{RUNS:,} simulated runs that the choice was not made on."
    )
