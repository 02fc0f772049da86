"""What a plan needs beyond a fit, in a manager's terms, and the answer offered for each."""

from collections.abc import Collection, Mapping
from numbers import Real
from typing import NamedTuple

import numpy as np

from wom_core import limits
from wom_core.business.beliefs.fit import outlook
from wom_core.business.beliefs.fit.fit import Fit
from wom_core.business.beliefs.fit.levers import varied
from wom_core.business.beliefs.staffing import staffing
from wom_core.business.record import Origin
from wom_core.errors import InputError, quoted


class Question(NamedTuple):
    words: str
    help: str
    least: float = 0
    most: float = limits.MAX_AMOUNT
    is_share: bool = False


QUESTIONS = {
    "requests": Question(
        "Requests in a period",
        "How many ask for your service, served or not: orders, calls or bookings.",
        limits.MIN_AMOUNT,
    ),
    "price": Question(
        "Price for one customer", "What one served customer pays.", limits.MIN_AMOUNT
    ),
    "serving_cost": Question("Cost of serving one", "Such as food. Paid only for those served."),
    "capacity": Question(
        "Most you can serve in a period",
        "Your capacity. Leave it empty if you always match demand.",
        limits.MIN_AMOUNT,
    ),
    "capacity_cost": Question(
        "Staff and space for one",
        "What they cost in one period, divided by the customers that they can serve. It is paid "
        "whether they come or not. Leave out what would not change with capacity.",
    ),
    "full_spend": Question(
        "Cost of ad level 1", "What a period at your file's level 1 would cost.", limits.MIN_AMOUNT
    ),
    "quiet_spend": Question("Ad spend in a quiet period", "What you spend without a campaign."),
    "campaign_spend": Question(
        "Ad spend in a campaign period",
        "The most that you would think of spending.",
        limits.MIN_AMOUNT,
    ),
    "periods": Question("Periods to plan", "How far ahead the plan runs.", 1, limits.MAX_PERIODS),
    "ad_lift": Question(
        "A campaign brings how many more requests than a quiet period?",
        "In the same period, in per cent.",
        most=10,
        is_share=True,
    ),
    "turnaway_drop": Question(
        "Had you served a fifth fewer, how many fewer would ask next period?",
        "Through word of mouth, in per cent.",
        most=0.9,
        is_share=True,
    ),
    "price_drop": Question(
        "Were your price a tenth higher, how many fewer would ask?",
        "In the same period, in per cent.",
        least=0.001,
        most=0.9,
        is_share=True,
    ),
    "noise": Question(
        "By how much do requests differ from one period to the next?",
        "By chance, either way, in per cent. About two periods in three stay within it.",
        most=limits.MAX_ERROR,
        is_share=True,
    ),
}
WITH_HISTORY = tuple(name for name in QUESTIONS if name not in ("requests", "noise"))
JUDGEMENTS = {"ad_lift": 0.05, "turnaway_drop": 0.05, "price_drop": 0.12}  # as offered
PERIODS, _NOISE = 26, 0.05
_AD_SHARE, _CAPACITY_SHARE = 0.03, 0.3  # of revenue, where nothing better is known


class Answer(NamedTuple):
    value: float | None  # None is a capacity that follows demand
    origin: Origin


def checked(name: str, value: float | None, among: Collection[str] = QUESTIONS) -> float | None:
    if name not in among:
        raise InputError(f"{quoted(name)} is not a question. Use one of: {', '.join(among)}.")
    words, _, least, most, is_share = QUESTIONS[name]
    if value is None and name == "capacity":
        return None
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if (
        value is None
        or not is_number
        or not least <= value <= most
        or (name == "periods" and value % 1)
    ):
        ends = [f"{100 * end:g}%" if is_share else f"{end:,.13g}" for end in (least, most)]
        kind = "a whole number" if name == "periods" else "a number"
        raise InputError(f"“{words}” must be {kind} from {ends[0]} to {ends[1]}.", name)
    return float(value)


def check_together(said: Mapping[str, float]) -> None:
    if said["campaign_spend"] <= said["quiet_spend"] * (1 + 1e-5):
        raise InputError("A campaign must cost more than a quiet period.", "campaign_spend")
    if said["price"] <= said["serving_cost"] + said["capacity_cost"]:
        raise InputError(
            "The price must be above the cost of serving one customer plus that of staff and space "
            "for "
            "one, or every customer makes a loss. Check those three.",
            "price",
        )


