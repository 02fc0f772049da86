"""How unsure the inputs are, and seeded draws of what they might really be."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real

import numpy as np

from wom_core import limits
from wom_core.errors import InputError, quoted
from wom_core.files.links import format_value
from wom_core.model import Flags, Floats, Market, calendar_of, columns_of
from wom_core.parameters import PARAMETERS, parameter
from wom_core.scenario import HOLDS, ORDERINGS, Scenario

USUALLY_UNSURE = ("ad_resistance", "reputation_value", "reservation_utility", "market_size")
USUAL_ERROR = 0.05
_REDRAWS = 20


@dataclass(frozen=True)
class Uncertainty:
    """Each named input is off by up to ± its share, uniformly, and drawn once a run.

    `noise` is the standard deviation of demand from period to period, as a share of it.
    `correlations` ties the errors together: the lower triangle of their matrix, row by row.
    """

    errors: tuple[tuple[str, float], ...]
    noise: float = 0.0
    correlations: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        for name, error in self.errors:
            if parameter(name).whole:
                raise InputError(f"{name} is a choice, and cannot be unsure. Leave it out.")
            _check_share(f"The error in {name}", error)
        _check_share("noise", self.noise)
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

    def markets(self, scenario: Scenario, count: int, random: np.random.Generator) -> Market:
        return Market.from_columns(self.columns(scenario, count, random), calendar_of([scenario]))

    def columns(
        self, scenario: Scenario, count: int, random: np.random.Generator
    ) -> dict[str, Floats]:
        """`count` valid scenarios. Values are clipped to their range; a clash is drawn again."""
        stated = columns_of([scenario])
        drawn = {name: np.repeat(value, count) for name, value in stated.items()}
        pending = np.arange(count)
        for _ in range(_REDRAWS):
            offsets = self._offsets(len(pending), random)
            for (name, error), offset in zip(self.errors, offsets, strict=True):
                if name in drawn:  # a variable capacity has no value to be off
                    value = stated[name] * (1 + error * offset)
                    drawn[name][pending] = value.clip(*PARAMETERS[name].valid)
            pending = np.flatnonzero(~_in_order(drawn))
            if not len(pending):
                break
        for name, value in stated.items():
            drawn[name][pending] = value
        return drawn

    def _offsets(self, count: int, random: np.random.Generator) -> Floats:
        """Uniform on [-1, 1], a row an input; with correlations, through a Gaussian copula."""
        size = len(self.errors)
        if not self.correlations:
            return random.uniform(-1, 1, (size, count))
        from scipy.special import erf

        matrix = np.eye(size)
        matrix[np.tril_indices(size, -1)] = self.correlations
        strengths, axes = np.linalg.eigh(matrix)  # rounding can leave one just below 0
        root = axes * np.sqrt(strengths.clip(0)) @ axes.T
        return erf(root @ random.standard_normal((size, count)) / math.sqrt(2))

    def shocks(self, shape: tuple[int, ...], random: np.random.Generator) -> Floats | None:
        """Lognormal multipliers of demand, with mean 1."""
        if not self.noise:
            return None
        variance = math.log1p(self.noise**2)
        return random.lognormal(-variance / 2, math.sqrt(variance), shape)

    def as_text(self) -> str:
        """For a link: "price~0.05~noise~0.03", and any correlations after "~correlations"."""
        parts = [
            f"{name}~{format_value(float(share))}"
            for name, share in (*self.errors, ("noise", self.noise))
        ]
        if self.correlations:
            parts += ["correlations", *(format_value(float(value)) for value in self.correlations)]
        return "~".join(parts)

    @classmethod
    def from_text(cls, text: str) -> "Uncertainty":
        pairs, _, ties = text.partition("~correlations~")
        words = pairs.split("~")
        try:
            shares = dict(zip(words[::2], map(float, words[1::2]), strict=True))
            correlations = tuple(map(float, ties.split("~"))) if ties else ()
        except ValueError:
            raise InputError(f"{quoted(text)} is not a list like price~0.05~noise~0.") from None
        noise = shares.pop("noise", 0.0)
        return cls(tuple(shares.items()), noise, correlations)


def _check_share(what: str, value: float) -> None:
    if not isinstance(value, Real) or not 0 <= value <= limits.MAX_ERROR:
        raise InputError(
            f"{what} must be a share from 0 to {limits.MAX_ERROR}, as in 0.01 for 1%, "
            f"not {quoted(value)}."
        )


def _in_order(columns: dict[str, Floats]) -> Flags:
    checks = [
        HOLDS[how](columns[name], sum(columns[other] for other in others))
        for name, how, others in ORDERINGS
        if name in columns
    ]
    return np.all(checks, axis=0)


USUAL = Uncertainty.of(USUAL_ERROR)  # for a business that states none
