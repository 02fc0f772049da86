"""From a file or a table to a business, in one call."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

import pandas as pd

from wom_core.business.beliefs.fit.fit import fit
from wom_core.business.beliefs.from_fit import business_from_fit
from wom_core.business.history.read import read
from wom_core.business.history.read_options import PER, ROLES, Choices
from wom_core.business.history.sheets.encoding import table_bytes
from wom_core.business.record import Business
from wom_core.business.timeline import Unit
from wom_core.errors import InputError, quoted

# The arguments that answer a reader's question, where they are not `columns`.
_ARGUMENTS = {
    "served": "all_served=True or columns=",
    "status": "all_served=True or columns=",
    "site": "site= or sum_sites=True",
    **{name: f"{name}=" for name in ("per", "last", "sheet", "ignore", "dates", "decimal")},
}


@dataclass(frozen=True, kw_only=True)
class FittedBusiness(Business):
    """`fit_history` describes the attributes."""

    evidence: dict[str, str] = field(compare=False)
    estimates: pd.DataFrame = field(compare=False, repr=False)
    forecast: pd.DataFrame = field(compare=False, repr=False)
    beats_baseline: bool = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)


def fit_history(
    history: str | PathLike[str] | pd.DataFrame,
    *,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    all_served: bool = False,
    site: str = "",
    sum_sites: bool = False,
    per: Unit | None = None,
    last: int | None = None,
    ignore: Sequence[str] = (),
    sheet: str = "",
    dates: str = "",
    decimal: str = "",
    country: str = "",
    **answers: float | None,
) -> FittedBusiness:
    """Fit the model to a firm's history, and make a business that starts where that ends.

    Args:
        history: The path of a CSV file or a workbook, or a `DataFrame`, with a row a period or a
            row a request. A date index counts as a column.
        columns: Headings by role, where they are not recognised: {"demand": "Orders"}. The roles
            are "period", "demand", "served", "lost", "ad_spend", "price" and the other column
            flags of `wom fit`. Several "ad_spend" columns add up.
        all_served: Nobody was turned away.
        site: Read this site alone.
        sum_sites: Add all sites up.
        per: Add rows up by "hour", "day", "week", "month" or "quarter".
        last: Keep this many of the latest periods.
        ignore: Periods, or ranges as "FIRST..LAST", whose figures are not read.
        sheet: Of a workbook.
        dates: The order of day, month and year, where it is unclear.
        decimal: "." or ",", where it is unclear.
        country: Whose public holidays apply, as a code such as "GB".
        **answers: What a history cannot tell, in the units of `describe_business`: `price`,
            `serving_cost`, `capacity`, `capacity_cost`, `quiet_spend`, `campaign_spend`,
            `full_spend`, `periods`, `ad_lift`, `turnaway_drop`, `price_drop`. The rest is assumed.

    Returns:
        A business for `advise`, `stress_test` and `track`, with its `scenario` and `warnings`.
        `evidence` says whether "advertising" and "word_of_mouth" were "found", "not found" or
        "cannot tell". `estimates` has each parameter's `value`, 90 % interval (`low`, `high`) and
        whether it is `identified`. `forecast` has `demand`, `low` and `high` for the coming
        periods, `beats_baseline` is the forecast check, and `notes` say how the rows were read.

    Raises:
        ValueError: If the history cannot be read, or a column needs choosing.

    Example:
        `fit_history("orders.csv", serving_cost=11, capacity_cost=9).evidence`
    """
    named = {
        role: (own,) if isinstance(own, str) else tuple(own)
        for role, own in (columns or {}).items()
    }
    for given, known in ((named, ROLES), ([per] if per else [], PER)):
        if wrong := [name for name in given if name not in known]:
            raise InputError(f"{quoted(wrong[0])} is not one of: {', '.join(known)}.")
    choices = Choices(
        columns=named,
        all_served=all_served,
        site=site,
        sum_sites=sum_sites,
        per=per,
        last=last,
        ignore=(ignore,) if isinstance(ignore, str) else tuple(map(str, ignore)),
        sheet=sheet,
        dates=dates,
        decimal=decimal,
        country=country,
    )
    reading = read(table_bytes(history), choices)
    if reading.history is None:
        about = (reading.problem and reading.problem.field) or ""
        argument = _ARGUMENTS.get(about, "columns=" if about in ROLES else "")
        raise InputError(f"{reading.problem}{f' Use {argument}.' if argument else ''}", about)
    found = fit(reading.history)
    name = "" if isinstance(history, pd.DataFrame) else f"Fitted to {Path(history).name}"
    business = business_from_fit(found, answers, name)
    coming = found.outlook(business.scenario.periods)
    estimates = pd.DataFrame(map(vars, found.estimates.values()), list(found.estimates))
    return FittedBusiness(
        **vars(business),
        evidence={name: each.verdict for name, each in found.evidence.items()},
        estimates=estimates[["value", "low", "high", "identified", "note"]],
        forecast=pd.DataFrame({"demand": coming.demand, "low": coming.low, "high": coming.high}),
        beats_baseline=found.check.beats_baseline,
        notes=(*reading.history.notes, *found.warnings.values()),
    )
