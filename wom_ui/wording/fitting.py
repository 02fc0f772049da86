"""What a fit shows, and what it does not."""

import pandas as pd

from wom_core.fitting.fit import THRESHOLD, Estimate, Fit
from wom_core.parameters import PARAMETERS
from wom_ui.wording.text import amount, number

LABELS = {name: described.label for name, described in PARAMETERS.items()} | {
    "initial_reputation": "Reputation in the first row (R₁)",
    THRESHOLD: "Purchase threshold, (u + p) / m",
}
INVITATION = (
    "**Bring a spreadsheet with a row a period**: how many asked (demand) and how many you "
    "served. Ad spend, price and a date help. It stays in memory, and only you see it."
)


def verdict(found: Fit) -> str:
    check, errors = found.check, found.check.errors
    evidence = (
        f"Forecasting the last {len(check.held_out)} periods, which it had not seen, it was off by "
        f"{amount(errors['model'])} on average. Guessing the mean was off by "
        f"{amount(errors['mean'])}, and repeating the last value by {amount(errors['last_value'])}."
    )
    if check.beats_baseline:
        return (
            f"**The model forecasts this history clearly better than simple guesses.** {evidence}"
        )
    return (
        "**The model does not clearly beat simple guesses on this history, so do not rely on it "
        f"here.** {evidence}"
    )


def estimates(found: Fit) -> pd.DataFrame:
    def row(name: str, e: Estimate) -> tuple[str, str, str, str]:
        value = number(e.value, 3) if e.identified or e.supplied else "Cannot tell"
        interval = "–" if e.low is None else f"{number(e.low, 3)} to {number(e.high, 3)}"
        return LABELS[name], value, interval, e.note

    rows = [row(name, estimate) for name, estimate in found.estimates.items()]
    table = pd.DataFrame(rows, columns=["Input", "Estimate", "90% interval", "Why"])
    return table if table["Why"].any() else table.drop(columns="Why")
