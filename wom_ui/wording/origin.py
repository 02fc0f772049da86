"""Caveats that stay with a scenario that came from a fit. They travel in the link as `fit`."""

from wom_core.errors import InputError, quoted
from wom_core.fitting.fit import Fit

_CAVEATS = {
    "fitted": "",
    "unchecked": "The fit behind these inputs failed its forecast check: treat this as a what-if.",
    "guessed": "Some inputs could not be told from your history, and are guesses.",
    "oneprice": "Its price never varied, so the response to any other price is a guess.",
}


def origin_of(found: Fit) -> str:
    estimates = found.estimates
    applies = {
        "fitted": True,
        "unchecked": not found.check.beats_baseline,
        "guessed": not all(estimate.identified for estimate in estimates.values()),
        "oneprice": estimates["reputation_value"].value is None,
    }
    return "-".join(word for word in _CAVEATS if applies[word])


def caveats(origin: str) -> str:
    words = origin.split("-")
    if not set(words) <= set(_CAVEATS):
        raise InputError(f"{quoted(origin)} does not describe a fit.")
    return " ".join(text for word, text in _CAVEATS.items() if text and word in words)
