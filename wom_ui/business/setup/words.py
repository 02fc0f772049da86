"""What each answer comes to, in the manager's own numbers."""

from collections.abc import Mapping

from wom_core.analysis.effects import FEWER_SERVED, PRICE_RISE
from wom_core.business.beliefs.questions import Answer

from wom_core.business.advice.small_print import effect
from wom_core.business.money_and_dates import Terms, count, listed
from wom_core.business.record import MOVED, Business

DOORS = "**Get advice in your own numbers.** Answer ten questions, or bring a spreadsheet."
WITHOUT_A_FILE = (
    "Your requests, capacity, price, costs and ad spend, and three judgements for which an answer "
    "is offered. It takes about five minutes."
)
INVITATION = (
    "**Tell us what you know.** Where you leave an offered answer, it stays marked as assumed."
)
LABELS = {"quiet_spend": "Ad spend in a period", "campaign_spend": "… and in a campaign period"}


def in_terms(text: str, terms: Terms) -> str:
    return text.replace("period", terms.noun).replace("Period", terms.noun.capitalize())


def comes_to(name: str, answers: Mapping[str, Answer], requests: float, terms: Terms) -> str:
    """Nothing, for an answer that speaks for itself."""
    said = {question: answer.value or 0.0 for question, answer in answers.items()}
    room = said["capacity"] or requests
    served, value, asked = min(requests, room), said[name], count(requests)
    match name:
        case "capacity" if served < requests:
            return f"You turn away {count(requests - served)}."
        case "serving_cost" if value:
            return f"{terms.about(value * served)} {terms.each}."
        case "capacity_cost" if value:
            return f"{terms.about(value * room)} {terms.each}."
        case "price_drop":
            dearer = terms.money(said["price"] * (1 + PRICE_RISE))
            return f"At {dearer}, {count(requests * (1 - value))} would ask instead of {asked}."
        case "ad_lift":
            loud, quiet = (terms.money(said[n]) for n in ("campaign_spend", "quiet_spend"))
            return f"Spending {loud} instead of {quiet} brings {count(requests * value)} more."
        case "turnaway_drop":
            return (
                f"Serve {count(served * (1 - FEWER_SERVED))} instead of {count(served)}, and "
                f"{count(requests * value)} fewer ask next {terms.noun}."
            )
    return ""


def today(business: Business) -> str:
    """For the manager to check against their own books."""
    s, terms = business.scenario, business.terms
    assert business.today
    requests, spend = business.today.requests, business.today.ad_spend
    room = s.capacity or requests
    profit = (s.price - s.serving_cost) * min(requests, room) - s.capacity_cost * room - spend
    return (
        f"By these figures you make **{terms.about(profit)} {terms.each}** today, before any cost "
        "that is not asked for here."
    )


def moved(business: Business, effects: Mapping[str, float]) -> str:
    names = [name for name, caveat in MOVED.items() if caveat in business.caveats]
    used = [effect(name, effects[name], business.terms) for name in names]
    beside = "what your history shows" if "fitted" in business.caveats else "your other answers"
    return (
        f"The model cannot hold every judgement beside {beside}. It takes it that {listed(used)}."
        if used
        else ""
    )
