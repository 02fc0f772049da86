"""What a business can change, what it allows to be changed, and the advice that it has kept."""

from dataclasses import dataclass, replace
from typing import Any, Self

from wom_core import limits
from wom_core.errors import InputError, quoted
from wom_core.model.parameters import PARAMETERS
from wom_core.model.scenario import Scenario
from wom_core.wording import significant

AMOUNTS = {
    "price": "Price",
    "capacity": "Capacity",
    "quiet_spend": "Ad spend when quiet",
    "campaign_spend": "Ad spend in a campaign",
}
LEVERS = ("timing", *AMOUNTS)
STAFFING = ("constant", "season", "flexible")  # "constant" keeps any schedule that there is
# The fields of a scenario that advice sets.
SET_BY_ADVICE = ("price", "capacity", "capacity_index", "ad_low", "ad_high")
_MOST_CAMPAIGNS = replace(
    PARAMETERS["periods"],
    name="max_campaigns",
    words="The most campaigns",
    valid=(0, limits.MAX_PERIODS),
)

Range = tuple[float, float]
Rooms = tuple[float, ...]  # the capacity on each day, from Monday; 0 on one that is closed


def checked_amount(name: str, words: str, value: object, like: str = "ad_cost") -> float:
    """Within the range of the parameter that it is `like`."""
    least, most = PARAMETERS[like].valid
    if type(value) is float and least < value <= most:  # a search makes thousands of these
        return value
    try:
        return PARAMETERS[like].checked(value)
    except InputError:
        lowest = "above 0, up" if least or PARAMETERS[like].above_least else "from 0"
        raise InputError(
            f"{words} must be a number {lowest} to {most:,.0f}, not {quoted(value)}.", name
        ) from None


def _rooms(week: Any) -> Rooms | None:
    if week is None:
        return None
    rooms = tuple(checked_amount("week", "A day's capacity", room) for room in week)
    if len(rooms) != 7 or not any(rooms):
        raise InputError("A week needs seven capacities, from Monday, and one above 0.", "week")
    return rooms


def mean_room(week: Rooms) -> float:
    """Of the days that are open."""
    return significant(sum(week) / sum(map(bool, week)), 12)


def _range(name: str, words: str, ends: Any) -> Range:
    if isinstance(ends, str) or not hasattr(ends, "__len__") or len(ends) != 2:
        raise InputError(f"{words} needs a least and a most, not {quoted(ends)}.", name)
    least, most = (checked_amount(name, f"A limit on {words.lower()}", end) for end in ends)
    if least > most:
        raise InputError(
            f"{words} is to be at least {least:,.10g} but at most {most:,.10g}. Change one.", name
        )
    return least, most


def _campaigns(value: object) -> int | None:
    return None if value is None else int(_MOST_CAMPAIGNS.checked(value))


