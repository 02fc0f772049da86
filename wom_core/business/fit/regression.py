"""Fit one form of the model, by generalised nonlinear least squares.

    g(demand_t) = g(Λ · share_t(θ) · exp(x_t'β)) + e_t          g(D) = arsinh(D / knee)

x_t has the terms of the calendar and any levers, share_t is from `demand_curve.py` or else 1, and
e_t drifts as in `level_drift.py`. g is like the logarithm, but defined at 0, and it steadies the
variance of small counts (Burbidge, Magee and Robb, 1988). With W the whitener and s the noise,

    |W e|² + s² Σ ((value - its usual) / its spread)²

is made least, by Levenberg–Marquardt. The second part is a weak ridge, which settles what the
history leaves open. With n periods, the misfit is n log(|W e|² / n) + log det cov(e).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wom_core.business.fit import calendar_terms
from wom_core.business.fit.calendar_terms import Term
from wom_core.business.fit.demand_curve import PULL, USUAL, Curve, as_coordinates
from wom_core.business.fit.level_drift import (
    COSTS,
    DRIFTS,
    LEAST_NOISE,
    Whitener,
)
from wom_core.model.arrays import Floats, Ints

_KNEE = 0.1  # of mean demand: below it, errors no longer count in proportion
_FEW = 8.0  # customers; a smaller count varies mostly by chance
_CALENDAR_PULL = 3.0  # the standard deviation of a weak pull towards no effect
_MOST_GROWTH = np.log(3)  # that is forecast; a steep start says little about what follows
_NUDGE = 1e-6  # for slopes by finite differences
_MAD_TO_SD = 1.4826  # a normal's standard deviation over its median absolute deviation
_USUAL = as_coordinates(USUAL)


@dataclass(frozen=True, eq=False)
class Sample:
    """The demand that is fitted."""

    places: Ints
    demand: Floats
    doubt: Floats  # extra variance, for outliers
    size: float | None = None  # the market size, if it is known

    @cached_property
    def scale(self) -> float:
        return float(self.demand.mean())

    @cached_property
    def knee(self) -> float:
        """The demand below which errors stop counting in proportion."""
        are_counts = (self.demand % 1 == 0).all()
        return max(_KNEE * self.scale, _FEW if are_counts else 0)

    @property
    def usual_slope(self) -> float:
        return float(self.slope(np.array(self.scale)))

    @cached_property
    def observed(self) -> Floats:
        return self.steadied(self.demand)

    @cached_property
    def whiteners(self) -> list[Whitener]:
        return [drift.whitener(self.places, self.doubt) for drift in DRIFTS]

    def steadied(self, demand: Floats) -> Floats:
        return np.arcsinh(demand / (self.knee))

    def restored(self, steadied: Floats) -> Floats:
        return self.knee * np.sinh(steadied.clip(0, 100))

    def slope(self, demand: Floats) -> Floats:
        """Of `steadied`, against the logarithm of demand."""
        return demand / np.hypot(demand, self.knee)


@dataclass(frozen=True, eq=False)
class Regression:
    sample: Sample
    curve: Curve
    terms: tuple[Term, ...]
    drift: int  # its place in DRIFTS
    # The curve's free coordinates, the constant, then the terms' coefficients.
    values: Floats
    noise: float  # the standard deviation of an error one period ahead

    @cached_property
    def design(self) -> Floats:
        return calendar_terms.design(self.terms, self.sample.places)

    @property
    def split(self) -> int:
        return len(self.curve.free)

    @property
    def point(self) -> Floats:
        return self.curve.points(self.values[None, : self.split])[0]

    @cached_property
    def effects(self) -> dict[Term, Floats]:
        """What each term adds to log demand, in the history and after it."""
        ends = self.split + 1 + np.cumsum([term.width for term in self.terms], dtype=int)
        effects = {}
        for term, end in zip(self.terms, ends, strict=True):
            effects[term] = effect = term.columns @ self.values[end - term.width : end]
            if term.kind == "growth":
                coming = effect[len(self.curve.level) :]
                np.clip(coming, -_MOST_GROWTH, _MOST_GROWTH, out=coming)
        return effects

    def sizes(self, shares: Floats) -> Floats:
        """The market size at a constant of 0, for each row of the curve's shares.

        It keeps mean demand in place as the curve changes, which makes the optimiser's path short.
        """
        if self.sample.size is not None:
            return np.full((len(shares), 1), self.sample.size)
        mean = np.maximum(shares[:, self.sample.places], 0).mean(axis=1, keepdims=True)
        return self.sample.scale / np.maximum(mean, 1e-3)

    def predictions(self, coordinates: Floats, coefficients: Floats) -> Floats:
        """The sample's demand, a row for each row of `coordinates`."""
        shares = self.curve.shares(self.curve.points(coordinates))
        busy = np.exp((self.design @ coefficients).clip(-50, 50))
        return self.sizes(shares) * shares[:, self.sample.places] * busy

    def linearised(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """Errors; the prediction's slopes along the curve's coordinates; and along log demand."""
        nudges = _NUDGE * np.eye(self.split + 1, self.split, -1)
        demand = self.predictions(values[: self.split] + nudges, values[self.split :])
        steadied = self.sample.steadied(demand)
        slopes = (steadied[1:] - steadied[0]).T / _NUDGE
        return self.sample.observed - steadied[0], slopes, self.sample.slope(demand[0])

    @cached_property
    def at_fit(self) -> tuple[Floats, Floats, Floats]:
        return self.linearised(self.values)

    @cached_property
    def pull(self) -> tuple[Floats, Floats]:
        """Where the values are pulled to, and how hard, on the scale of the errors."""
        free, others = self.curve.free, len(self.values) - self.split
        spread = np.concatenate([PULL[free], np.full(others, _CALENDAR_PULL)])
        if self.sample.size is not None:
            spread[self.split] = 1e-7  # holds the constant at 0
        return np.concatenate([_USUAL[free], np.zeros(others)]), self.noise / spread

    def system(self, values: Floats) -> tuple[Floats, Floats]:
        """Whitened errors and their Jacobian, with a row a period and then one a value."""
        errors, slopes, along = self.linearised(values)
        both = np.column_stack([errors, -slopes, -along[:, None] * self.design])
        white = self.sample.whiteners[self.drift].apply(both)
        centre, strength = self.pull
        residuals = np.concatenate([white[:, 0], strength * (values - centre)])
        return residuals, np.vstack([white[:, 1:], np.diag(strength)])

    def solved(self, most_steps: int = 40) -> "Regression":
        """Levenberg-Marquardt from the present values, and then the noise that is left."""
        from scipy.optimize import leastsq

        kept: dict[bytes, tuple[Floats, Floats]] = {}

        def system(values: Floats) -> tuple[Floats, Floats]:
            if (key := values.tobytes()) not in kept:
                kept.clear()
                kept[key] = self.system(values)
            return kept[key]

        values, _, found, *_ = leastsq(
            lambda values: system(values)[0],
            self.values,
            Dfun=lambda values: system(values)[1],
            full_output=True,
            ftol=1e-2 / len(self.design),
            maxfev=most_steps,
            diag=np.ones(len(self.values)),
            factor=1.0,
        )
        white = found["fvec"][: len(self.design)]
        noise = max(float(np.sqrt(white @ white / self.freedom)), LEAST_NOISE)
        return replace(self, values=values, noise=noise)

    @property
    def freedom(self) -> int:
        """A period without demand says little about the noise."""
        return max(int(np.count_nonzero(self.sample.demand)) - len(self.values), 1)

    @cached_property
    def misfit(self) -> float:
        """-2 log-likelihood, but for a constant."""
        whitener = self.sample.whiteners[self.drift]
        white = whitener.apply(self.at_fit[0])
        return float(
            misfits(white @ white, len(white), whitener.log_determinant) + COSTS[self.drift]
        )

    @cached_property
    def covariance(self) -> Floats:
        """Of the values: the sandwich (J'J)⁻¹ J'ΩJ (J'J)⁻¹, as errors may differ in size.

        Ω is halfway from the common variance to the HC2 of MacKinnon and White (1985), since
        neither is reliable alone.
        """
        residuals, jacobian = self.system(self.values)
        count, inverse = len(self.design), np.linalg.inv(jacobian.T @ jacobian)
        leverage = ((jacobian @ inverse) * jacobian).sum(axis=1)
        omega = (residuals**2 / np.maximum(1 - leverage, 0.05) + self.noise**2) / 2
        omega[count:] = self.noise**2
        return inverse @ (jacobian.T * omega) @ jacobian @ inverse

    def with_terms(self, terms: Sequence[Term]) -> "Regression":
        """The same fit as nearly as these terms can give it."""
        design = calendar_terms.design(terms, self.sample.places)
        now = self.design @ self.values[self.split :]
        coefficients = np.linalg.solve(
            design.T @ design + 1e-6 * np.eye(design.shape[1]), design.T @ now
        )
        values = np.concatenate([self.values[: self.split], coefficients], dtype=float)
        return replace(self, terms=tuple(terms), values=values)

    def with_curve(self, curve: Curve, point: Floats) -> "Regression":
        values = np.concatenate([as_coordinates(point)[curve.free], self.values[self.split :]])
        return replace(self, curve=curve, values=values)

    @cached_property
    def usual_error(self) -> float:
        """As `noise`, but from the median, so that outliers do not count."""
        white = self.sample.whiteners[self.drift].apply(self.at_fit[0])[self.sample.demand > 0]
        unbiased = np.sqrt(len(white) / self.freedom)
        return max(_MAD_TO_SD * float(np.median(np.abs(white))) * unbiased, self.noise / 2)

    @property
    def errors(self) -> Floats:
        """An entry a period, and NaN where it was not fitted."""
        errors = np.full(len(self.curve.level), np.nan)
        errors[self.sample.places] = self.at_fit[0]
        return errors

    def doubting_outliers(self) -> "Regression":
        doubt = DRIFTS[self.drift].doubts(self.sample.places, self.at_fit[0], self.usual_error)
        return replace(self, sample=replace(self.sample, doubt=doubt))


def misfits(squares: Floats, count: int, log_determinant: Floats | float) -> Floats:
    return count * np.log(np.maximum(squares / count, LEAST_NOISE**2)) + log_determinant
