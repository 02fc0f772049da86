"""The questions in a business's own terms, and what each answer comes to."""

from collections.abc import Mapping
from typing import Any

from wom_core import limits
from wom_core.business.answers import QUESTIONS, Answers, Prompt
from wom_core.business.beliefs.effects import FEWER_SERVED, PRICE_RISE
from wom_core.business.beliefs.today import today_of
from wom_core.business.money_and_dates import Terms
from wom_core.business.planner.result import Advice
from wom_core.business.wording.plan_words import pace
from wom_core.wording import count, roughly

INVITATION = (
    "**A few figures give you a plan.** Everything else is optional, and can be added later."
)
CHANGE = "**Change any answer, and the plan follows.**"
TRACKED = " These are your figures from before the plan began. What you tracked since is kept."
UPLOAD_AGAIN = (
    "Your files went with the connection, as they are only ever held in memory. Please upload them "
    "again."
)
ON_THE_DEVICE = (
    "This browser keeps your business, and offers it when you come back. The server stores "
    "nothing. To use it on another device, save a file, or share a link from Plan or Track."
)
# Boxes that the form turns into answers.
OF_THE_FORM = {
    "served": Prompt("Customers served in a period", "In a usual period, as your books show."),
    "bookings": Prompt(
        "Bookings made in a period",
        "New bookings in a usual period, whatever date they are for.",
        limits.MIN_AMOUNT,
    ),
    "staff_cost": Prompt(
        "Staff and space in a period",
        "What they cost in all, whether customers come or not. Count your own pay if more work "
        "would mean hiring, and leave out what would not change with capacity, such as rent.",
    ),
}
ASKED = (
    QUESTIONS
    | OF_THE_FORM
    | {
        "full_spend": Prompt(
            "Cost of ad level 1", "What a period at your file's level 1 would cost."
        )
    }
)
_LABELS = {
    "expected_requests": "Requests once you are known",
    "turned_away": "Turned away in a period",
    "campaign_spend": "Most for ads in a period",
    "wait": "Wait for a slot, in periods",
}
_LABELS_BY_KIND = {
    "book": {"capacity": "Slots in a period", "capacity_step": "Slots that one hire adds"},
    "week": {
        "capacity_step": "Room that one worker adds",
        "least_capacity": "Room with the least staff",
        "most_capacity": "Most your seats allow",
    },
}
_WHILE_EMPTY = {
    "requests": "All who ask, served or not.",
    "turned_away": "A guess will do; 0 if none.",
    "serving_cost": "Such as food or materials.",
    "staff_cost": "In all, as your books show.",
    "capacity_cost": "Their cost a period ÷ capacity.",
}
_FOR_A_DAY = {
    "capacity_step": "In a day, such as one cook.",
    "least_capacity": "In a day.",
    "most_capacity": "In a day.",
}


def in_terms(text: str, terms: Terms) -> str:
    text = text.replace("a period", terms.each).replace("period", terms.noun)
    return text.replace("Period", terms.noun.capitalize())


def help_for(name: str, terms: Terms, kind: str) -> str:
    is_daily = kind == "week" and name in _FOR_A_DAY
    return in_terms(ASKED[name].help, Terms(period="day") if is_daily else terms)


def label(name: str, given: Mapping[str, Any], terms: Terms, kind: str = "") -> str:
    """A judgement is asked for in customers, at the business's own amounts."""
    question = ASKED[name]
    if not question.is_share:
        return in_terms((_LABELS | _LABELS_BY_KIND.get(kind, {})).get(name, question.words), terms)
    requests, price = usual_requests(given), given.get("price")
    served = min(requests - given.get("turned_away", 0), given.get("capacity") or requests)
    known = Answers(
        requests=requests,
        price=price,
        capacity=given.get("capacity"),
        ad_spend=given.get("ad_spend"),
    )
    most = given.get("campaign_spend") or today_of(known).campaign_spend
    ads, of = terms.money(most), f"than your {count(requests)} {terms.each}"
    dearer = f"At {terms.money(price * (1 + PRICE_RISE))}" if price else "At a price a tenth higher"
    fewer = f"{count(served * (1 - FEWER_SERVED))} instead of {count(served)}"
    return {
        "price_drop": f"{dearer}, how many fewer {of} would ask?",
        "lasting_ad_lift": f"If you always spent {ads} on ads, how many more {of} would ask?",
        "ad_lift": f"In one {terms.noun} with {ads} of ads, how many more {of} would ask?",
        "lasting_turnaway_drop": f"If you always served only {fewer}, how many would stop asking?",
        "turnaway_drop": f"Had you served {fewer}, how many fewer would ask next {terms.noun}?",
        "noise": f"By how many do requests usually miss your {count(requests)} {terms.each}?",
    }[name]


def usual_requests(given: Mapping[str, Any]) -> float:
    known: dict[str, Any] = {name: given.get(name) for name in ("capacity", "expected_requests")}
    return Answers(requests=given.get("requests") or 0, **known).usual_requests


def paid_for(given: Mapping[str, Any]) -> float:
    """The room that staff and space are shared over. Without a capacity it follows demand."""
    return given.get("capacity") or given.get("requests") or given.get("expected_requests") or 0


def comes_to(name: str, given: Mapping[str, Any], terms: Terms, kind: str = "") -> str:
    """Only what the plan takes as it stands here. Nothing, for an answer that speaks for itself."""
    value, requests, room = given.get(name), given.get("requests") or 0, paid_for(given)
    if kind == "week" and name in _FOR_A_DAY:
        return _FOR_A_DAY[name]
    if value is None:
        return in_terms(_WHILE_EMPTY.get(name, ""), terms)
    if value and ASKED[name].is_share:
        return f"That is {100 * value:.3g}% of your requests."
    if name == "turned_away" and value and requests:
        return f"So {count(requests)} ask in all."
    if name == "staff_cost" and room:
        return f"{terms.money(value / room)} for each {'slot' if kind == 'book' else 'place'}."
    return f"{terms.about(value * room)} {terms.each}." if name == "capacity_cost" and room else ""


def counted_on(advice: Advice) -> str:
    """Carrying on, as the plan has it, to check against the books."""
    if advice.done or advice.source.is_new or not advice.belief or "price" in advice.invented:
        return ""
    table, stretch = advice.today.schedule, pace(advice)
    usual = table[advice.belief.ahead.open > 0].mean(numeric_only=True) * stretch.open_periods
    served = usual.get("served", usual["requests"] - usual["turned_away"])
    lost = (
        f", and {roughly(usual['turned_away'])} turned away" if usual["turned_away"] >= 0.5 else ""
    )
    sales = stretch.terms.about(served * advice.today.setting.price)
    return (
        f"If you carry on, the plan counts on sales of {sales} "
        f"{stretch.each}, with {roughly(served)} served{lost}. That is an average over busy and "
        "quiet spells."
    )
