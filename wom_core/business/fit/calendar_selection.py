"""Choose a regression's calendar terms and its drift together, by a stepwise search.

With n periods, p columns in all and k of them for the calendar, it makes least

    misfit + k log(n) · n / (n - p) + the costs of the drift and of unusual terms

That is the criterion of Schwarz (1978), with a correction for short histories.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wom_core.business.fit.calendar_terms import Term
from wom_core.business.fit.level_drift import COSTS
from wom_core.business.fit.regression import Regression, misfits
from wom_core.model.arrays import Floats

_MOST_ROUNDS = 3


def with_best_calendar(fit: Regression, offered: Sequence[Term] | None = None) -> Regression:
    """Choose and solve in turns until the choice stays. With none `offered`, the terms stay."""
    best, least = fit, np.inf
    for done in range(_MOST_ROUNDS + 1):
        choice = _Choice(fit, offered or fit.terms)
        if done:
            # A choice rests on a straight line, and may prove worse once it is solved.
            if done > 1 and choice.scores(fit.terms)[fit.drift] >= least:
                break
            best, least = fit, choice.scores(fit.terms)[fit.drift]
        terms, drift = choice.best(choose_terms=offered is not None)
        if done == _MOST_ROUNDS or (done and set(terms) == set(fit.terms) and drift == fit.drift):
            break
        fit = replace(fit.with_terms(terms), drift=drift).solved()
    return best


class _Choice:
    """Every calendar under every drift, from the regression linearised where it stands."""

    def __init__(self, fit: Regression, offered: Sequence[Term]) -> None:
        self._fit, self._offered = fit, offered
        errors, slopes, along = fit.at_fit
        places = fit.sample.places
        blocks = [errors + along * (fit.design @ fit.values[fit.split :]), slopes, along]
        self._columns: dict[Term, list[int]] = {}
        self._always = width = fit.split + 2
        placed: list[Term] = []
        for term in sorted(offered, key=lambda term: -term.width):
            wider = next((other for other in placed if _begins_with(other, term)), None)
            if wider:  # fewer harmonics are the first of more
                self._columns[term] = self._columns[wider][: term.width]
            else:
                self._columns[term], width = (
                    list(range(width, width + term.width)),
                    width + term.width,
                )
                blocks.append(along[:, None] * term.columns[places])
                placed.append(term)
        table = np.column_stack(blocks)
        whitened = (whitener.apply(table) for whitener in fit.sample.whiteners)
        self._products = np.array([white.T @ white for white in whitened])
        ridge = np.full(width, 1e-7)
        ridge[1 : fit.split + 2] += fit.pull[1][: fit.split + 1] ** 2
        self._products += np.diag(ridge)
        self._determinants = np.array([each.log_determinant for each in fit.sample.whiteners])

    def scores(self, terms: Sequence[Term]) -> Floats:
        """Schwarz's criterion under each drift, with a correction for short histories."""
        columns = [*range(1, self._always), *(c for term in terms for c in self._columns[term])]
        count, added = len(self._fit.design), len(columns) - self._always + 1
        if added and count < len(columns) + 6:
            return np.full(len(COSTS), np.inf)
        products, sides = self._products[:, columns][:, :, columns], self._products[:, columns, :1]
        explained = (sides * np.linalg.solve(products, sides)).sum(axis=(1, 2))
        price = added * np.log(count) * count / max(count - len(columns), 1)
        price += sum(term.cost for term in terms)
        return (
            misfits(self._products[:, 0, 0] - explained, count, self._determinants) + COSTS + price
        )

    def best(self, choose_terms: bool) -> tuple[tuple[Term, ...], int]:
        """Make the best single change, to the term of one kind, for as long as one helps."""
        terms = self._fit.terms
        scores = self.scores(terms)
        while choose_terms:
            changes = [(*(t for t in terms if t.kind != new.kind), new) for new in self._offered]
            changes += [tuple(t for t in terms if t is not old) for old in terms]
            tried = [self.scores(change) for change in changes]
            best = int(np.min(tried, axis=1).argmin())
            if not tried[best].min() < scores.min() - 1e-6:
                break
            terms, scores = changes[best], tried[best]
        return terms, int(scores.argmin())


def _begins_with(wider: Term, term: Term) -> bool:
    return wider.kind == term.kind and np.array_equal(wider.columns[:, : term.width], term.columns)
