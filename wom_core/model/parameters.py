"""Each parameter of the model, described once.

Validation, sliders, links, files, sweeps, the study and the command line read this table.
"""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from numbers import Real
from typing import Any, TypeGuard

from wom_core import limits
from wom_core.errors import InputError, quoted

# An end of a study distribution: a number, or the name of the parameter that sets it.
End = float | str


@dataclass(frozen=True)
class Described:
    name: str
    symbol: str
    words: str
    help: str

    @property
    def label(self) -> str:
        return f"{self.words} ({self.symbol})" if self.symbol else self.words

    @property
    def noun(self) -> str:
        """The label as it reads inside a sentence."""
        return self.label[0].lower() + self.label[1:]

    def error(self, complaint: str) -> InputError:
        return InputError(f"{self.words} ({self.name}) {complaint}", self.name)


@dataclass(frozen=True)
class Parameter(Described):
    """An input that is one number."""

    group: str
    valid: tuple[float, float]
    slider: tuple[float, float, float]  # least, most, step
    study: tuple[End, End] | None = None  # the paper's uniform distribution
    above_least: bool = False  # the lower end of `valid` is itself not valid
    whole: bool = False
    default: float | None = None  # of an addition to the paper: the value that turns it off

    @property
    def range_text(self) -> str:
        least, most = (f"{end:,.0f}" if end % 1 == 0 else f"{end:g}" for end in self.valid)
        kind = "a whole number" if self.whole else "a number"
        if self.above_least:
            return f"{kind} above {least} and at most {most}"
        return f"{kind} from {least} to {most}"

    def checked(self, value: object) -> float:
        """Return `value` as a plain number, or raise an error that names the valid range."""
        least, most = self.valid
        if _is_number(value) and _within(value, most):
            number = float(value) + 0.0  # turns -0.0 into 0.0
            in_range = number > least if self.above_least else number >= least
            if in_range and (number.is_integer() or not self.whole):
                return int(number) if self.whole else number
        raise self.error(f"must be {self.range_text}, not {quoted(value)}.")


@dataclass(frozen=True)
class Index(Described):
    """An input that is a multiplier for each period. It starts again when it runs out."""

    def checked(self, value: object) -> tuple[float, ...]:
        if not isinstance(value, Iterable) or isinstance(value, str | bytes | Mapping | Set):
            raise self.error(f"must be a list of numbers, as in [0.8, 1.2], not {quoted(value)}.")
        entries = list(islice(value, limits.MAX_INDEX_LENGTH + 1))
        if len(entries) > limits.MAX_INDEX_LENGTH:
            raise self.error(f"must have at most {limits.MAX_INDEX_LENGTH:,} entries. Give fewer.")
        for place, entry in enumerate(entries, start=1):
            is_number = type(entry) is float or _is_number(entry)  # the first test is far quicker
            if not is_number or not (entry == 0 or _LEAST_ENTRY <= entry <= limits.MAX_INDEX):
                raise self.error(
                    f"must be numbers that are 0, or from {_LEAST_ENTRY:g} to "
                    f"{limits.MAX_INDEX:,.0f}. Entry {place} is {quoted(entry)}."
                )
        return tuple(float(entry) + 0.0 for entry in entries)


def _is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, Real) and not isinstance(value, bool)


def _within(value: Any, most: float) -> bool:
    """False for NaN, and safe for integers too large to be a float."""
    return bool(abs(value) <= most)


ADDITIONS = "Beyond the paper"  # the group that is not in the paper
_LEAST_ENTRY = 1e-12
_SHARE = (0.0, 1.0)
_AMOUNT = (0.0, limits.MAX_AMOUNT)
_POSITIVE = (limits.MIN_AMOUNT, limits.MAX_AMOUNT)

