"""Whether those who were lost were turned away for lack of room.

A firm that runs out of room loses a larger share when it is busy. One that loses the same share
at any load has another trouble, which more capacity would not cure.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from wom_core.business import timeline
from wom_core.business.history.periods.series import Series
from wom_core.business.history.question import Answer, Question
from wom_core.business.history.read_options import Choices
from wom_core.model.arrays import Floats

_SURE = 2.2  # standard errors
# The spread of the share lost, beyond chance and over its mean, from which it is not steady; by
# whether the file itself says that there was no room.
_UNEVEN = {False: 0.6, True: 0.25}
_TELLING = 10  # losses in the quieter half, from which they outweigh the file's own word
_NO_ROOM = Answer("There was no room for them", {"losses": "no-room"})
_OURS = Answer("You cancelled for lack of room", {"losses": "all-no-room"})
_OTHER = Answer("They were lost for another reason", {"losses": "other"})


def are_for_lack_of_room(
    series: Series, file_says_so: bool, choices: Choices, doubts: list[Question]
) -> bool:
    known = series.where(series.demand > 0)
    lost = known.demand - known.values["served"]
    cancelled = np.nan_to_num(known.values.get("cancelled", 0 * lost))
    if (
        not choices.losses
        and cancelled.any()
        and _rise_with(known.demand, cancelled, known.demand, 3)
    ):
        words = (
            "Who cancelled? Cancellations rise with load, but were not taken for a lack of room."
        )
        doubts.append(Question(words, "losses", _OURS))
    is_told = choices.turned_away_status or "no-room" in choices.status_means.values()
    if choices.losses or is_told or not (lost > 1e-9).any():
        return choices.losses != "other"
    if any(_rise_with(load, lost, known.demand) for load in _loads(known)):
        if not file_says_so:
            words = (
                "Why were some not served? Their share rises with load, so they were taken to be "
                "turned away for lack of room."
            )
            doubts.append(Question(words, "losses", _OTHER))
        return True
    when_quiet = lost[known.demand < np.median(known.demand)].sum()
    if when_quiet < (_TELLING if file_says_so else 1e-9):
        return True
    if _come_in_bursts(lost, known.demand, _UNEVEN[file_says_so]):
        words = (
            "Why were some not served? They were lost in bursts, as when staff are short, and were "
            "taken to be turned away for lack of room."
        )
        doubts += [] if file_says_so else [Question(words, "losses", _OTHER)]
        return True
    words = (
        f"Why were {lost.sum() / known.demand.sum():.0%} not served? That share does not rise with "
        "load, so it was not taken for a lack of room, and more capacity would not win them."
    )
    doubts.append(Question(words, "losses", _NO_ROOM))
    return False


def with_cancellations_lost(values: dict[str, Floats]) -> dict[str, Floats]:
    kept = {name: figures for name, figures in values.items() if name != "cancelled"}
    return kept | {"served": values["served"] - np.nan_to_num(values.get("cancelled", 0))}


def without_losses(series: Series) -> Series:
    return replace(series, values=series.values | {"served": series.demand})


def _loads(series: Series) -> list[Floats]:
    """Demand itself, and over what the firm has or would staff for."""
    demand = pd.Series(series.demand)
    usual = [1.0, demand.rolling(9, min_periods=1, center=True).median()]
    if series.starts is not None and series.unit in ("hour", "day"):
        slots = (timeline.hour if series.unit == "hour" else timeline.weekday)(series.starts)
        usual.append(demand.groupby(slots).transform("median"))
    if "capacity" in series.values:
        usual.append(pd.Series(series.values["capacity"]).ffill().bfill().fillna(1).clip(1e-9))
    return [(demand / each).to_numpy() for each in usual]


def _rise_with(load: Floats, lost: Floats, demand: Floats, errors: float = _SURE) -> bool:
    """A test for a trend in the share lost, which must also be large enough to matter."""
    ranks = pd.Series(load).rank(pct=True).to_numpy()
    ranks = ranks - np.average(ranks, weights=demand)
    share = lost.sum() / demand.sum()
    scores = (lost - share * demand) * ranks
    is_sure = scores.sum() > errors * np.sqrt((scores**2).sum()) + 1e-9
    return bool(is_sure and scores.sum() > 0.15 * share * (demand * ranks**2).sum())


def _come_in_bursts(lost: Floats, demand: Floats, spread: float) -> bool:
    share = lost.sum() / demand.sum()
    beyond_chance = ((lost - share * demand) ** 2 - share * (1 - share) * demand) / demand
    return bool(beyond_chance.sum() / demand.sum() > (spread * share) ** 2)
