"""How unsure the inputs are."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import NamedTuple

import numpy as np

from wom_core import limits
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Floats
from wom_core.model.parameters import PARAMETERS, parameter
from wom_core.model.scenario_text import format_value

USUALLY_UNSURE = ("ad_resistance", "reputation_value", "reservation_utility", "market_size")
USUAL_ERROR = 0.05
EFFECTS = {
    "price_drop": "how demand reacts to price",
    "ad_lift": "what advertising brings",
    "turnaway_drop": "what turning customers away costs",
}


class Anchor(NamedTuple):
    """Today's figures, as format 3 stored them beside errors in `EFFECTS`."""

    price: float
    ad_spend: float
    fill: float


@dataclass(frozen=True)
class Uncertainty:
    """Each named input is off by up to ± its share, uniformly, and drawn once a run.

    `noise` is the standard deviation of demand from period to period, as a share of it.
    `correlations` ties the errors together: the lower triangle of their matrix, row by row.
    A business's own `markets`, an array a parameter, take the place of the stated inputs. They also
    stand in for errors in `EFFECTS`, which format 3 stored with `around`.
    """

    errors: tuple[tuple[str, float], ...]
    noise: float = 0.0
    correlations: tuple[float, ...] = ()
    around: Anchor | None = None
    markets: Mapping[str, Floats] | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        for name, error in self.errors:
            if not (name in EFFECTS and self.around) and parameter(name).whole:
                raise InputError(f"{name} is a choice, and cannot be unsure. Leave it out.")
            _check_share(f"The error in {name}", error)
        _check_share("noise", self.noise)
        if self.around and not _is_anchor(self.around):
            raise InputError("around needs today's price, ad spend and fill rate (0 to 1).")
        count = len(dict(self.errors))
        if count < len(self.errors):
            raise InputError("An input is listed twice. Give each one error.")
        fits = len(self.correlations) in (0, count * (count - 1) // 2)
        if not fits or not all(abs(value) <= 1 for value in self.correlations):
            raise InputError("correlations needs a number from -1 to 1 for each pair of inputs.")

    @classmethod
    def of(cls, error: float | Mapping[str, float], noise: float = 0.0) -> "Uncertainty":
        """A single number applies to α, m, u and Λ."""
        errors = error if isinstance(error, Mapping) else dict.fromkeys(USUALLY_UNSURE, error)
        return cls(tuple(errors.items()), noise)

    @property
    def matrix(self) -> Floats:
        """Of the correlations."""
        lower = np.zeros((len(self.errors),) * 2)
        lower[np.tril_indices(len(lower), -1)] = self.correlations or 0
        return lower + lower.T + np.eye(len(lower))

    def with_errors(self, errors: Mapping[str, float]) -> "Uncertainty":
        """With these errors instead. Inputs that stay keep their correlations."""
        place, matrix = {name: n for n, (name, _) in enumerate(self.errors)}, self.matrix
        names = list(errors)
        ties = tuple(
            float(matrix[place[one], place[other]]) if {one, other} <= place.keys() else 0.0
            for n, one in enumerate(names)
            for other in names[:n]
        )
        return replace(self, errors=tuple(errors.items()), correlations=ties if any(ties) else ())

    def as_text(self) -> str:
        """For a link: "price~0.05~noise~0.03", then any "~correlations" and "~around"."""
        lists = {"correlations": self.correlations, "around": self.around}
        groups = [(name, [share]) for name, share in (*self.errors, ("noise", self.noise))]
        return "~".join(
            "~".join([name, *(format_value(float(value)) for value in values)])
            for name, values in (*groups, *lists.items())
            if values
        )

    @classmethod
    def from_text(cls, text: str) -> "Uncertainty":
        rest, _, today = text.partition("~around~")
        pairs, _, ties = rest.partition("~correlations~")
        words = pairs.split("~")
        try:
            shares = dict(zip(words[::2], map(float, words[1::2]), strict=True))
            correlations = tuple(map(float, ties.split("~"))) if ties else ()
            around = Anchor(*map(float, today.split("~"))) if today else None
        except (ValueError, TypeError):
            raise InputError(f"{quoted(text)} is not a list like price~0.05~noise~0.") from None
        noise = shares.pop("noise", 0.0)
        return cls(tuple(shares.items()), noise, correlations, around)


def in_words(name: str) -> str:
    """An unsure input, without a symbol, as it reads inside a sentence."""
    return EFFECTS[name] if name in EFFECTS else f"the {PARAMETERS[name].words.lower()}"


def _check_share(what: str, value: float) -> None:
    if not isinstance(value, Real) or not 0 <= value <= limits.MAX_ERROR:
        raise InputError(
            f"{what} must be a share from 0 to {limits.MAX_ERROR}, as in 0.01 for 1%, "
            f"not {quoted(value)}."
        )


def _is_anchor(today: Anchor) -> bool:
    ranges = (PARAMETERS["price"].valid, PARAMETERS["ad_cost"].valid, (0, 1))
    return all(least <= value <= most for value, (least, most) in zip(today, ranges, strict=True))


USUAL = Uncertainty.of(USUAL_ERROR)  # for a business that states none