PARAMETERS = {
    p.name: p
    for p in (
        Parameter(
            "capacity",
            "S",
            "Capacity",
            "How many customers you can serve in one period. Any more are turned away.",
            "Your firm",
            _POSITIVE,
            (1, 2500, 1),
            (1, "market_size"),
        ),
        Parameter(
            "price",
            "p",
            "Price",
            "What one served customer pays.",
            "Your firm",
            _POSITIVE,
            (0.5, 40, 0.05),
            ("capacity_cost", 25),
        ),
        Parameter(
            "capacity_cost",
            "c",
            "Capacity cost",
            "What one unit of capacity costs each period, whether it is used or not.",
            "Your firm",
            _AMOUNT,
            (0, 10, 0.05),
            (0, 10),
        ),
        Parameter(
            "initial_reputation",
            "R₁",
            "Starting reputation",
            "How likely customers think they are to be served, from 0 (never) to 1 (always).",
            "Your firm",
            _SHARE,
            (0, 1, 0.01),
            (0, 1),
        ),
        Parameter(
            "periods",
            "N",
            "Periods",
            "How far ahead you plan, in weeks, months or any other unit.",
            "Your firm",
            (1, limits.MAX_PERIODS),
            (1, 104, 1),
            (5, 25),
            whole=True,
        ),
        Parameter(
            "ad_low",
            "L",
            "Low ad level",
            "The quieter of your two advertising options, from 0 (none) to 1 (all-out).",
            "Advertising",
            _SHARE,
            (0, 1, 0.01),
            (0, 1),
        ),
        Parameter(
            "ad_high",
            "H",
            "High ad level",
            "The louder of your two advertising options, from 0 (none) to 1 (all-out).",
            "Advertising",
            _SHARE,
            (0, 1, 0.01),
            ("ad_low", 1),
        ),
        Parameter(
            "ad_cost",
            "cₐ",
            "Ad cost",
            "What one period of all-out advertising costs. A level of 0.5 costs half of it.",
            "Advertising",
            _AMOUNT,
            (0, 5000, 10),
            (1, 1000),
        ),
        Parameter(
            "ad_resistance",
            "α",
            "Ad resistance",
            "How hard customers are to sway. The higher it is, the less advertising does.",
            "Advertising",
            (0, 1000),
            (0.05, 10, 0.05),
            (0, 10),
            above_least=True,
        ),
        Parameter(
            "wom_weight",
            "w",
            "Word-of-mouth weight",
            "How much the last period's service counts in your reputation: 0 is not at all, "
            "1 is that nothing else counts.",
            "Customers",
            _SHARE,
            (0, 1, 0.01),
            (0, 1),
        ),
        Parameter(
            "market_size",
            "Λ",
            "Market size",
            "How many people could ask for your service in one period.",
            "Customers",
            _POSITIVE,
            (100, 5000, 10),
            (500, 2500),
        ),
        Parameter(
            "reputation_value",
            "m",
            "Value of reputation",
            "What your service is worth to the keenest customer if your reputation is perfect.",
            "Customers",
            _POSITIVE,
            (5, 60, 0.1),
            (5, 40),
        ),
        Parameter(
            "reservation_utility",
            "u",
            "Value of alternatives",
            "What a customer gains, in money, by going elsewhere. The paper calls it "
            "reservation utility.",
            "Customers",
            _AMOUNT,
            (0, 10, 0.05),
            (0, 5),
        ),
        Parameter(
            "satisfaction",
            "q",
            "Satisfaction",
            "The share of served customers who speak well of you. Below 1, what an ad does for "
            "your reputation fades even if you serve everyone.",
            ADDITIONS,
            _SHARE,
            (0, 1, 0.01),
            default=1.0,
        ),
        Parameter(
            "serving_cost",
            "v",
            "Serving cost",
            "What serving one customer costs, such as food. It is paid only for those served.",
            ADDITIONS,
            _AMOUNT,
            (0, 20, 0.05),
            default=0.0,
        ),
        Parameter(
            "unevenness",
            "h",
            "Unevenness of demand",
            "How far demand comes in peaks, so that some are turned away before the period is "
            "full. When demand equals a constant capacity, 0 serves everyone, 0.1 serves 93% and "
            "0.3 serves 81%.",
            ADDITIONS,
            _SHARE,
            (0, 1, 0.01),
            default=0.0,
        ),
        Parameter(
            "turnaway_weight",
            "g",
            "Turn-away weight",
            "How much a turned-away customer counts in word of mouth: 0 is not at all, 1 is as in "
            "the paper, and 2 is double.",
            ADDITIONS,
            (0, 10),
            (0, 10, 0.05),
            default=1.0,
        ),
    )
}
IN_PAPER = {name: p for name, p in PARAMETERS.items() if p.default is None}

INDEXES = {
    index.name: index
    for index in (
        Index(
            "market_index",
            "Λₜ/Λ",
            "Season",
            "A multiplier of the market size for each period: 1.2 is a fifth busier than usual, "
            "and 0 is closed. The list starts again when it runs out.",
        ),
        Index(
            "capacity_index",
            "Sₜ/S",
            "Staffing schedule",
            "A multiplier of a constant capacity for each period: 0.5 is half of it, at half the "
            "cost. The list starts again when it runs out.",
        ),
    )
}
FIELDS: dict[str, Parameter | Index] = {**PARAMETERS, **INDEXES}
# At these values the additions do nothing, and files and links leave them out.
DEFAULTS: dict[str, Any] = {
    **{name: p.default for name, p in PARAMETERS.items() if name not in IN_PAPER},
    **dict.fromkeys(INDEXES, ()),
}


def in_use(values: Mapping[str, Any]) -> dict[str, Any]:
    """A scenario's fields without the additions that are at their defaults."""
    return {n: value for n, value in values.items() if n not in DEFAULTS or value != DEFAULTS[n]}


def field(name: str) -> Parameter | Index:
    """Look a field of a scenario up, with a hint if the name is wrong."""
    if name in FIELDS:
        return FIELDS[name]
    close = get_close_matches(str(name)[:60], FIELDS, n=1)
    hint = f"Did you mean {close[0]}?" if close else f"Use one of: {', '.join(FIELDS)}."
    raise InputError(f"There is no parameter called {quoted(name)}. {hint}")


def parameter(name: str) -> Parameter:
    """As `field`, where only one that is a single number will do."""
    described = field(name)
    if isinstance(described, Index):
        raise described.error("is a list, and only a single number can be used here.")
    return described


def has_effect(values: Mapping[str, Any], name: str) -> bool:
    """False for an input that does nothing, as variable capacity turns nobody away."""
    of_constant_capacity = ("capacity", "capacity_index", "unevenness", "turnaway_weight")
    return values["capacity"] is not None or name not in of_constant_capacity
