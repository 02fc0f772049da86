"""Result tables as people read them."""

from collections.abc import Sequence

import pandas as pd

from wom_core.files.links import VARIABLE, format_value
from wom_core.outcome import Result
from wom_core.parameters import FIELDS, PARAMETERS, in_use
from wom_core.plans import compress
from wom_core.scenario import Scenario

_HEADINGS = {
    "voi_percent": "Value of information (%)",
    "states": "States (Ω)",
    "ad_level": "Ad level",
}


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


def inputs(scenario: Scenario) -> pd.DataFrame:
    """A row for each input in use. An index is text, which the sidebar takes back if pasted."""
    values, rows = in_use(vars(scenario)), []
    for name in filter(values.__contains__, FIELDS):
        value = values[name]
        if isinstance(value, tuple):
            value = " ".join(map(format_value, value))
        rows.append((FIELDS[name].label, VARIABLE if value is None else value))
    return pd.DataFrame(rows, columns=["Input", "Value"], dtype=object)
