"""How large each lever's effect is, over every shape, memory and drift that the history allows.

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
from wom_core.business.fit.level_drift import LEAST_NOISE, STEADY, LevelDrift
from wom_core.business.fit.levers import LEVERS, Lever
from wom_core.business.fit.regression import Regression
from wom_core.business.fit.shocks import Stretch
from wom_core.model.arrays import Floats

# In -2 log-likelihood. A lever that demand itself moves gains more by chance, and needs the second.
_CLEAR_GAIN, _CLEAR_GAIN_WITH_FEEDBACK, _SURVIVING_GAIN = 9.0, 14.0, 3.0
_MOST_CONTROLS, _MENDING_GAIN = 4, 5.0
_GROSS = 0.75  # the doubt of a period that is 3.5 usual errors off
_SETTLING = 0.75  # of what came before the history is left a period later
_DRIFTS = (
    STEADY,
    *(
        LevelDrift(persistence, gain)
        for persistence in (0.6, 0.85, 0.95, 0.995)
        for gain in (0.04, 0.1, 0.18, 0.28, 0.4, 0.55, 0.72, 0.95)
    ),
)
_DRIFT_COSTS = np.array([0.0 if drift == STEADY else 3.0 for drift in _DRIFTS])
# The standard deviation of a wide prior, which weighs the shapes and is then divided out again.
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
    rests_on: Stretch | None = None  # without which a clear gain is gone

    @property
    def is_clear(self) -> bool:
        return self.gain > (_CLEAR_GAIN_WITH_FEEDBACK if self.response.feedback else _CLEAR_GAIN)

    @property
    def found(self) -> bool:
        return self.is_clear and self.rests_on is None


def best_responses(fit: Regression, responses: Mapping[Lever, list[Term]]) -> list[Term]:
    """One for each lever, beside the calendar of this fit."""
    return list(_Table(fit, fit.terms, responses).best.values()) if responses else []


def largest_shock(fit: Regression, calendar: Sequence[Term]) -> Stretch | None:
    """A lever that moved with a shock can seem to explain it, so it is also sought without them."""
    trusting = replace(fit, sample=replace(fit.sample, doubt=np.zeros(len(fit.design))))
    taken = {lever: [t] for lever in LEVERS for t in fit.terms if t.kind == lever}
    table = _Table(trusting, calendar, taken)
    return shocks.largest(
        table.places, [table.errors(taken), table.errors(taken.keys() & {"price"})]
    )


def measure(
    fit: Regression,
    calendar: Sequence[Term],
    responses: Mapping[Lever, list[Term]],
    shock: Stretch | None,
) -> dict[Lever, Effect]:
    """Beyond the `calendar` and each other, and without the `shock`."""
    if not responses:
        return {}
    whole = _Table(fit, calendar, responses)
    table = _Table(fit, calendar, responses, [shock]) if shock else whole
    effects = {}
    for lever in responses:
        effect = table.effect(lever)
        if effect.is_clear:
            stretch = shocks.most_telling(table.places, *table.partial(lever))
            rest = _Table(fit, calendar, responses, [*table.without, stretch]).effect(lever)
            if rest.gain < _SURVIVING_GAIN:
                doubt = min(abs(effect.size - rest.size), abs(effect.size)) / 2
                effect = effect._replace(error=math.hypot(effect.error, doubt), rests_on=stretch)
        elif shock and whole.effect(lever).is_clear:
            effect = effect._replace(rests_on=shock)
        effects[lever] = effect
    return effects


class _Table:
    """Log demand and every column, linearised at a fit, and their products under each drift."""

    def __init__(
        self,
        fit: Regression,
        calendar: Sequence[Term],
        responses: Mapping[Lever, list[Term]],
        without: Sequence[Stretch] = (),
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
        self._echoes = {
            lever: np.array(
                [np.linalg.eigvals(axes.T @ t.feedback(axes)) for t in own if t.feedback]
            )
            for lever, own in responses.items()
        }
        terms = [term for own in responses.values() for term in own]
        self._always = list(range(1, always.shape[1] + 1))
        self._column = {term: always.shape[1] + 1 + n for n, term in enumerate(terms)}
        columns = np.hstack([always, *(term.columns[self.places] for term in terms)])
        observed = errors + along * (fit.design @ fit.values)
        self._table = np.column_stack([observed[kept], along[kept, None] * columns])
        # Mild outliers are those of one model, and discounting them would favour it.
        doubt = (fit.sample.doubt * (fit.sample.doubt > _GROSS))[kept]
        self._whiteners = [drift.whitener(self.places, doubt) for drift in _DRIFTS]
        whitened = (whitener.apply(self._table) for whitener in self._whiteners)
        self._products = np.array([white.T @ white for white in whitened])
        self._products += 1e-9 * np.eye(self._table.shape[1])
        self._costs = _DRIFT_COSTS + [each.log_determinant for each in self._whiteners]
        self.best: dict[Lever, Term] = {}
        self._controls: dict[Lever, list[int]] = {}
        for lever in [*responses] * 2:
            self.best[lever] = self.effect(lever).response
            self._controls[lever] = self._standing_for(lever)

    def _standing_for(self, lever: Lever) -> list[int]:
        """Its best column, and any that mend its shape, so that no other lever is left to."""
        others = self._beside(other for other in self._controls if other != lever)
        every, own = (
            [self._column[t] for t in self._responses[lever]],
            [self._column[self.best[lever]]],
        )
        while len(own) < min(_MOST_CONTROLS, len(every)):
            base = others + own
            cost, total, crossed, squares = self._beyond(base, every)
            misfits = cost + self._misfit(total - crossed**2 / squares * (squares > 1e-6), base)
            if misfits.min() > (cost + self._misfit(total, base)).min() - _MENDING_GAIN:
                break
            own.append(every[int(misfits.min(axis=0).argmin())])
        return own

    def _beside(self, levers: Iterable[Lever]) -> list[int]:
        return self._always + [column for lever in levers for column in self._controls[lever]]

    def _beyond(self, base: list[int], own: list[int]) -> tuple[Floats, Floats, Floats, Floats]:
        """Under each drift, once the `base` columns are taken out: a cost in -2 log-likelihood, the
        squares of demand, and each `own` column's product with demand and with itself."""
        products, rest = self._products[:, base], [0, *own]
        taken = np.linalg.solve(products[:, :, base], products[:, :, rest])
        crossed = self._products[:, 0, rest] - (products[:, :, :1] * taken).sum(axis=1)
        squares = self._products[:, rest, rest] - (products[:, :, rest] * taken).sum(axis=1)
        cost = self._costs + np.linalg.slogdet(products[:, :, base])[1]
        return cost[:, None], crossed[:, :1], crossed[:, 1:], squares[:, 1:].clip(1e-9)

    def _misfit(self, squares: Floats, base: list[int]) -> Floats:
        freedom = max(len(self.places) - len(base) - 1, 1)
        return freedom * np.log(np.maximum(squares / freedom, LEAST_NOISE**2))

    def _flattery(self, lever: Lever, sizes: Floats) -> Floats:
        """In -2 log-likelihood, what effects of these sizes gain for nothing.

        Taking out a calendar leaves errors that seem to correct themselves, just as they would if
        a busy period cost later demand. This undoes that bias, much as Lancaster (2002) does.
        """
        if not len(echoes := self._echoes[lever]):
            return np.zeros(sizes.shape)
        return 2 * np.log(np.abs(1 - sizes.clip(0)[:, :, None] * echoes)).sum(axis=2)

    def effect(self, lever: Lever) -> Effect:
        terms, base = self._responses[lever], self._beside(o for o in self.best if o != lever)
        cost, total, crossed, squares = self._beyond(base, [self._column[t] for t in terms])
        explained, rarity = crossed**2 / squares, np.array([term.cost for term in terms])
        freedom, prior = len(self.places) - len(base) - 3, _WIDE[lever] ** 2
        noise = np.maximum((total - explained) / max(freedom, 0.01), LEAST_NOISE**2)
        variances = 1 / (squares / noise + 1 / prior)
        means = variances * crossed / noise
        slope = (self._flattery(lever, means + 0.05) - self._flattery(lever, means)) / 0.05
        means -= np.clip(slope / 2 * variances, 0, means.clip(0))
        left = total - 2 * means * crossed + means**2 * (squares + noise / prior)
        misfits = cost + self._misfit(left, base) + self._flattery(lever, means)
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
        self, base: list[int], own: list[int], judged_with: list[int]
    ) -> tuple[Floats, Floats]:
        """Of these columns on the `base`, under the drift that suits `judged_with`: as they are,
        and whitened."""
        cost, total, *_ = self._beyond(judged_with, [])
        whitener = self._whiteners[int((cost + self._misfit(total, judged_with)).argmin())]
        known, rest = self._table[:, base], self._table[:, own]
        left = rest - known @ np.linalg.lstsq(whitener.apply(known), whitener.apply(rest))[0]
        return left, whitener.apply(left)

    def errors(self, levers: Iterable[Lever]) -> shocks.Errors:
        """What the calendar and these levers leave unexplained."""
        base = self._beside(levers)
        return shocks.Errors(*(each[:, 0] for each in self._residuals(base, [0], base)))

    def partial(self, lever: Lever) -> Floats:
        """Two rows: what all else leaves of demand, and of this lever."""
        base = self._beside(other for other in self.best if other != lever)
        own = self._column[self.best[lever]]
        return self._residuals(base, [0, own], [*base, own])[1].T
