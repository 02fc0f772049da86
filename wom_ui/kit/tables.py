"""Result tables as people read them."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from wom_core.analysis.uncertainty import in_words
from wom_core.business.record import Business
from wom_core.model.outcome import Result
from wom_core.model.parameters import FIELDS, PARAMETERS, in_use
from wom_core.model.plans import compress
from wom_core.model.scenario_text import VARIABLE, format_value

_HEADINGS = {
    "voi_percent": "Value of information (%)",
    "states": "States (Ω)",
    "profit_differs_by_%": "Profit differs by (%)",
}
_ORIGINS = {"measured": "your history", "judged": "your answers", "assumed": "an assumption"}


def heading(column: str) -> str:
    if column in PARAMETERS and column != "capacity":
        return PARAMETERS[column].label
    return _HEADINGS.get(column, column[0].upper() + column[1:].replace("_", " "))


def for_reading(table: pd.DataFrame, columns: Sequence[str] = ()) -> pd.DataFrame:
    """Words for headings, and plans in run-length form."""
    shown = table.copy()
    for firm in ("aware", "naive"):
        if f"{firm}_plan" in shown:
            operates = shown[f"{firm}_profit"] > 0
            shown[f"{firm}_plan"] = shown[f"{firm}_plan"].map(compress).where(operates, "stays out")
    return shown[list(columns) or shown.columns].rename(columns=heading)


def both_firms(result: Result) -> pd.DataFrame:
    """The period tables of both firms, one above the other."""
    firms = {"aware": result.aware.table, "naive": result.naive.table}
    return pd.concat(firms, names=["firm"]).reset_index("firm").reset_index(drop=True)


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
