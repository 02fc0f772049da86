"""The tracked figures, as a table that Track and Your data both read."""

import pandas as pd

from wom_core.business.record import Actual, Business
from wom_core.business.timeline import labels
from wom_ui.kit import widgets


def actuals_table(business: Business) -> pd.DataFrame:
    table = pd.DataFrame(map(vars, business.actuals), columns=list(vars(Actual())))
    starts, unit = business.terms.starts(len(table)), business.period
    table.insert(
        0,
        "period",
        range(1, len(table) + 1) if starts is None or not unit else labels(starts, unit),
    )
    return table


def actuals_button(business: Business) -> None:
    widgets.csv_download("Tracked figures (CSV)", lambda: actuals_table(business), "actuals.csv")