@dataclass(frozen=True)
class Trial:
    """A lever set high and low in turn, to learn what it does. Periods count from 1."""

    lever: str  # "price" or "ad_spend"
    high: float
    low: float
    first: int
    periods: int
    spell: int = 1  # the periods for which a price stays

    def __post_init__(self) -> None:
        if self.lever not in ("price", "ad_spend"):
            raise InputError(f"A trial is of price or ad_spend, not of {quoted(self.lever)}.")
        values, like = vars(self), "price" if self.lever == "price" else "ad_cost"
        for name in ("high", "low"):
            values[name] = checked_amount(name, "An amount of a trial", values[name], like)
        period = replace(PARAMETERS["periods"], words="A trial's period", valid=(1, 1100))
        for name in ("first", "periods", "spell"):
            values[name] = period.checked(values[name])

    @property
    def amount_name(self) -> str:
        """Its lever, as a setting names it."""
        return "price" if self.lever == "price" else "quiet_spend"

    @property
    def amounts(self) -> dict[int, float]:
        """By period. A price changes each spell, and ads only once, as they work more slowly."""
        spell = self.spell if self.lever == "price" else max(self.periods // 2, 1)
        ends = (self.high, self.low)
        return {self.first + n: ends[n // spell % 2] for n in range(self.periods)}


@dataclass(frozen=True)
class Setting:
    """One way to run the business. Spends are in money, for a period."""

    price: float
    capacity: float | None  # None is flexible
    quiet_spend: float
    campaign_spend: float
    season: Range | None = None  # if capacity follows the season, the limits that it stays within
    rhythm: float | None = 0.0  # the share of periods with a campaign; None leaves it to the rule
    max_campaigns: int | None = None
    toll: float = 0.0  # what the rule asks a campaign to earn, where they are limited
    trial: Trial | None = None
    week: Rooms | None = None  # where each day has its own capacity, whose mean is `capacity`

    def __post_init__(self) -> None:
        values = vars(self)
        values["week"] = None if self.capacity is None else _rooms(self.week)
        for name, words in AMOUNTS.items():
            if (name, values[name]) != ("capacity", None):
                like = name if name in PARAMETERS else "ad_cost"
                values[name] = checked_amount(name, words, values[name], like)
        values["season"] = self.season and _range("season", "Capacity", self.season)
        values["max_campaigns"] = _campaigns(self.max_campaigns)
        values["toll"] = checked_amount("toll", "The toll", self.toll)
        if self.rhythm is not None:
            values["rhythm"] = checked_amount("rhythm", "The rhythm", self.rhythm, "wom_weight")

    def with_week(self, week: Rooms) -> Self:
        return replace(self, capacity=mean_room(week), week=week)

    @property
    def is_opening(self) -> bool:
        """Whether it has all its campaigns in a row at the start."""
        return self.rhythm == 1 and self.max_campaigns is not None

    @property
    def staffing(self) -> str:
        return "flexible" if self.capacity is None else "season" if self.season else "constant"


@dataclass(frozen=True)
class Brief:
    """What advice may change. Whatever is left empty has its usual limits."""

    locked: tuple[str, ...] = ()
    bounds: tuple[tuple[str, Range], ...] = ()
    budget: float | None = None  # for ads, over the whole plan
    max_campaigns: int | None = None
    staffing: tuple[str, ...] = ()
    trials: bool = True  # whether the plan may have any
    week: Rooms | None = None  # the capacity that each day is to have

    def __post_init__(self) -> None:
        values, bounds = vars(self), dict(self.bounds)
        for names, known in ((self.locked, LEVERS), (bounds, AMOUNTS), (self.staffing, STAFFING)):
            if wrong := [name for name in names if name not in tuple(known)]:
                raise InputError(f"{quoted(wrong[0])} is not one of: {', '.join(known)}.")
        values["locked"] = tuple(name for name in LEVERS if name in self.locked)
        values["staffing"] = tuple(name for name in STAFFING if name in self.staffing)
        values["bounds"] = tuple(
            (name, _range(name, words, bounds[name]))
            for name, words in AMOUNTS.items()
            if name in bounds
        )
        values["max_campaigns"], values["trials"] = (
            _campaigns(self.max_campaigns),
            bool(self.trials),
        )
        values["week"] = _rooms(self.week)
        if self.budget is not None:
            values["budget"] = checked_amount("budget", "The cap on ad spend", self.budget)

    def __bool__(self) -> bool:
        return self != Brief()


@dataclass(frozen=True)
class Option:
    name: str
    setting: Setting

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not 0 < len(self.name) <= limits.MAX_NAME_LENGTH:
            raise InputError(f"An option needs a name of 1 to {limits.MAX_NAME_LENGTH} characters.")
        vars(self)["name"] = self.name.encode(errors="replace").decode()


@dataclass(frozen=True)
class Adopted:
    """Advice that a business follows. Later advice still compares with how it was `before`."""

    setting: Setting
    before: Scenario
    first: Setting | None = None  # the plan that tracking began under, once it has been renewed
