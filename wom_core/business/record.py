"""One record of a business: a scenario and all that is known about it."""

import re
import secrets
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any, Literal, Self, get_args

import pandas as pd

from wom_core import limits
from wom_core.analysis.uncertainty import EFFECTS, USUAL, Uncertainty
from wom_core.business.answers import Answers
from wom_core.business.levers import SET_BY_ADVICE, Adopted, Brief, Option, checked_amount
from wom_core.business.money_and_dates import Terms
from wom_core.business.timeline import UNITS, Unit
from wom_core.errors import InputError, quoted
from wom_core.model.parameters import FIELDS, PARAMETERS
from wom_core.model.parameters import field as known_field
from wom_core.model.scenario import Scenario, changed

Origin = Literal["measured", "judged", "assumed"]
ORIGINS: tuple[Origin, ...] = get_args(Origin)

# What a fit may leave to be said wherever its advice goes. The keys are part of the formats.
CAVEATS = {
    "fitted": "",
    "unchecked": "The fit behind these inputs failed its forecast check: treat this as a what-if.",
    "guessed": "Some inputs could not be told from your history, and are guesses.",
    "oneprice": "Its price never varied, so the response to any other price is a guess.",
    "noads": "Your history showed no effect of advertising.",
    "nowom": "Your history showed no effect of turning customers away.",
    "followed": "Its ad spend seemed to follow demand, so it says nothing about what ads do.",
    "latest": "Its latest periods were far from the fit, so today's level may be off.",
    "bridged": "Your history ended before this plan starts, so its forecast bridges the gap.",
    "cancelled": "Its requests leave out those who cancel or do not come. Track them the same way.",
    "described": "",
    "movedprice": "The judgement of a higher price could not hold beside the rest, and was moved.",
    "movedads": "The judgement of a campaign could not hold beside the rest, and was moved.",
    "movedwom": "The judgement of turning away could not hold beside the rest, and was moved.",
}
MOVED = {"price_drop": "movedprice", "ad_lift": "movedads", "turnaway_drop": "movedwom"}
# An input that was assumed, as a manager would think of it. The others follow from these.
_IN_EVERYDAY_WORDS = {
    "ad_resistance": EFFECTS["ad_lift"],
    "wom_weight": EFFECTS["turnaway_drop"],
    "reservation_utility": EFFECTS["price_drop"],
    "price": "the price",
    "capacity": "your capacity",
    "capacity_cost": "the cost of capacity",
    "serving_cost": "the cost of serving",
    "ad_cost": "what you spend on ads",
}
STATUSES = ("closed", "odd", "usual")
FIGURES = ("requests", "served", "ad_spend", "price", "capacity", "wait")  # of a tracked period
COSTS = ("serving_cost", "capacity_cost", "overheads")
_IN_A_WEEK: dict[Unit | None, int] = {"day": 7, "hour": 168}


@dataclass(frozen=True)
class Origins:
    """Field names by where their values came from: a history, the user, or an offered default."""

    measured: frozenset[str] = frozenset()
    judged: frozenset[str] = frozenset()
    assumed: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        names = [name for origin in ORIGINS for name in getattr(self, origin)]
        for name in names:
            known_field(name)
        if len(set(names)) < len(names):
            raise InputError("An input is listed under two origins. Give each one.", "origins")

    @classmethod
    def of(cls, by_name: dict[str, Origin]) -> Self:
        if wrong := [origin for origin in by_name.values() if origin not in ORIGINS]:
            raise InputError(f"{quoted(wrong[0])} is not one of: {', '.join(ORIGINS)}.", "origins")
        return cls(*(frozenset(n for n in by_name if by_name[n] == origin) for origin in ORIGINS))

    @property
    def by_name(self) -> dict[str, Origin]:
        return {n: origin for n in FIELDS for origin in ORIGINS if n in getattr(self, origin)}


@dataclass(frozen=True)
class Practice:
    """What the business does today, and the requests it expects in the coming period.

    No capacity is a flexible one.
    """

    requests: float
    ad_spend: float
    price: float
    capacity: float | None = None

    def __post_init__(self) -> None:
        _check_amounts(self, "Today's figure", vars(self), needed=("requests", "ad_spend", "price"))


@dataclass(frozen=True)
class Planned:
    """A period's levers, as the plan had them. None is a flexible capacity, or a lever unknown."""

    price: float | None = None
    capacity: float | None = None
    ad_spend: float | None = None
    # The plan's own amount, in a period whose amount was that of a trial or an opening campaign.
    steady_price: float | None = None
    steady_spend: float | None = None

    def __post_init__(self) -> None:
        _check_amounts(self, "A planned figure", vars(self))


@dataclass(frozen=True)
class Promise:
    """What a period adds to the first plan's expected profit, and to the ends of its 90 % range."""

    profit: float
    low: float
    high: float

    def __post_init__(self) -> None:
        if not all(type(v) in (int, float) and abs(v) < 1e300 for v in vars(self).values()):
            raise InputError("A promise is three numbers: a profit, and its low and high ends.")


