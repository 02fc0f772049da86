"""The reading in words. Its totals are those that a firm can check against its own till."""

import numpy as np

from wom_core.business.history.periods.series import Series
from wom_core.business.history.record import History
from wom_core.wording import count, listed


def in_words(series: Series, history: History, noun: str, had_no_room: bool) -> str:
    """`series` has the rows' own periods, before any were added up or lost ones counted served."""
    known = ~np.isnan(series.demand)
    total, unit, periods = series.demand[known].sum(), series.unit or "period", int(known.sum())
    has_shut_days = series.closed is not None and (series.closed.mean() > 0.02 or _skips(series))
    each = total / max(periods, 1)
    each = round(each, 1) if 1 <= each < 10 else each
    sentence = (
        f"{count(total)} {noun} over {periods:,} {'open ' if has_shut_days else ''}{unit}s, about "
        f"{count(each)} {'an' if unit == 'hour' else 'a'} {unit}, "
        f"{_service(series.where(known), had_no_room)}; {_advertising(series, history)}."
    )
    more = []
    if series.starts is not None and periods:
        first, last = (_date(each, unit) for each in series.starts[known][[0, -1]])
        added = f", and are added up by {history.unit}" if history.unit != series.unit else ""
        more.append(f"They run from {first} to {last}{added}.")
    if history.usual_price:
        more.append(f"The average sale is {_money(history.usual_price, history.currency, 2)}.")
    return " ".join([sentence, *more])


def _skips(series: Series) -> bool:
    """Whether there are hours or weekdays at which the firm is always shut."""
    if series.starts is None or series.unit not in ("hour", "day"):
        return False
    return len(set(np.diff(series.starts).tolist())) > 1


def _service(series: Series, had_no_room: bool) -> str:
    cancelled = np.nansum(series.values.get("cancelled", 0))
    lost = np.sum(series.demand - series.values["served"])
    served = series.demand.sum() - cancelled - lost
    if cancelled + lost < 0.005:
        return "all served"
    parts = [f"{count(served)} served"]
    if cancelled:
        parts.append(f"{count(cancelled)} cancelled or no-shows")
    if lost >= 0.005 and not had_no_room:
        parts.append(f"{count(lost)} lost for other reasons")
    is_short = lost >= 0.005 and had_no_room
    return "with " + listed([*parts, f"{count(lost) if is_short else 'none'} turned away"])


def _advertising(series: Series, history: History) -> str:
    if history.ad_level is None:
        return "no ad spend"
    if "ad_spend" not in series.values or history.full_spend is None:
        return "ads given as a level"
    return f"ads {_money(np.nansum(series.values['ad_spend']), history.currency)} in all"


def _money(value: float, currency: str, decimals: int = 0) -> str:
    return f"{value:,.{decimals if value >= 10 else 2}f} {currency}".strip()


def _date(start: np.datetime64, unit: str) -> str:
    """With the month in words, so that a day taken for a month shows."""
    day = start.astype("M8[D]").item()
    return f"{day:%B %Y}" if unit in ("month", "quarter", "year") else f"{day.day} {day:%B %Y}"
