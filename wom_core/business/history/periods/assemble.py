"""From the rows of customers and the other files' figures to a history."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wom_core import limits
from wom_core.business.history import losses, sites, summary
from wom_core.business.history.columns.roles import Match
from wom_core.business.history.dates.parse_dates import DAY, spelled
from wom_core.business.history.file_rows import Rows
from wom_core.business.history.joining.side_files import SideFile, joined
from wom_core.business.history.periods import gaps
from wom_core.business.history.periods.group_rows import group_rows
from wom_core.business.history.periods.series import Series, added_up
from wom_core.business.history.periods.trim_and_check import as_history, stretch_asked_for
from wom_core.business.history.places import country_code
from wom_core.business.history.question import Question
from wom_core.business.history.read_options import Choices
from wom_core.business.history.record import MIN_ROWS, History
from wom_core.business.timeline import IN_A_YEAR, UNITS, Unit
from wom_core.model.arrays import Flags


def assemble(
    rows: Rows,
    sides: Sequence[SideFile],
    match: Match,
    choices: Choices,
    notes: list[str],
    doubts: list[Question],
    labels: list[str],
) -> History:
    """It fills in `labels` before any refusal that the user may answer by naming periods."""
    if choices.losses == "all-no-room":
        rows = replace(rows, values=losses.with_cancellations_lost(rows.values))
    finest, per = group_rows(rows, choices, notes, may_be_hourly=not sides)
    finest = gaps.without_shut_times(finest, notes)
    if not rows.is_log:
        finest = gaps.from_running_totals(finest, match.columns, choices.running_totals, notes)
        finest = gaps.with_quiet_periods(finest, notes)
    if not choices.keep_zeros:
        finest = gaps.without_closures(finest)
    per = choices.per or _longest(rows, [per or finest.unit, *(side.unit for side in sides)]) or per
    series = added_up(finest, per, notes) if per else finest
    if rows.is_log and series is not finest and not choices.keep_zeros:
        series = gaps.without_closures(series)  # a small firm's closure shows only by the week
    if sides:
        common = rows.when.heading, sides, rows.is_log, choices
        finest = joined(finest, *common, notes, doubts)
        series = joined(series, *common, [], [])
    labels += series.labels[-limits.MAX_HISTORY_PERIODS :]

    no_dates = rows.no_dates.union(*(side.no_dates for side in sides))
    choices = replace(choices, ignore=tuple(t for t in choices.ignore if t not in no_dates))
    stretch = stretch_asked_for(
        series, rows.when.mapped(spelled), rows.faults, match.columns, choices
    )
    asked = np.append(stretch.recent & ~stretch.ignored, True)[series.owner]  # for each row
    site_changes: tuple[str, ...] = ()
    if rows.sites:
        by_row = rows.sites, np.where(asked, series.owner, -1), rows.values["demand"]
        site_changes = sites.changes(*by_row, series.labels, not choices.sites_closed, notes)
    finest = finest.where(_within(finest, asked))
    says_no_room = rows.says_no_room or any({"lost", "capacity"} & {*s.days} for s in sides)
    had_no_room = losses.are_for_lack_of_room(finest, says_no_room, choices, doubts)
    if not had_no_room:
        series = losses.without_losses(series)
    cancelled = np.nansum(finest.values.get("cancelled", 0))
    if cancelled_share := float(cancelled and cancelled / np.nansum(finest.values["served"])):
        notes.append(
            f"A plan's requests leave out the {cancelled_share:.0%} who cancel, or do not come."
        )
    history = replace(
        as_history(series, stretch, rows.is_log, choices, notes),
        currency=_currency([rows.currency, *(side.currency for side in sides)], notes),
        country=country_code(choices.country),
        usual_price=_average_sale(rows, asked),
        cancelled_share=min(cancelled_share, 0.99),
        site_changes=site_changes,
    )
    return replace(history, summary=summary.in_words(finest, history, match.noun, had_no_room))


def _longest(rows: Rows, units: list[Unit | None]) -> Unit | None:
    """Spend by week says nothing about single days, so the longest unit that leaves enough wins."""
    if units[0] is None or not rows.positions.dated:
        return None
    years = np.ptp(rows.positions.values) / DAY / 365.25
    enough = [unit for unit in units[1:] if unit and years * IN_A_YEAR[unit] >= MIN_ROWS + 1]
    return max([units[0], *enough], key=UNITS.index)


def _within(series: Series, asked: Flags) -> Flags:
    """The periods from the first row that is asked for to the last, but for those of other rows."""
    owners, kept = series.owner, np.zeros(len(series.labels), dtype=bool)
    if len(wanted := owners[asked & (owners >= 0)]):
        kept[wanted.min() : wanted.max() + 1] = True
    kept[owners[~asked & (owners >= 0)]] = False
    return kept


def _average_sale(rows: Rows, asked: Flags) -> float | None:
    sales = rows.values["served"] - np.nan_to_num(rows.values.get("cancelled", 0))
    paid = asked & (rows.amounts >= 0) & (sales > 0)
    average = rows.amounts[paid].sum() / sales[paid].sum() if paid.any() else 0
    return float(average) if limits.MIN_AMOUNT < average < limits.MAX_AMOUNT else None


def _currency(found: list[str], notes: list[str]) -> str:
    codes = list(dict.fromkeys(filter(None, found)))
    if codes[1:]:
        notes.append(f"The files are in {' and '.join(codes)}, and no amount was converted.")
    return codes[0] if len(codes) == 1 else ""
