"""Result tables as people read them."""

from collections.abc import Sequence

import pandas as pd

from wom_core.model.outcome import Result
from wom_core.model.parameters import PARAMETERS
from wom_core.model.plans import compress

_HEADINGS = {
    "voi_percent": "Value of information (%)",
    "states": "States (Ω)",
    "profit_differs_by_%": "Profit differs by (%)",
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
