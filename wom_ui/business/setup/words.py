"""The questions in a business's own terms, and what each answer comes to."""

from collections.abc import Mapping
from typing import Any

from wom_core.business.answers import QUESTIONS, Answers, Prompt
from wom_core.business.beliefs.effects import FEWER_SERVED, PRICE_RISE
from wom_core.business.beliefs.today import today_of
from wom_core.business.money_and_dates import Terms
from wom_core.wording import count

INVITATION = "**Six figures give you a plan.** Everything else is optional, and can be added later."
CHANGE = "**Change any answer, and the plan follows.**"
TRACKED = " These are your figures from before the plan began. What you tracked since is kept."
UPLOAD_AGAIN = (
    "Your files went with the connection, as they are only ever held in memory. Please upload them "
    "again."
)
ON_THE_DEVICE = (
    "This browser keeps your business, and offers it when you come back. The server stores "
    "nothing. To use it on another device, send yourself this page's address or a saved file."
)
OF_A_HISTORY = {
    "full_spend": Prompt("Cost of ad level 1", "What a period at your file's level 1 would cost.")
}
_LABELS = {
    "expected_requests": "Requests once you are known",
    "turned_away": "Turned away in a period",
    "campaign_spend": "Most for ads in a period",
}
_WHILE_EMPTY = {
    "requests": "All who ask, served or not.",
    "serving_cost": "Such as food.",
    "capacity_cost": "Their cost a period ÷ capacity.",
}


def in_terms(text: str, terms: Terms) -> str:
    text = text.replace("a period", terms.each).replace("period", terms.noun)
    return text.replace("Period", terms.noun.capitalize())


def label(name: str, given: Mapping[str, Any], terms: Terms) -> str:
    """A judgement is asked for in customers, at the business's own amounts."""
    question = (QUESTIONS | OF_A_HISTORY)[name]
    if not question.is_share:
        return in_terms(_LABELS.get(name, question.words), terms)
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


def comes_to(name: str, given: Mapping[str, Any], terms: Terms) -> str:
    """Nothing, for an answer that speaks for itself."""
    value, requests = given.get(name), given.get("requests") or 0
    room = given.get("capacity") or requests
    served = min(requests - given.get("turned_away", 0), room)
    if value is None:
        return in_terms(_WHILE_EMPTY.get(name, ""), terms)
    if not value:
        return "A new business." if name == "requests" else ""
    if name in QUESTIONS and QUESTIONS[name].is_share:
        return f"That is {100 * value:.3g}% of your requests."
    if name == "capacity" and requests:
        short = f"At least {count(requests - room)} are turned away."
        return short if room < requests else f"{served / room:.0%} of it is used."
    if name == "turned_away" and requests:
        return f"{100 * value / requests:.2g}% of requests."
    totals = {
        "price": (served, "Sales of "),
        "serving_cost": (served, ""),
        "capacity_cost": (room, ""),
    }
    customers, what = totals.get(name, (0, ""))
    return f"{what}{terms.about(value * customers)} {terms.each}." if customers > 0 else ""