def moved(answers: Mapping[str, Answer], effects: Mapping[str, float]) -> list[str]:
    """The judgements that could not hold within a tenth beside the others."""
    asked = {name: answers[name].value or 0 for name in JUDGEMENTS if name in answers}
    return [name for name, value in asked.items() if abs(effects[name] - value) > value / 10 + 5e-4]


class _Form:
    """Each question's given answer, or else the one offered. An offer may use earlier answers."""

    def __init__(self, given: Mapping[str, float | None], among: Collection[str]) -> None:
        self._given = {name: checked(name, value, among) for name, value in given.items()}
        self.settled: dict[str, Answer] = {}

    def ask(self, name: str, offer: float | None, measured: bool = False) -> float:
        if offer is not None and not measured:
            offer = float(f"{offer:.2g}")
        self.settled[name] = Answer(offer, "measured" if measured else "assumed")
        if name in self._given and not (measured and self._given[name] == offer):
            self.settled[name] = Answer(self._given[name], "judged")
        return self.settled[name].value or 0.0


def without_history(given: Mapping[str, float | None]) -> dict[str, Answer]:
    """As `answers`. The requests and the price must be given."""
    form = _Form(given, QUESTIONS)
    requests, price = form.ask("requests", None), form.ask("price", None)
    served = min(requests, form.ask("capacity", None) or requests)
    form.ask("capacity_cost", _CAPACITY_SHARE * max(price - form.ask("serving_cost", 0), 0))
    spend = form.ask("quiet_spend", 0)
    form.ask("campaign_spend", max(_AD_SHARE * price * served, limits.MIN_AMOUNT))
    if spend and "campaign_spend" not in given:  # exactly twice, as the question on ads says
        form.settled["campaign_spend"] = Answer(2 * spend, "assumed")
    for name, offer in {"periods": PERIODS, **JUDGEMENTS}.items():
        form.ask(name, offer)
    form.ask("noise", float(np.clip(max(requests, 1) ** -0.5, _NOISE, 0.3)))  # as counts vary
    return form.settled


def answers(found: Fit, given: Mapping[str, float | None]) -> dict[str, Answer]:
    """For each question that this fit leaves, the `given` answer or else the offered one."""
    form = _Form(given, WITH_HISTORY)
    history, ask, settled = found.history, form.ask, form.settled
    requests = float(history.demand[history.used][-2 * outlook.RECENT :].mean()) or 1.0
    levels = None if history.ad_level is None else history.ad_level[history.used]
    full = history.full_spend
    if history.price is not None:
        price = ask("price", float(history.price[-1]), measured=True)
    else:
        spent = float(levels.mean()) * full if full and levels is not None else 0
        price = ask("price", spent / _AD_SHARE / requests or 10)
    serving = ask("serving_cost", 0)
    ask("capacity", staffing(found).capacity, measured=True)
    ask("capacity_cost", _CAPACITY_SHARE * max(price - serving, 0))

    budget = _AD_SHARE * price * requests
    if levels is not None and levels.any():
        full = full or ask("full_spend", budget / float(levels.mean()))
        seen = history.full_spend is not None
        quiet = ask("quiet_spend", _tidy(levels.min() * full), seen)
        if "advertising" in varied(history, history.used):
            ask("campaign_spend", _tidy(levels.max() * full), seen)
        else:
            top = 0.95 * full if found.curve.parts.ads else np.inf  # its curve ends there
            ask("campaign_spend", min(2 * quiet or budget, top))
    else:
        ask("campaign_spend", 2 * ask("quiet_spend", budget / 2) or budget)
    ask("periods", found.horizon, measured=True)

    parts = found.curve.parts
    if not parts.ads:
        ask("ad_lift", _within(JUDGEMENTS["ad_lift"], found.evidence["advertising"].at_most))
    # With ads measured and nobody turned away, the fit has all that the plan needs.
    if not parts.service and not (parts.ads and settled["capacity"].value is None):
        most = found.evidence["word_of_mouth"].at_most
        ask("turnaway_drop", _within(JUDGEMENTS["turnaway_drop"], most))
    if not price_is_known(found):
        ask("price_drop", JUDGEMENTS["price_drop"])
    return settled


def price_is_known(found: Fit) -> bool:
    estimate = found.estimates["reservation_utility"]
    return estimate.identified or (estimate.supplied and "price" in found.selection.effects)


def _tidy(amount: float) -> float:
    """Without what dividing by the full spend and multiplying again leaves behind."""
    return float(f"{amount:.6g}")


def _within(offer: float, at_most: float | None) -> float:
    """Where the history rules the usual offer out, the middle of what it leaves possible."""
    return offer if at_most is None else float(np.clip(at_most / 2, 0.001, offer))
