"""Each parameter of the model, described once.

Validation, sliders, links, files, sweeps, the study and the command line read this table.
"""

from dataclasses import dataclass
from difflib import get_close_matches
from numbers import Real
from typing import Any

from wom_core import limits
from wom_core.errors import InputError, quoted

# An end of a study distribution: a number, or the name of the parameter that sets it.
End = float | str


@dataclass(frozen=True)
class Parameter:
    name: str
    symbol: str
    words: str
    help: str
    group: str
    valid: tuple[float, float]
    slider: tuple[float, float, float]  # least, most, step
    study: tuple[End, End]  # the paper's uniform distribution
    above_least: bool = False  # the lower end of `valid` is itself not valid
    whole: bool = False

    @property
    def label(self) -> str:
        return f"{self.words} ({self.symbol})"

    @property
    def noun(self) -> str:
        """The label as it reads inside a sentence."""
        return self.label[0].lower() + self.label[1:]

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
        if isinstance(value, Real) and not isinstance(value, bool) and _within(value, most):
            number = float(value) + 0.0  # turns -0.0 into 0.0
            in_range = number > least if self.above_least else number >= least
            if in_range and (number.is_integer() or not self.whole):
                return int(number) if self.whole else number
        raise self.error(f"must be {self.range_text}, not {quoted(value)}.")

    def error(self, complaint: str) -> InputError:
        return InputError(f"{self.words} ({self.name}) {complaint}", self.name)


def _within(value: Any, most: float) -> bool:
    """False for NaN, and safe for integers too large to be a float."""
    return bool(abs(value) <= most)


_SHARE = (0.0, 1.0)
_AMOUNT = (0.0, limits.MAX_AMOUNT)
_POSITIVE = (limits.MIN_AMOUNT, limits.MAX_AMOUNT)

PARAMETERS = {
    p.name: p
    for p in (
        Parameter(
            "capacity", "S", "Capacity",
            "How many customers you can serve in one period. Any more are turned away.",
            "Your firm", _POSITIVE, (1, 2500, 1), (1, "market_size"),
        ),
        Parameter(
            "price", "p", "Price",
            "What one served customer pays.",
            "Your firm", _POSITIVE, (0.5, 40, 0.05), ("capacity_cost", 25),
        ),
        Parameter(
            "capacity_cost", "c", "Capacity cost",
            "What one unit of capacity costs each period, whether it is used or not.",
            "Your firm", _AMOUNT, (0, 10, 0.05), (0, 10),
        ),
        Parameter(
            "initial_reputation", "R₁", "Starting reputation",
            "How likely customers think they are to be served, from 0 (never) to 1 (always).",
            "Your firm", _SHARE, (0, 1, 0.01), (0, 1),
        ),
        Parameter(
            "periods", "N", "Periods",
            "How far ahead you plan, in weeks, months or any other unit.",
            "Your firm", (1, limits.MAX_PERIODS), (1, 104, 1), (5, 25), whole=True,
        ),
        Parameter(
            "ad_low", "L", "Low ad level",
            "The quieter of your two advertising options, from 0 (none) to 1 (all-out).",
            "Advertising", _SHARE, (0, 1, 0.01), (0, 1),
        ),
        Parameter(
            "ad_high", "H", "High ad level",
            "The louder of your two advertising options, from 0 (none) to 1 (all-out).",
            "Advertising", _SHARE, (0, 1, 0.01), ("ad_low", 1),
        ),
        Parameter(
            "ad_cost", "cₐ", "Ad cost",
            "What one period of all-out advertising costs. A level of 0.5 costs half of it.",
            "Advertising", _AMOUNT, (0, 5000, 10), (1, 1000),
        ),
        Parameter(
            "ad_resistance", "α", "Ad resistance",
            "How hard customers are to sway. The higher it is, the less advertising does.",
            "Advertising", (0, 1000), (0.05, 10, 0.05), (0, 10), above_least=True,
        ),
        Parameter(
            "wom_weight", "w", "Word-of-mouth weight",
            "How much the last period's service counts in your reputation: 0 is not at all, "
            "1 is that nothing else counts.",
            "Customers", _SHARE, (0, 1, 0.01), (0, 1),
        ),
        Parameter(
            "market_size", "Λ", "Market size",
            "How many people could ask for your service in one period.",
            "Customers", _POSITIVE, (100, 5000, 10), (500, 2500),
        ),
        Parameter(
            "reputation_value", "m", "Value of reputation",
            "What your service is worth to the keenest customer if your reputation is perfect.",
            "Customers", _POSITIVE, (5, 60, 0.1), (5, 40),
        ),
        Parameter(
            "reservation_utility", "u", "Value of alternatives",
            "What a customer gains, in money, by going elsewhere. The paper calls it "
            "reservation utility.",
            "Customers", _AMOUNT, (0, 10, 0.05), (0, 5),
        ),
    )
}  # fmt: skip


def parameter(name: str) -> Parameter:
    """Look a parameter up, with a hint if the name is wrong."""
    if name in PARAMETERS:
        return PARAMETERS[name]
    close = get_close_matches(str(name)[:60], PARAMETERS, n=1)
    hint = f"Did you mean {close[0]}?" if close else f"Use one of: {', '.join(PARAMETERS)}."
    raise InputError(f"There is no parameter called {quoted(name)}. {hint}")