@dataclass(frozen=True)
class Actual:
    """What really happened in a period. Without `requests` nothing is known of it.

    Its `status` is what the manager said of it: "closed", "odd" (a one-off, which teaches nothing)
    or "usual" (to be believed, however far it is from the forecast).
    """

    requests: float | None = None
    served: float | None = None
    ad_spend: float | None = None
    price: float | None = None
    capacity: float | None = None
    status: str = ""
    wait: float | None = None  # the periods until the next free slot
    # `planner/ledger.py` records the rest.
    serving_cost: float | None = None
    capacity_cost: float | None = None
    overheads: float | None = None
    planned: Planned | None = None
    estimated: float | None = None  # how many were served, where that was not counted
    is_stretched: bool = False  # whether the planned capacity was raised to hold those served

    def __post_init__(self) -> None:
        _check_amounts(self, "The figure", (*FIGURES, *COSTS, "estimated"))
        vars(self)["is_stretched"] = bool(self.is_stretched)
        if self.status not in ("", *STATUSES):
            raise InputError(f"{quoted(self.status)} is not one of: {', '.join(STATUSES)}.")
        if (self.served or 0) > (self.requests or 0) and self.wait is None:  # or a queue is served
            raise InputError(
                f"{self.served:,.10g} were served, but only {self.requests or 0:,.10g} asked. "
                "Requests count everyone who asked, served or not.",
                "served",
            )
        if self.price is not None:
            PARAMETERS["price"].checked(self.price)

    @property
    def is_usual(self) -> bool:
        """Whether it may be learned from. Nobody asking looks like a closure, until confirmed."""
        is_open = bool(self.requests) and self.capacity != 0
        return self.requests is not None and (
            self.status == "usual" or (is_open and not self.status)
        )

    @property
    def counts(self) -> bool:
        """Whether the business was open and its figures are known, even if nobody asked."""
        room = self.planned.capacity if self.capacity is None and self.planned else self.capacity
        is_open = self.status != "closed" and bool(self.requests or room != 0)
        return self.requests is not None and is_open

    @property
    def lacks_served(self) -> bool:
        return self.requests is not None and self.served is None and self.estimated is None

    @property
    def sold(self) -> float | None:
        return self.estimated if self.served is None else self.served

    @property
    def takings(self) -> tuple[float, float] | None:
        """Its revenue and all its costs, if it counts and they are known."""
        sold = self.sold
        if not self.counts or sold is None or self.price is None or self.capacity_cost is None:
            return None
        room = sold if self.capacity is None else self.capacity
        fixed = self.capacity_cost * room + (self.ad_spend or 0) + (self.overheads or 0)
        return self.price * sold, (self.serving_cost or 0) * sold + fixed

    @property
    def as_typed(self) -> Self:
        """Without the levers that are as planned."""
        plan = vars(self.planned) if self.planned else {}
        levers = plan.keys() & FIGURES
        blanks: dict[str, Any] = {n: None for n in levers if plan[n] == vars(self)[n]}
        if self.is_stretched:
            blanks |= {"capacity": None, "is_stretched": False}
        return replace(self, **blanks) if any(vars(self)[n] is not None for n in blanks) else self

    @property
    def has_entries(self) -> bool:
        """Whether the manager has said anything of it."""
        if self.status or self.requests is not None:
            return True
        return any(getattr(self.as_typed, name) is not None for name in FIGURES)

    @property
    def emptied(self) -> Self:
        """With only what it recorded when it was opened."""
        return type(self)(planned=self.planned, **{name: getattr(self, name) for name in COSTS})


@dataclass(frozen=True)
class Dispute:
    """Other figures for a period, from another copy of the business, until the manager chooses."""

    period: int
    actual: Actual

    def __post_init__(self) -> None:
        if type(self.period) is not int or self.period < 1:
            raise InputError(f"A period's number counts from 1, and is not {quoted(self.period)}.")


def _check_amounts(
    record: object, words: str, names: Iterable[str], needed: Collection[str] = ()
) -> None:
    values = vars(record)
    for name in names:
        if values[name] is not None or name in needed:
            values[name] = checked_amount(name, words, values[name])


