"""A business from what is known of it: a manager's answers, with or without a history."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import Any

from wom_core import limits
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.answers import PERIODS, QUESTIONS, Answers, Week, checked, is_by_day
from wom_core.business.beliefs.belief import belief_of
from wom_core.business.beliefs.effects import JUDGED
from wom_core.business.beliefs.middle_market import judgements_in, middle_market
from wom_core.business.money_and_dates import currency_code
from wom_core.business.record import MOVED, Business, Origin, Origins, Practice
from wom_core.business.timeline import Unit
from wom_core.errors import InputError
from wom_core.model.presets import RESTAURANT
from wom_core.wording import significant

# A judgement counts as moved if the scenario is off by this share of it, and by more than rounding.
_MOVED, _ROUNDING = 0.1, 5e-4


def describe_business(
    *,
    requests: float | Iterable[float],
    price: float,
    capacity: float | Iterable[float] | None = None,
    turned_away: float | Iterable[float] | None = None,
    wait: float | None = None,
    serving_cost: float | None = None,
    capacity_cost: float | None = None,
    overheads: float | None = None,
    ad_spend: float = 0,
    campaign_spend: float | None = None,
    periods: int | None = None,
    capacity_step: float | None = None,
    least_capacity: float | None = None,
    most_capacity: float | None = None,
    price_fixed: bool = False,
    closed: Iterable[int | date | tuple[date, date]] = (),
    expected_requests: float | None = None,
    price_drop: float | None = None,
    ad_lift: float | None = None,
    turnaway_drop: float | None = None,
    lasting_ad_lift: float | None = None,
    lasting_turnaway_drop: float | None = None,
    noise: float | None = None,
    market_index: Iterable[float] = (),
    name: str = "",
    currency: str = "",
    period: Unit | None = None,
    start: date | None = None,
) -> Business:
    """Make a business from what a manager knows and can judge. Amounts are for one period.

    A judgement that is left out means "I don't know", and takes a wide published range.

    With `period="day"`, any of `requests`, `capacity` and `turned_away` may be seven figures, from
    Monday. One number then stands for all days, and a capacity of 0 is a closed day. The plan
    gives each day a capacity of its own, and without a `start` it begins on a Monday.

    Args:
        requests: How many ask for the service today, served or not. A new business has 0.
        price: What one served customer pays.
        capacity: How many can be served. None means that capacity always matches demand.
        turned_away: How many of the requests are refused for lack of room.
        wait: Where customers book ahead, the periods until the next free slot. With it,
            `requests` are the bookings made.
        serving_cost: The cost of serving one, such as food. Assumed 0.
        capacity_cost: The cost of room for one, used or not. Without it, advice gives only the
            capacity that serves 95 % of requests.
        overheads: Costs that no choice here changes. They are taken off every profit.
        ad_spend: Today's spend on ads.
        campaign_spend: The most that would be spent on ads. By default twice `ad_spend`; without
            any, 3 % of revenue.
        periods: How far ahead to plan; by default 26, or 26 weeks of days that differ.
        capacity_step: Capacity changes only by whole steps of this size, such as one therapist's.
        least_capacity: That of the least staffing, which advice does not go below.
        most_capacity: A ceiling, such as the seats set, which advice does not go above.
        price_fixed: The price cannot be changed, or tried out.
        closed: Numbers of periods in which the business is closed; or dates, or pairs of a first
            and a last date, on which it is closed every year. Dates need `period` and `start`.
        expected_requests: Of a new business, once it is known. Assumed 70 % of its capacity.
        price_drop: The share fewer requests in the same period, were the price a tenth higher.
        ad_lift: The share more requests in the same period, at `campaign_spend`.
        turnaway_drop: The share fewer requests next period, had a fifth fewer been served.
        lasting_ad_lift: In place of `ad_lift`: the share more, were that always the spend.
        lasting_turnaway_drop: In place of `turnaway_drop`: the share fewer, were a fifth fewer
            always served.
        noise: The standard deviation of requests from period to period, as a share. Assumed about
            0.05, or more where requests are few.
        market_index: A season: a multiplier for each period. `requests` is the first open one's.
        name: For reports.
        currency: An ISO 4217 code, such as "EUR".
        period: "hour", "day", "week", "month", "quarter" or "year".
        start: When the first period begins.

    Returns:
        A business for `advise`, `stress_test` and `track`. Its `scenario` is the middle one of the
        markets that it may be in, with today's spend as its low ad level. Its `warnings` name what
        was assumed, and any judgement that could not hold beside the rest.

    Raises:
        ValueError: If an answer is out of range, or the answers contradict each other.

    Example:
        `describe_business(requests=420, capacity=500, turned_away=20, price=32, capacity_cost=9)`
    """
    given: dict[str, Any] = dict(locals())
    about = {key: given.pop(key) for key in ("name", "period", "start")}
    about["currency"] = currency_code(given.pop("currency"))
    by_day = {name: given[name] for name in ("requests", "capacity", "turned_away")}
    if any(map(is_by_day, by_day.values())):
        given["week"], about["period"] = Week.of(**by_day), period or "day"
    usual = 7 * PERIODS if "week" in given else PERIODS
    given |= {"price": checked("price", price), "periods": usual if periods is None else periods}
    return business_from(Answers(**given), **about)


def business_from(answers: Answers, **about: Any) -> Business:
    """`about` has any other fields of a `Business`, such as its name and dates."""
    return with_answers(Business(scenario=RESTAURANT, **about), answers)


def with_answers(business: Business, answers: Answers) -> Business:
    """The business as these answers have it. What was tracked, and its limits, stay."""
    belief = belief_of(answers, business.terms)
    today = belief.today
    if not belief.ahead.open.any():
        raise InputError("The business is closed in every period of the plan.", "closed")
    scenario = middle_market(belief, today)
    found = judgements_in(scenario)
    moved = [
        word
        for name, word in MOVED.items()
        if (judged := getattr(answers, name)) is not None
        and not (answers.is_new or answers.is_measured(JUDGED[name]))
        and abs(found[name] - judged) > _MOVED * judged + _ROUNDING
    ]
    kept = [word for word in business.caveats if word not in MOVED.values()]
    noise = float(belief.weights @ (belief.level.noise + belief.level.counting / today.requests))
    error = min(2 * float(belief.level.variance[0]) ** 0.5, limits.MAX_ERROR)
    return replace(
        business,
        scenario=scenario,
        answers=answers,
        today=Practice(answers.requests, today.ad_spend, today.price, today.capacity),
        uncertainty=Uncertainty(
            (("market_size", significant(error, 2)),),
            significant(min(noise**0.5, limits.MAX_ERROR), 2),
        ),
        origins=_origins(answers),
        caveats=(*(kept or ["described"]), *moved),
        adopted=business.adopted if business.actuals else None,
    )


def _origins(answers: Answers) -> Origins:
    def of(*questions: str, measured: str = "") -> Origin:
        if answers.is_measured(measured):
            return "measured"
        return "judged" if any(getattr(answers, q) is not None for q in questions) else "assumed"

    of_ads = of("ad_lift", "lasting_ad_lift", measured="advertising")
    of_price = of("price_drop", measured="price")
    by_name: dict[str, Origin] = {
        **{name: of(name) for name in ("price", "serving_cost", "capacity_cost")},
        **dict.fromkeys(("ad_resistance", "satisfaction"), of_ads),
        **dict.fromkeys(("reservation_utility", "reputation_value"), of_price),
        **dict.fromkeys(("ad_low", "ad_cost"), of("ad_spend")),
        "ad_high": of("campaign_spend"),
        "wom_weight": of("turnaway_drop", "lasting_turnaway_drop", measured="turning_away"),
        "capacity": "assumed" if is_capacity_guessed(answers) else "judged",
        "market_size": "measured" if answers.measured else "judged",
        "initial_reputation": "assumed",
    }
    return Origins.of(by_name)


def is_capacity_guessed(answers: Answers) -> bool:
    return answers.capacity is None and bool(answers.measured and answers.measured.capacity)


def answers_of(business: Business) -> Answers | None:
    """None for a plain scenario. A business of format 2 or 3 has them in its scenario.

    The horizon and the costs are the scenario's, since a file may have been edited by hand.
    """
    s, today, answers = business.as_before, business.today, business.answers
    if answers:
        costs = ("serving_cost", "capacity_cost")
        stated = {n: getattr(s, n) for n in costs if getattr(answers, n) is not None}
        return replace(answers, periods=s.periods, **stated)
    if today is None or not today.requests:
        return None

    def unless_assumed(field: str, value: float) -> float | None:
        return None if field in business.origins.assumed else value

    found, campaign = judgements_in(s), significant(s.ad_high * s.ad_cost, 10)
    judged = {
        name: min(max(value, QUESTIONS[name].least), QUESTIONS[name].most)
        for name, value in found.items()
    }
    at_its_price = max(1 - 10 * found["price_drop"] * (s.price / today.price - 1), 0.1)
    return Answers(
        requests=today.requests * at_its_price,
        capacity=s.capacity,
        price=unless_assumed("price", s.price),
        serving_cost=unless_assumed("serving_cost", s.serving_cost),
        capacity_cost=unless_assumed("capacity_cost", s.capacity_cost),
        ad_spend=unless_assumed("ad_cost", today.ad_spend),
        campaign_spend=campaign if campaign > 1.001 * today.ad_spend else None,
        periods=s.periods,
        price_drop=unless_assumed("reservation_utility", judged["price_drop"]),
        ad_lift=unless_assumed("ad_resistance", judged["ad_lift"]),
        turnaway_drop=unless_assumed("wom_weight", judged["turnaway_drop"]),
        noise=business.unsure.noise or None,
        market_index=s.market_index,
        capacity_index=s.capacity_index,
    )
