"""A fit's three answers in sentences, for the page and the command line alike."""

from typing import NamedTuple

from wom_core.business.beliefs.fit.evidence import Evidence
from wom_core.business.beliefs.fit.fit import Fit

_GUESSES = {
    "mean": "guessing the mean",
    "last_value": "repeating the last value",
    "seasonal": "repeating the same period last time round",
}


class Finding(NamedTuple):
    question: str
    verdict: str
    because: str


def findings(found: Fit) -> list[Finding]:
    ads, service = found.evidence["advertising"], found.evidence["word_of_mouth"]
    return [
        _forecast(found),
        Finding(
            "Does advertising move demand beyond the calendar?",
            ads.verdict.capitalize(),
            _because(
                ads,
                found.effects.get("ad_lift"),
                "Your largest spend brings {} more requests than your smallest, in the same "
                "period.",
            ),
        ),
        Finding(
            "Does turning customers away cost demand?",
            service.verdict.capitalize(),
            _because(
                service,
                found.effects.get("turnaway_drop"),
                "Serving a fifth fewer costs {} of the next period's requests.",
            ),
        ),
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


def _because(evidence: Evidence, effect: float | None, claim: str) -> str:
    if evidence.verdict == "found" and effect is not None:
        return claim.format(f"about {_size(100 * effect)}%")
    if evidence.at_most is not None:
        bound = claim.format(f"at most about {_size(100 * evidence.at_most)}%")
        return f"Any effect is too small to see here. {bound}"
    return evidence.reason


def calendar_in_words(found: Fit) -> str:
    """Follows "It follows"; "" if the fit has no calendar."""
    names = {"growth": "a trend", "weekday": "the weekday"}
    terms = sorted(found.chosen.terms, key=lambda term: term.length or 10**9)
    words = [
        names.get(t.name) or f"{'a' if t.name.startswith('cycle') else 'the'} {t.name}"
        for t in terms
    ]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def ad_scale(found: Fit) -> list[str]:
    """How spend became a level, on which the estimate of α depends; nothing if it did not."""
    full = found.history.full_spend
    return [f"The ad level is the spend divided by {full:,.6g}."] if full else []
