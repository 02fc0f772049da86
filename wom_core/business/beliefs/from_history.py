"""From a file or a table to a business, in one call."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from wom_core import limits
from wom_core.business.beliefs.from_fit import business_from_fit
from wom_core.business.fit.fit import fit
from wom_core.business.history.question import Question
from wom_core.business.history.read import File, read
from wom_core.business.history.read_options import LOSSES, PER, ROLES, Choices
from wom_core.business.history.sheets.encoding import table_contents
from wom_core.business.record import Business
from wom_core.business.timeline import Unit
from wom_core.errors import InputError, quoted

# The rest of the reader's choices, which `reading=` takes.
_OTHER_CHOICES = (
    *("served_status", "turned_away_status", "no_other_ads", "encoding", "year_starts", "unit"),
    *("running_totals", "keep_zeros", "leave_out", "status_means", "unused", "sites_closed"),
    "paid_search",
)

Table: TypeAlias = str | PathLike[str] | pd.DataFrame


@dataclass(frozen=True, kw_only=True)
class FittedBusiness(Business):
    """`fit_history` describes the attributes."""

    evidence: dict[str, str] = field(compare=False)
    estimates: pd.DataFrame = field(compare=False, repr=False)
    forecast: pd.DataFrame = field(compare=False, repr=False)
    beats_baseline: bool = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)
    summary: str = field(default="", compare=False)


def fit_history(
    history: Table | Sequence[Table],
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
    time_zone: str = "",
    losses: str = "",
    reading: Mapping[str, Any] | None = None,
    **answers: Any,
) -> FittedBusiness:
    """Fit the model to a firm's history, and make a business that starts where that ends.

    Args:
        history: The path of a CSV file or a workbook, or a `DataFrame`, with a row a period, an
            order or a line of one. A date index counts as a column. A list of them, such as
            orders and an ad report, is joined by date.
        columns: Headings by role, where they are not recognised: {"demand": "Orders"}. The roles
            are "period", "demand", "served", "lost", "ad_spend", "price" and the other column
            flags of `wom fit`. Several "ad_spend" columns add up, and `[]` says there is none.
        all_served: Nobody was turned away.
        site: Read this site alone.
        sum_sites: Add all sites up.
        per: Add rows up by "hour", "day", "week", "month" or "quarter".
        last: Keep this many of the latest periods.
        ignore: Periods, or ranges as "FIRST..LAST", whose figures are not read.
        sheet: Of a workbook.
        dates: The order of day, month and year, where it is unclear.
        decimal: "." or ",", where it is unclear.
        country: Whose public holidays apply, as a code such as "US" or "GB-SCT".
        time_zone: The firm's, such as "Europe/Paris" or "UTC-8", for times that are in UTC.
        losses: Why customers were lost, to overrule the reader: "no-room", "other", or
            "all-no-room" if you also cancelled for lack of room.
        reading: The rarer flags of `wom fit` by name, as in {"status_means": {"F": "lost"}}.
        **answers: What a history cannot tell, by the names of `describe_business`, such as `price`,
            `capacity`, the two costs, `periods` and the judgements. `quiet_spend` is the least ad
            spend, and `full_spend` the cost of level 1. A lever that is not known is never moved.

    Returns:
        A business for `advise`, `stress_test` and `track`, with its `scenario` and `warnings`.
        `evidence` says whether "price", "advertising" and "word_of_mouth" were "found", "not found"
        or "cannot tell". `estimates` has each parameter's `value`, 90 % interval (`low`, `high`)
        and whether it is `identified`. `forecast` has `demand`, `low` and `high` for the coming
        periods, `beats_baseline` is the forecast check, `summary` is the reading in a sentence,
        and `notes` say how the rows were read.

    Raises:
        ValueError: If the history cannot be read, or a column needs choosing.

    Example:
        `fit_history("orders.csv", serving_cost=11, capacity_cost=9).evidence`
    """
    named = {
        role: (heading,) if isinstance(heading, str) else tuple(heading)
        for role, heading in (columns or {}).items()
    }
    others: dict[str, Any] = {
        name: (value,)
        if isinstance(value, str) and name.endswith(("status", "out", "unused"))
        else value
        for name, value in (reading or {}).items()
    }
    for given, known in (
        (named, ROLES),
        (filter(None, [per, others.get("unit")]), PER),
        (filter(None, [losses]), LOSSES),
        (others, _OTHER_CHOICES),
    ):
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
        time_zone=time_zone,
        losses=losses,
        **others,
    )
    tables = list(history) if isinstance(history, list | tuple) else [history]
    names = [Path(table).name if isinstance(table, str | PathLike) else "" for table in tables]
    files = [
        File(name or f"table {number}", table_contents(table))
        for number, (name, table) in enumerate(zip(names, tables, strict=True), start=1)
    ]
    read_as = read(files, choices)
    if read_as.history is None:
        refusal = " Also: ".join(map(_with_its_arguments, read_as.problems))
        if read_as.suggestion:
            refusal += f" Try: {_arguments(read_as.suggestion)}"
        raise InputError(refusal, read_as.problems[0].field)
    found, name = fit(read_as.history), fitted_to(names)
    business = business_from_fit(found, answers, name)
    coming = found.outlook(business.scenario.periods)
    estimates = pd.DataFrame(map(vars, found.estimates.values()), list(found.estimates))
    return FittedBusiness(
        **vars(business),
        evidence={name: each.verdict for name, each in found.evidence.items()},
        estimates=estimates[["value", "low", "high", "identified", "note"]],
        forecast=pd.DataFrame({"demand": coming.demand, "low": coming.low, "high": coming.high}),
        beats_baseline=found.check.beats_baseline,
        notes=(
            *found.history.notes,
            *map(_with_its_arguments, read_as.doubts),
            *found.warnings.values(),
        ),
        summary=found.history.summary,
    )


def fitted_to(files: Sequence[str]) -> str:
    """A name for the business that was made from these files."""
    names = " + ".join(filter(None, files))
    return f"Fitted to {names}"[: limits.MAX_NAME_LENGTH] if names else ""


def _with_its_arguments(question: Question) -> str:
    words = question.with_answers(lambda changes: _arguments(Choices().changed(changes)))
    about = "columns" if question.field in ROLES else question.field or ""
    if not about or (about in words.replace(str(question), "") and about != "time_zone"):
        return words
    argument = f"reading={{{about!r}: …}}" if about in _OTHER_CHOICES else f"{about}="
    return f"{words} {'Or use' if question.answers else 'Use'} {argument}."


def _arguments(choices: Choices) -> str:
    """Those of `fit_history` that make these choices."""
    usual = vars(Choices())
    given = {name: value for name, value in vars(choices).items() if value != usual[name]}
    if others := {name: given.pop(name) for name in _OTHER_CHOICES if name in given}:
        given["reading"] = others
    return ", ".join(f"{name}={value!r}" for name, value in given.items())
