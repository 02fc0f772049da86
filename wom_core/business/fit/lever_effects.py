"""How large each lever's effect is: a Bayesian model average over its shapes and over the drifts.

A model m is one column x of `levers.py` with one drift. Log demand y and x are whitened, and the
calendar and the other levers are partialled out of both (Frisch, Waugh and Lovell). With noise σ²,
and a wide normal prior of variance τ² on the effect, which is divided out again at the end:

    v_m = 1 / (x'x / σ² + 1 / τ²)          b_m = v_m x'y / σ²
    w_m ∝ √v_m exp(-(misfit_m + the cost of its shape) / 2)
    effect = Σ w_m b_m                     variance = Σ w_m (v_m + (b_m - effect)²)

The misfit is -2 times the restricted log-likelihood. Its fall from the best model with no effect to
the best with one is the likelihood-ratio statistic, here called the gain.

The share served depends on earlier demand, and so on the drifting level. That biases any one
regression whose drift is a little wrong, so the drift is averaged over and never chosen.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wom_core.business.fit import calendar_terms, shocks
from wom_core.business.fit.calendar_terms import Term
from wom_core.business.fit.level_drift import COSTS, DRIFTS, LEAST_NOISE
from wom_core.business.fit.levers import LEVERS, Lever
from wom_core.business.fit.regression import Regression
from wom_core.business.fit.shocks import Episode
from wom_core.model.arrays import Floats

# In -2 log-likelihood. A lever that demand itself moves gains more by chance, and needs the second.
_CLEAR_GAIN, _CLEAR_GAIN_WITH_FEEDBACK = 9.0, 14.0  # the first is three standard errors
_SURVIVING_GAIN = 3.0  # without its best stretch: about a one-sided test at 5 %
_MOST_CONTROLS, _MENDING_GAIN = 4, 5.0  # columns that stand for one lever, and what each must gain
_STEP = 0.05  # in an effect's size, for the slope of the bias correction
_GROSS = 0.75  # the doubt of a period that is 3.5 usual errors off
_SETTLING = 0.75  # of what came before the history is left a period later
# τ, on each lever's scale.
_WIDE: dict[Lever, float] = {"price": 5.0, "advertising": 0.25, "word_of_mouth": 1.5}
# As a share of the effect, for the true shape being none of those tried.
_SHAPE_ERROR: dict[Lever, float] = {"price": 0.05, "advertising": 0.15, "word_of_mouth": 0.15}
# For word of mouth that is slower than any memory tried, and passes for drift.
_SLOWER: dict[Lever, float] = {"word_of_mouth": 1.15}


class Effect(NamedTuple):
    size: float
    error: float  # its standard error
    response: Term  # the shape and memory that fit best
    gain: float  # in -2 log-likelihood, from an effect in the expected direction
    rests_on: Episode | None = None  # without which a clear gain is gone

    @property
    def is_clear(self) -> bool:
        return self.gain > (_CLEAR_GAIN_WITH_FEEDBACK if self.response.feedback else _CLEAR_GAIN)

    @property
    def found(self) -> bool:
        return self.is_clear and self.rests_on is None


def best_responses(fit: Regression, responses: Mapping[Lever, list[Term]]) -> list[Term]:
    """One for each lever, beside the calendar of this fit."""
    return list(_CrossProducts(fit, fit.terms, responses).best.values()) if responses else []


def largest_shock(fit: Regression, calendar: Sequence[Term]) -> Episode | None:
    """A lever that moved with a shock can seem to explain it, so it is also sought without them."""
    trusting = replace(fit, sample=replace(fit.sample, doubt=np.zeros(len(fit.design))))
    taken = {lever: [t] for lever in LEVERS for t in fit.terms if t.kind == lever}
    table = _CrossProducts(trusting, calendar, taken)
    return shocks.largest(
        table.places, [table.errors(taken), table.errors(taken.keys() & {"price"})]
    )


def measure(
    fit: Regression,
    calendar: Sequence[Term],
    responses: Mapping[Lever, list[Term]],
    shock: Episode | None,
) -> dict[Lever, Effect]:
    """Beyond the `calendar` and each other, and without the `shock`."""
    if not responses:
        return {}
    whole = _CrossProducts(fit, calendar, responses)
    table = _CrossProducts(fit, calendar, responses, [shock]) if shock else whole
    effects = {}
    for lever in responses:
        effect = table.effect(lever)
        if effect.is_clear:
            stretch = shocks.most_telling(table.places, *table.partial(lever))
            rest = _CrossProducts(fit, calendar, responses, [*table.without, stretch]).effect(lever)
            if rest.gain < _SURVIVING_GAIN:
                doubt = min(abs(effect.size - rest.size), abs(effect.size)) / 2
                effect = effect._replace(error=math.hypot(effect.error, doubt), rests_on=stretch)
        elif shock and whole.effect(lever).is_clear:
            effect = effect._replace(rests_on=shock)
        effects[lever] = effect
    return effects


class _CrossProducts:
    """Log demand and every column, linearised at a fit, and their products under each drift."""

    def __init__(
        self,
        fit: Regression,
        calendar: Sequence[Term],
        responses: Mapping[Lever, list[Term]],
        without: Sequence[Episode] = (),
    ) -> None:
        errors, _, along = fit.at_fit
        kept = shocks.outside(fit.sample.places, without)
        self.places, self.without, self._responses = fit.sample.places[kept], without, responses
        always = np.column_stack(
            [
                calendar_terms.design(calendar, self.places),
                shocks.aftermath(self.places, without, len(self.places)),
                _SETTLING ** (self.places - self.places[0]),
            ]
        )
        axes = np.linalg.qr(always)[0]
        self._eigenvalues = {
            lever: np.array(
                [np.linalg.eigvals(axes.T @ t.feedback(axes)) for t in terms if t.feedback]
            )
            for lever, terms in responses.items()
        }
        terms = [term for shapes in responses.values() for term in shapes]
        self._always = list(range(1, always.shape[1] + 1))
        self._column = {term: always.shape[1] + 1 + n for n, term in enumerate(terms)}
        columns = np.hstack([always, *(term.columns[self.places] for term in terms)])
        observed = errors + along * (fit.design @ fit.values)
        self._table = np.column_stack([observed[kept], along[kept, None] * columns])
        # Mild outliers are those of one model, and discounting them would favour it.
        doubt = (fit.sample.doubt * (fit.sample.doubt > _GROSS))[kept]
        self._whiteners = [drift.whitener(self.places, doubt) for drift in DRIFTS]
        whitened = (whitener.apply(self._table) for whitener in self._whiteners)
        self._products = np.array([white.T @ white for white in whitened])
        self._products += 1e-9 * np.eye(self._table.shape[1])
        self._costs = COSTS + [each.log_determinant for each in self._whiteners]
        self.best: dict[Lever, Term] = {}
        self._controls: dict[Lever, list[int]] = {}
        for lever in [*responses] * 2:
            self.best[lever] = self.effect(lever).response
            self._controls[lever] = self._chosen_controls(lever)

    def _chosen_controls(self, lever: Lever) -> list[int]:
        """Its best column, and by forward selection any that mend its shape, lest others do."""
        others = self._beside(other for other in self._controls if other != lever)
        every, chosen = (
            [self._column[t] for t in self._responses[lever]],
            [self._column[self.best[lever]]],
        )
        while len(chosen) < min(_MOST_CONTROLS, len(every)):
            base = others + chosen
            cost, total, crossed, squares = self._partialled(base, every)
            misfits = cost + self._misfit(total - crossed**2 / squares * (squares > 1e-6), base)
            if misfits.min() > (cost + self._misfit(total, base)).min() - _MENDING_GAIN:
                break
            chosen.append(every[int(misfits.min(axis=0).argmin())])
        return chosen

    def _beside(self, levers: Iterable[Lever]) -> list[int]:
        return self._always + [column for lever in levers for column in self._controls[lever]]

    def _partialled(
        self, base: list[int], added: list[int]
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Under each drift, once the `base` columns are taken out: a cost in -2 log-likelihood, the
        squares of demand, and each `added` column's product with demand and with itself."""
        products, rest = self._products[:, base], [0, *added]
        taken = np.linalg.solve(products[:, :, base], products[:, :, rest])
        crossed = self._products[:, 0, rest] - (products[:, :, :1] * taken).sum(axis=1)
        squares = self._products[:, rest, rest] - (products[:, :, rest] * taken).sum(axis=1)
        cost = self._costs + np.linalg.slogdet(products[:, :, base])[1]
        return cost[:, None], crossed[:, :1], crossed[:, 1:], squares[:, 1:].clip(1e-9)

    def _misfit(self, squares: Floats, base: list[int]) -> Floats:
        freedom = max(len(self.places) - len(base) - 1, 1)
        return freedom * np.log(np.maximum(squares / freedom, LEAST_NOISE**2))

    def _bias_correction(self, lever: Lever, sizes: Floats) -> Floats:
        """What an effect b gains for nothing, in -2 log-likelihood: 2 Σ log |1 - b λ|.

        Taking out a calendar leaves errors that seem to correct themselves, just as they would if
        a busy period cost later demand. This undoes that bias, much as Lancaster (2002) does.
        The λ are the eigenvalues of the lever's feedback, within the span of the calendar.
        """
        if not len(eigenvalues := self._eigenvalues[lever]):
            return np.zeros(sizes.shape)
        return 2 * np.log(np.abs(1 - sizes.clip(0)[:, :, None] * eigenvalues)).sum(axis=2)

    def effect(self, lever: Lever) -> Effect:
        terms, base = self._responses[lever], self._beside(o for o in self.best if o != lever)
        cost, total, crossed, squares = self._partialled(base, [self._column[t] for t in terms])
        explained, rarity = crossed**2 / squares, np.array([term.cost for term in terms])
        freedom, prior = len(self.places) - len(base) - 3, _WIDE[lever] ** 2
        noise = np.maximum((total - explained) / max(freedom, 0.01), LEAST_NOISE**2)
        variances = 1 / (squares / noise + 1 / prior)
        means = variances * crossed / noise
        slope = (
            self._bias_correction(lever, means + _STEP) - self._bias_correction(lever, means)
        ) / _STEP
        means -= np.clip(slope / 2 * variances, 0, means.clip(0))
        left = total - 2 * means * crossed + means**2 * (squares + noise / prior)
        misfits = cost + self._misfit(left, base) + self._bias_correction(lever, means)
        none = cost + self._misfit(total, base)
        gain = none.min() - np.where(means > 0, misfits, none).min()
        scores = misfits + rarity - np.log(variances)
        weights = np.exp((scores.min() - scores) / 2)
        mean = np.average(means, weights=weights)
        variance = np.average(variances + (means - mean) ** 2, weights=weights)
        shrunk = max(1 - variance / prior, 0.01)
        size, error = mean / shrunk, np.sqrt(variance / shrunk)
        best = terms[int(weights.sum(axis=0).argmax())]
        error = np.hypot(error * _SLOWER.get(lever, 1), _SHAPE_ERROR[lever] * mean)
        return Effect(float(size), float(error), best, float(gain) if freedom > 0 else 0.0)

    def _residuals(
        self, base: list[int], added: list[int], judged_with: list[int]
    ) -> tuple[Floats, Floats]:
        """Of these columns on the `base`, under the drift that suits `judged_with`: as they are,
        and whitened."""
        cost, total, *_ = self._partialled(judged_with, [])
        whitener = self._whiteners[int((cost + self._misfit(total, judged_with)).argmin())]
        known, rest = self._table[:, base], self._table[:, added]
        left = rest - known @ np.linalg.lstsq(whitener.apply(known), whitener.apply(rest))[0]
        return left, whitener.apply(left)

    def errors(self, levers: Iterable[Lever]) -> shocks.Errors:
        """What the calendar and these levers leave unexplained."""
        base = self._beside(levers)
        return shocks.Errors(*(each[:, 0] for each in self._residuals(base, [0], base)))

    def partial(self, lever: Lever) -> Floats:
        """Two rows: what all else leaves of demand, and of this lever."""
        base = self._beside(other for other in self.best if other != lever)
        column = self._column[self.best[lever]]
        return self._residuals(base, [0, column], [*base, column])[1].T
