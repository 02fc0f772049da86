"""What a report and a workbook say of the inputs behind them."""

from typing import Any

import pandas as pd

from wom_core.analysis.uncertainty import in_words
from wom_core.business.record import Business
from wom_core.model.parameters import FIELDS, in_use
from wom_core.model.scenario_text import VARIABLE, format_value

_ORIGINS = {"measured": "your history", "judged": "your answers", "assumed": "an assumption"}


def inputs(business: Business) -> pd.DataFrame:
    """A row for each input in use, with as much as is known of it."""
    scenarios = {"Value": business.scenario, "Baseline": business.baseline}
    fields = {heading: vars(scenario) for heading, scenario in scenarios.items() if scenario}
    names = [name for name in FIELDS if any(name in in_use(own) for own in fields.values())]
    origins = business.origins.by_name
    errors = dict(business.uncertainty.errors) if business.uncertainty else {}
    table = {"Input": [FIELDS[name].label for name in names]}
    table |= {heading: [_cell(own[name]) for name in names] for heading, own in fields.items()}
    if origins:
        table["Came from"] = [_ORIGINS.get(origins.get(name, ""), "") for name in names]
    if errors:
        table["May be off by"] = [f"±{100 * errors[n]:.3g}%" if n in errors else "" for n in names]
    return pd.DataFrame(table, dtype=object)


def _cell(value: Any) -> Any:
    """An index is text, which the sidebar takes back if it is pasted there."""
    if isinstance(value, tuple):
        return " ".join(map(format_value, value))
    return VARIABLE if value is None else value


def about(business: Business) -> list[tuple[str, Any]]:
    """What is known of a business besides its name and its inputs."""
    today, unsure, terms = business.today, business.uncertainty, business.terms.in_words
    rows: list[tuple[str, Any]] = [("Periods and money", terms)] if terms else []
    if today:
        rows += [
            (f"Today: {n.replace('_', ' ')}", _cell(value)) for n, value in vars(today).items()
        ]
    if unsure:
        rows.append(("Demand varies each period by", f"{100 * unsure.noise:.3g}%"))
        pairs = [
            (one, other)
            for n, (one, _) in enumerate(unsure.errors)
            for other, _ in unsure.errors[:n]
        ]
        ties = [
            f"{in_words(one)} and {in_words(other)} {tie:g}"
            for (one, other), tie in zip(pairs, unsure.correlations, strict=False)
            if tie
        ]
        rows += [("Correlations of the errors", "; ".join(ties))] if ties else []
    return rows
