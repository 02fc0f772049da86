"""A fit's answers in sentences, for the page and the command line alike."""

import math
from typing import NamedTuple

from wom_core.business.fit.evidence import Evidence
from wom_core.business.fit.fit import Fit
from wom_core.business.fit.occasions import HOLIDAYS, YEARLY
from wom_core.business.fit.steps import STEP
from wom_core.wording import listed

_GUESSES = {
    "mean": "guessing the mean",
    "last_value": "repeating the last value",
    "seasonal": "repeating the same period last time round",
}


class Finding(NamedTuple):
    question: str
    verdict: str
    because: str


class _Question(NamedTuple):
    words: str
    claim: str
    step: float  # what the claim supposes, by which an effect is multiplied into log demand


_QUESTIONS = {
    "advertising": _Question(
        "Does advertising move demand beyond the calendar?",
        "Doubling your usual spend for good would bring {} more requests",
        1.0,
    ),
    "word_of_mouth": _Question(
        "Does turning customers away cost demand?",
        "Serving a tenth fewer for good would cost {} of your requests",
        math.log(0.9),
    ),
    "price": _Question(
        "Does price move demand?",
        "A price a tenth higher would cost {} of your requests",
        -math.log(1.1),
    ),
}


def findings(found: Fit) -> list[Finding]:
    return [_forecast(found)] + [
        Finding(question.words, evidence.verdict.capitalize(), _because(evidence, question))
        for lever, question in _QUESTIONS.items()
        for evidence in [found.evidence[lever]]
    ]


def _size(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:.2g}"


def _forecast(found: Fit) -> Finding:
    check = found.check
    guesses = ", ".join(
        f"{words} by {_size(error)}"
        for name, words in _GUESSES.items()
        if (error := check.errors[name]) is not None
    )
    return Finding(
        "Does it forecast better than simple guesses?",
        "Yes" if check.beats_baseline else "Not clearly",
        f"On the last {len(check.held_out):,} periods, which it had not seen, it was off by "
        f"{_size(check.errors['model'] or 0)} on average; "
        f"{guesses.replace(' by ', ' was off by ', 1)}.",
    )


def _because(evidence: Evidence, question: _Question) -> str:
    def percent(effect: float) -> float:
        return 100 * abs(math.expm1(min(max(effect, 0) * question.step, 1)))

    if evidence.verdict == "cannot tell":
        return evidence.reason
    if evidence.size is None:
        return "You have spent nothing lately, so there is no usual spend to measure it from."
    if evidence.at_most is not None:
        bound = question.claim.format(f"at most about {_size(percent(evidence.at_most))}%")
        return f"Any effect is too small to see here. {bound}."
    size, error = evidence.size
    low, middle, high = (percent(size + reach * error) for reach in (-1.645, 0, 1.645))
    if high >= 100:  # so far beyond what was seen that only the lower end means anything
        return f"{question.claim.format(f'at least {_size(min(low, 90))}%')}."
    claim = question.claim.format(f"about {_size(middle)}%")
    return f"{claim} ({_size(low)}% to {_size(high)}%, nine times in ten)."


def calendar_in_words(found: Fit) -> str:
    """Follows "It follows"; "" if the fit has no calendar."""
    names = {"growth": "a trend", HOLIDAYS: HOLIDAYS, YEARLY: YEARLY, STEP: f"a {STEP}"}
    terms = sorted(found.calendar, key=lambda term: term.length or 10**9)
    words = [
        names.get(name) or f"{'a' if name.startswith('cycle') else 'the'} {name}"
        for name in dict.fromkeys(term.name for term in terms)
    ]
    closures = ["your usual closures"] if found.closed[found.fitted.past :].any() else []
    return listed(words + closures) if words or closures else ""


def ad_scale(found: Fit) -> list[str]:
    """How spend became a level, on which the estimate of α depends; nothing if it did not."""
    full = found.history.full_spend
    return [f"The ad level is the spend divided by {full:,.6g}."] if full else []