@dataclass(frozen=True, kw_only=True)
class Business:
    """A scenario with its name, money, dates, uncertainty and provenance. Only it is needed."""

    scenario: Scenario
    name: str = ""
    currency: str = ""  # an ISO 4217 code
    period: Unit | None = None  # the length of one
    start: datetime | None = None  # of period 1
    today: Practice | None = None
    uncertainty: Uncertainty | None = None
    origins: Origins = field(default_factory=Origins)
    caveats: tuple[str, ...] = ()  # keys of CAVEATS
    baseline: Scenario | None = None  # pinned, to compare with
    shut: tuple[int, ...] = ()  # the days or hours of the week, from Monday, that are no periods
    brief: Brief = field(default_factory=Brief)  # what advice may change
    options: tuple[Option, ...] = ()  # advice that was kept, to compare
    adopted: Adopted | None = None  # the advice that the scenario follows
    actuals: tuple[Actual, ...] = ()  # from period 1
    answers: Answers | None = None  # what its belief is drawn from
    promised: tuple[Promise, ...] = ()  # by its first plan, from period 1; none if that is lost
    disputed: tuple[Dispute, ...] = ()
    id: str = field(default="", compare=False)  # the same in all its copies, however they change

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or len(self.name) > limits.MAX_NAME_LENGTH:
            raise InputError(f"name must be text of at most {limits.MAX_NAME_LENGTH} characters.")
        if not isinstance(self.currency, str) or not re.fullmatch("([A-Z]{3})?", self.currency):
            raise InputError(f"currency must be a code such as EUR, not {quoted(self.currency)}.")
        if self.period is not None and self.period not in UNITS:
            raise InputError(
                f"period must be one of {', '.join(UNITS)}, not {quoted(self.period)}."
            )
        if self.start is not None:
            vars(self)["start"] = _to_the_minute(self.start)
        if unknown := [word for word in self.caveats if word not in tuple(CAVEATS)]:
            raise InputError(f"{quoted(unknown[0])} does not describe a fit.")
        slots = range(_IN_A_WEEK.get(self.period, 0))
        are_slots = all(type(slot) is int and slot in slots for slot in self.shut)
        if self.shut and not (are_slots and len(set(self.shut)) == len(self.shut) < len(slots)):
            raise InputError("shut must list some of a week's days (0 to 6) or hours (0 to 167).")
        if len(self.options) > limits.MAX_OPTIONS:
            raise InputError(f"At most {limits.MAX_OPTIONS} options are kept. Remove one first.")
        if len(self.actuals) > limits.MAX_PERIODS:
            raise InputError(self.when_full)
        if not isinstance(self.id, str) or not re.fullmatch("[0-9a-z]{0,32}", self.id):
            raise InputError(
                f"id must be up to 32 digits and small letters, not {quoted(self.id)}."
            )
        vars(self)["name"] = self.name.encode(errors="replace").decode()

    @property
    def terms(self) -> Terms:
        return Terms(self.currency, self.period, self.start, self.shut)

    @property
    def when_full(self) -> str:
        return (
            f"One business can track {self.terms.span(limits.MAX_PERIODS)}. To go on, save it as a "
            "file, and set up a new one from its latest figures."
        )

    @property
    def disputes(self) -> tuple[Dispute, ...]:
        return tuple(each for each in self.disputed if each.period <= len(self.actuals))

    @property
    def has_a_wait(self) -> bool:
        is_tracked = any(actual.wait is not None for actual in self.actuals)
        return is_tracked or (self.answers is not None and self.answers.wait is not None)

    @property
    def as_before(self) -> Scenario:
        """The scenario without any advice that was adopted."""
        if not self.adopted:
            return self.scenario
        before = vars(self.adopted.before)
        try:
            return changed(self.scenario, {name: before[name] for name in SET_BY_ADVICE})
        except InputError:  # the costs or the market have since changed too much to go back
            return self.scenario

    def actuals_table(self, rows: int) -> pd.DataFrame:
        """A row a period from the first, with any figures that were tracked."""
        names = [name for name in FIGURES if name != "wait" or self.has_a_wait]
        figures = [{} if actual.status == "closed" else vars(actual) for actual in self.actuals]
        table = pd.DataFrame({"period": range(1, rows + 1), "date": self.terms.starts(rows)})
        return table.join(pd.DataFrame(figures, columns=names).astype(float))

    @property
    def unsure(self) -> Uncertainty:
        """Its own uncertainty, or else the usual one."""
        return self.uncertainty or USUAL

    @property
    def cautions(self) -> list[str]:
        return [text for word, text in CAVEATS.items() if text and word in self.caveats]

    @property
    def warnings(self) -> list[str]:
        """What must be said beside any advice for this business."""
        assumed = [words for n, words in _IN_EVERYDAY_WORDS.items() if n in self.origins.assumed]
        if not assumed:
            return self.cautions
        return [*self.cautions, f"Assumed, not measured: {'; '.join(assumed)}."]


def new_id() -> str:
    return secrets.token_hex(8)


def as_business(given: Business | Scenario) -> Business:
    if not isinstance(given, Business | Scenario):
        raise InputError(
            "Give a Scenario, or a business from describe_business or fit_history, not "
            f"{quoted(type(given).__name__)}."
        )
    return given if isinstance(given, Business) else Business(scenario=given)


def _to_the_minute(start: date) -> datetime:
    if not isinstance(start, date) or not 1900 <= start.year <= 2200:
        raise InputError(f"start must be a date from 1900 to 2200, not {quoted(start)}.")
    return datetime(*start.timetuple()[:5])
