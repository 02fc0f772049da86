"""What a history says of each lever, as a Gaussian likelihood for a belief to be weighted by."""

from typing import NamedTuple

from wom_core.business.fit.fit import Fit


class EffectSizes(NamedTuple):
    """Each is an estimate and its standard error, whatever the verdict, and may be below 0.

    It is None where the history holds no information: the lever is missing, never varied, or
    followed demand.
    """

    price: tuple[float, float] | None  # minus d log demand / d log price, at the last price
    # The lasting change in log demand from doubling the usual recent spend; None if that is 0.
    advertising: tuple[float, float] | None
    turning_away: tuple[float, float] | None  # the lasting d log demand / d log share served


def effect_sizes(found: Fit) -> EffectSizes:
    evidence = found.evidence
    return EffectSizes(
        evidence["price"].size, evidence["advertising"].size, evidence["word_of_mouth"].size
    )
