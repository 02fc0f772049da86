"""What is known of a business: a manager's answers, and what its history measured."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from typing import Any, NamedTuple, Self

from wom_core import limits
from wom_core.business.closures import Closure, checked_closures
from wom_core.errors import InputError
from wom_core.model.parameters import INDEXES, PARAMETERS
from wom_core.wording import count, significant

PERIODS = 26
DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_LEAST_BOOKED = 0.5  # of its slots, for a diary in which people wait


class Prompt(NamedTuple):
    words: str
    help: str
    least: float = 0
    most: float = limits.MAX_AMOUNT
    is_share: bool = False


QUESTIONS = {
    "requests": Prompt(
        "Requests in a period",
        "How many ask for your service, served or not: orders, calls or bookings. Give 0 if you "
        "have not opened yet.",
    ),
    "capacity": Prompt(
        "Most you can serve in a period",
        "Your capacity. Leave it empty if you always match demand.",
        limits.MIN_AMOUNT,
    ),
    "turned_away": Prompt(
        "How many you turn away in a period",
        "Those who asked when you were full. Cancellations and no-shows do not count.",
    ),
    "wait": Prompt(
        "Wait for the next free slot, in periods",
        "How far ahead someone who calls today has to book.",
        most=limits.MAX_PERIODS,
    ),
    "price": Prompt("Price for one customer", "What one served customer pays.", limits.MIN_AMOUNT),
    "serving_cost": Prompt("Cost of serving one", "Such as food. Paid only for those served."),
    "capacity_cost": Prompt(
        "Staff and space for one",
        "What they cost in one period, divided by the customers that they can serve. It is paid "
        "whether they come or not. Leave out what would not change with capacity.",
    ),
    "ad_spend": Prompt("Ad spend in a period", "What you spend on ads today."),
    "campaign_spend": Prompt(
        "Most you would spend on ads in a period",
        "The advice stays below it. By default it is twice today's spend.",
        limits.MIN_AMOUNT,
    ),
    "overheads": Prompt(
        "Overheads in a period", "Costs that no choice here changes, such as rent and insurance."
    ),
    "capacity_step": Prompt(
        "Capacity comes in steps of",
        "How many customers one more therapist, table or van serves in a period.",
        limits.MIN_AMOUNT,
    ),
    "least_capacity": Prompt(
        "Room with the least staff",
        "How many you can serve in a period with the fewest staff that you would open with.",
        limits.MIN_AMOUNT,
    ),
    "most_capacity": Prompt(
        "Most you could ever serve",
        "What your seats, rooms or vans allow in a period, however many staff you have.",
        limits.MIN_AMOUNT,
    ),
    "expected_requests": Prompt(
        "Requests that you expect once you are known",
        "For a new business: your best guess for one period, at your planned price and ads.",
        limits.MIN_AMOUNT,
    ),
    "periods": Prompt("Periods to plan", "How far ahead the plan runs.", 1, limits.MAX_PERIODS),
    "price_drop": Prompt(
        "Were your price a tenth higher, how many fewer would ask?",
        "In per cent.",
        least=0.001,
        most=0.9,
        is_share=True,
    ),
    "lasting_ad_lift": Prompt(
        "If you always spent your most on ads, how many more would ask?",
        "In per cent, once the effect has built up.",
        most=10,
        is_share=True,
    ),
    "lasting_turnaway_drop": Prompt(
        "If you always served a fifth fewer, how many fewer would ask?",
        "In per cent, once word has got round.",
        most=0.9,
        is_share=True,
    ),
    "ad_lift": Prompt(
        "A campaign brings how many more requests than a quiet period?",
        "In the same period, in per cent.",
        most=10,
        is_share=True,
    ),
    "turnaway_drop": Prompt(
        "Had you served a fifth fewer, how many fewer would ask next period?",
        "Through word of mouth, in per cent.",
        most=0.9,
        is_share=True,
    ),
    "noise": Prompt(
        "By how much do requests differ from one period to the next?",
        "By chance, either way, in per cent. About two periods in three stay within it.",
        most=limits.MAX_ERROR,
        is_share=True,
    ),
}


def checked(name: str, value: object, question: Prompt | None = None) -> float:
    words, _, least, most, is_share = question or QUESTIONS[name]
    if isinstance(value, Real) and not isinstance(value, bool):
        is_in_range = not value < least and value <= most
        if is_in_range and (name != "periods" or float(value).is_integer()):
            return int(float(value)) if name == "periods" else float(value)
    ends = [f"{100 * end:g}%" if is_share else f"{end:,.13g}" for end in (least, most)]
    kind = "a whole number" if name == "periods" else "a number"
    is_positive = least == limits.MIN_AMOUNT
    between = f"above 0, up to {ends[1]}" if is_positive else f"from {ends[0]} to {ends[1]}"
    raise InputError(f"“{words}” must be {kind} {between}.", name)


def is_by_day(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


@dataclass(frozen=True)
class Week:
    """Seven figures each, from Monday. A closed day has no requests and no capacity."""

    requests: tuple[float, ...]
    capacity: tuple[float, ...] | None = None
    turned_away: tuple[float, ...] | None = None

    @classmethod
    def of(cls, **given: Any) -> Self:
        """One number stands for all days that are open."""
        days = {name: _seven(name, value) for name, value in given.items() if is_by_day(value)}
        shown = days.get("capacity") or days.get("requests") or (1,) * 7
        for name, value in given.items():
            if name not in days and value is not None:
                days[name] = tuple(checked(name, value) if is_open else 0.0 for is_open in shown)
        return cls(**days)

    def __post_init__(self) -> None:
        values = vars(self)
        for name, figures in values.items():
            if figures is not None or name == "requests":
                values[name] = _seven(name, figures)
        if not any(self.requests):
            raise InputError(
                "No day has any requests. Give those of a usual week. For a business that has not "
                "opened yet, give one capacity for all days.",
                "requests",
            )
        for day, name in enumerate(DAYS):
            asking, lost = self.requests[day], self.turned_away[day] if self.turned_away else None
            room = self.capacity[day] if self.capacity else asking
            if not room and (asking or lost):
                raise InputError(
                    f"{name} is closed, but has {'requests' if asking else 'some turned away'}. "
                    "Give its capacity, or put 0 for them.",
                    "capacity",
                )
            if room and not asking:
                raise InputError(
                    f"{name} has room but no requests. Give them, or mark it as closed with a "
                    "capacity of 0.",
                    "requests",
                )
            if self.capacity and room and lost is not None:
                for complaint in _about_turning_away(asking, room, lost):
                    raise InputError(f"On {name}, with {complaint}", "turned_away")

    @property
    def open_days(self) -> list[int]:
        return [day for day, asking in enumerate(self.requests) if asking]

    @property
    def means(self) -> dict[str, float | None]:
        """Of the open days."""
        days = len(self.open_days)
        return {n: each and significant(sum(each) / days, 12) for n, each in vars(self).items()}


def _seven(name: str, figures: Any) -> tuple[float, ...]:
    words = QUESTIONS[name].words.removesuffix(" in a period")
    figures = list(islice(figures, 8)) if is_by_day(figures) else []
    if len(figures) != 7:
        raise InputError(f"“{words}” needs seven figures, from Monday, or one for all days.", name)
    return tuple(
        checked(name, figure, Prompt(f"{words} on {day}", ""))
        for day, figure in zip(DAYS, figures, strict=True)
    )


def _about_turning_away(asking: float, room: float, lost: float) -> Iterable[str]:
    least, most = max(asking - room, 0), asking**2 / (asking + room)
    given = f"{count(asking)} asking and room for {count(room)},"
    if lost < least - max(0.02 * asking, 1):
        yield f"{given} at least {count(least)} are turned away. Raise “turned away”, or the room."
    elif lost > most + 1:
        yield (
            f"{given} peaks can turn away {count(most)} at most. In “turned away”, count only "
            "those who found you full, or lower the room."
        )


Pair = tuple[float, float]
_ANY = Prompt("A measured figure", "", -limits.MAX_AMOUNT)
_AMOUNT = Prompt("A measured figure", "")


@dataclass(frozen=True, kw_only=True)
class Measured:
    """What a history showed. Each effect is an estimate and its standard error, if it has one."""

    price: Pair | None = None  # the elasticity, as a positive number
    advertising: Pair | None = None  # the lasting rise in log demand from doubling the spend
    turning_away: Pair | None = None  # the lasting elasticity to the share served
    busy_period: Pair | None = None  # the requests in one, and how many of them are turned away
    capacity: float | None = None  # a guess, where the history neither states nor shows it
    memory: float | None = None  # w and α, where they were supplied to the fit
    ad_resistance: float | None = None
    least_spend: float = 0.0  # on ads; advice stays within what was seen
    level_error: float = 0.0  # of today's log demand
    drift: float = 0.0  # the standard deviation of that level's change in a period
    is_scaled: bool = False  # the season multiplies requests as it stands, not from its first entry

    def __post_init__(self) -> None:
        values = vars(self)
        for name, value in values.items():
            if name in ("price", "advertising", "turning_away", "busy_period"):
                if value is not None:
                    first, second = value if len(value) == 2 else (None, None)
                    first_is = _AMOUNT if name == "busy_period" else _ANY
                    values[name] = checked(name, first, first_is), checked(name, second, _AMOUNT)
            elif name in ("least_spend", "level_error", "drift"):
                values[name] = min(checked(name, value, _AMOUNT), 1e12 if "spend" in name else 2)
            elif name == "is_scaled":
                values[name] = bool(value)
            elif value is not None:
                values[name] = PARAMETERS["wom_weight" if name == "memory" else name].checked(value)


@dataclass(frozen=True, kw_only=True)
class Answers:
    """`describe_business` explains each. None is "I don't know", but for a flexible capacity."""

    requests: float
    price: float | None = None
    capacity: float | None = None
    turned_away: float | None = None
    serving_cost: float | None = None
    capacity_cost: float | None = None
    overheads: float | None = None
    ad_spend: float | None = None
    campaign_spend: float | None = None
    capacity_step: float | None = None
    expected_requests: float | None = None
    periods: int = PERIODS
    price_drop: float | None = None
    ad_lift: float | None = None
    lasting_ad_lift: float | None = None
    turnaway_drop: float | None = None
    lasting_turnaway_drop: float | None = None
    noise: float | None = None
    price_fixed: bool = False
    closed: tuple[Closure, ...] = ()
    market_index: tuple[float, ...] = ()
    capacity_index: tuple[float, ...] = ()
    measured: Measured | None = None
    week: Week | None = None  # with it, the figures that it has are those of its mean open day
    wait: float | None = None
    least_capacity: float | None = None
    most_capacity: float | None = None

    def __post_init__(self) -> None:
        values = vars(self)
        if self.week:
            values |= self.week.means
        for name in QUESTIONS:
            if values[name] is not None or name in ("requests", "periods"):
                values[name] = checked(name, values[name])
        for name, index in INDEXES.items():
            values[name] = index.checked(values[name])
        values["closed"] = checked_closures(self.closed)
        if not isinstance(self.price_fixed, bool):
            raise InputError("price_fixed must be true or false.", "price_fixed")
        for field, complaint in self._contradictions():
            raise InputError(complaint, field)

    def _contradictions(self) -> Iterable[tuple[str, str]]:
        if self.market_index and not any(self.market_index):
            yield "market_index", "The season is closed in every period. Open at least one."
        if self.is_new and not (self.capacity or self.expected_requests):
            yield (
                "capacity",
                "A business with no customers yet needs its capacity, or the requests that it "
                "expects once it is known. Give one of them.",
            )
        if self.usual_requests < limits.MIN_AMOUNT:
            yield "requests", "There are too few requests to plan for. Plan by a longer period."
        if self.usual_requests > limits.MAX_AMOUNT / 100:
            yield "requests", "There are too many requests to plan for. Count them in thousands."
        costs = (self.serving_cost or 0) + (self.capacity_cost or 0)
        if self.price is not None and self.price <= costs:
            yield (
                "price",
                f"Serving one customer, with staff and space, costs {round(costs, 4):,.10g}. The "
                "price must be above that, or every customer makes a loss. Check the price, the "
                "cost of serving one, and what staff and space cost.",
            )
        spend = self.ad_spend or 0
        if self.campaign_spend is not None and self.campaign_spend <= spend * (1 + 1e-5):
            yield (
                "campaign_spend",
                f"A campaign must cost more than the {spend:,.10g} that you spend on ads today. "
                "Raise the most that you would spend, or leave it out.",
            )
        for name in ("ad_lift", "turnaway_drop"):
            if None not in (getattr(self, name), getattr(self, f"lasting_{name}")):
                yield name, f"Give either {name} or lasting_{name}: they judge the same effect."
        yield from self._about_capacity()
        if self.wait is not None:
            yield from self._about_the_diary()
        if self.turned_away and self.capacity is None and not (self.is_new or self.measured):
            yield "capacity", "You turn some away, so give the most that you can serve in a period."
        if self.turned_away is not None and self.capacity and not (self.is_new or self.week):
            room = self.capacity * (self.capacity_index or (1,))[0]
            for complaint in _about_turning_away(self.requests, room, self.turned_away):
                yield "turned_away", f"With {complaint}"

    def _about_capacity(self) -> Iterable[tuple[str, str]]:
        rooms = {"You have": self.capacity}
        if self.week and self.week.capacity:
            rooms = {f"{DAYS[day]} has": self.week.capacity[day] for day in self.week.open_days}
        for name, side, way in (("least_capacity", "below", -1), ("most_capacity", "above", 1)):
            limit = getattr(self, name)
            for who, room in rooms.items():
                if limit and room and way * (room - limit) > 0:
                    yield (
                        name,
                        f"{who} room for {count(room)}, which is {side} the {count(limit)} in "
                        f"“{QUESTIONS[name].words}”. Correct one of them.",
                    )

    def _about_the_diary(self) -> Iterable[tuple[str, str]]:
        if self.week:
            yield "wait", "People who wait take any day's slot, so give a whole week's figures."
        elif self.is_new:
            yield "requests", "A wait needs the bookings made in a period. Give them, or no wait."
        elif self.capacity is None:
            yield "capacity", "A wait needs the slots in your diary. Give them, or no wait."
        elif self.turned_away:
            yield "turned_away", "Give the wait or how many are turned away, and not both."
        elif self.wait and self.wait >= 1 and self.requests < _LEAST_BOOKED * self.capacity:
            yield (
                "wait",
                f"With {count(self.requests)} bookings for {count(self.capacity)} slots, nobody "
                "would have to wait. Check the wait, or count only slots that customers want.",
            )

    @property
    def season(self) -> tuple[float, ...]:
        """Multiples of `requests`, which are the first open period's unless a fit scaled them."""
        is_scaled = self.measured and self.measured.is_scaled
        first = 1 if is_scaled else next(filter(None, self.market_index), 1)
        return tuple(entry / first for entry in self.market_index)

    def is_measured(self, effect: str) -> bool:
        """Whether a history gave an estimate for this field of `Measured`."""
        return bool(getattr(self.measured, effect, None))

    @property
    def is_new(self) -> bool:
        return self.requests == 0

    @property
    def usual_requests(self) -> float:
        """Today's; for a new business, those expected once it is known."""
        return self.requests or self.expected_requests or 0.7 * (self.capacity or 0)

    @property
    def has_real_costs(self) -> bool:
        """Whether profit can be worked out. A serving cost that is left out counts as none."""
        return self.price is not None and self.capacity_cost is not None
