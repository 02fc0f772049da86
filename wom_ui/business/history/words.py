"""What was read from a history, what its fit shows, and what it does not."""

import pandas as pd

from wom_core import limits
from wom_core.business.fit.estimates import THRESHOLD, ParameterEstimate
from wom_core.business.fit.fit import Fit
from wom_core.business.wording.fit_words import calendar_in_words
from wom_core.model.parameters import PARAMETERS
from wom_core.wording import counted, listed
from wom_ui.kit.text import amount, number

_LABELS = {name: described.label for name, described in PARAMETERS.items()} | {
    "initial_reputation": "Reputation in the first row (R₁)",
    "market_size": "Market size today (Λ)",
    THRESHOLD: "Reputation below which nobody buys",
}
WHAT_HELPS = (
    "It needs how many asked for your service. How many you served, ad spend, price and dates all "
    "help."
)
PRIVACY = (
    "Your file goes to the server that runs this app, which on a hosted copy is someone else's "
    "computer. It is held there in memory for your visit, and no other visitor sees it."
)
PARTS = (
    "Advertising and turning away are measured against what has been usual lately, price against "
    "the last one, and growth against the first period. The drifting level is what lasts but has "
    "no known cause."
)


def verdict(found: Fit) -> str:
    coming, calendar = found.outlook(limits.MAX_PERIODS), calendar_in_words(found)
    shut, unit = int((coming.high > 0).argmax()), found.history.unit or "period"
    usual, low, high = (
        amount(round(v[shut]) if v[shut] >= 10 else round(v[shut], 1))
        for v in (coming.demand, coming.low, coming.high)
    )
    when = f"For the next {unit}"
    if found.closed[found.fitted.past]:
        when = (
            f"You are usually closed for the next {counted(shut, unit)}. In the {unit} after that"
        )
    causes = {"advertising": "advertising", "word_of_mouth": "word of mouth", "price": "price"}
    seen = [words for name, words in causes.items() if found.evidence[name].verdict == "found"]
    follows = (
        f"Your demand follows {calendar}" if calendar else "Your demand shows no season or trend"
    )
    moves = f", and {listed(seen)} {'move' if seen[1:] else 'moves'} it" if seen else ""
    doubt = "" if found.check.beats_baseline else " That is not clearly better than a simple guess."
    return (
        f"**{follows}{moves}.** {when}, expect about **{usual}** requests ({low} to {high}, nine "
        f"times in ten).{doubt}"
    )


def chart_key(found: Fit) -> str:
    changed = (
        " If the business has changed over this long history, keep only its last periods."
        if not found.check.beats_baseline
        and len(found.history.labels) > 3 * max(found.horizon, 100)
        else ""
    )
    shock = int((found.history.used & ~found.fitted.followed).sum())
    periods = counted(shock, found.history.unit or "period")
    left_out = f" It leaves out {periods} that followed a sudden change." if shock else ""
    return (
        "The fit is what could be expected one period earlier. The forecast assumes your last "
        "price, and that you go on advertising and serving as lately. Its band should hold nine "
        f"periods in ten.{left_out}{changed}"
    )


def estimates(found: Fit) -> pd.DataFrame:
    def row(name: str, e: ParameterEstimate) -> tuple[str, str, str, str]:
        value = number(e.value, 3) if e.identified or e.supplied else "Cannot tell"
        interval = "–" if e.low is None else f"{number(e.low, 3)} to {number(e.high, 3)}"
        return _LABELS[name], value, interval, e.note

    rows = [row(name, estimate) for name, estimate in found.estimates.items()]
    table = pd.DataFrame(rows, columns=["Input", "Estimate", "90% interval", "Why"])
    return table if table["Why"].any() else table.drop(columns="Why")
