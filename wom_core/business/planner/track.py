"""From what really happened to what is now believed, and to the plan from here on."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike

import pandas as pd

from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.beliefs.slips import far_figures
from wom_core.business.history.read_actuals import with_actuals
from wom_core.business.history.sheets.encoding import table_contents
from wom_core.business.planner.advise import advice_for
from wom_core.business.planner.ledger import recorded
from wom_core.business.planner.result import Advice
from wom_core.business.planner.source import Course
from wom_core.business.planner.sources.believed_course import believed_course, doubts, scoreboard
from wom_core.business.planner.sources.stated_course import starting_again, stated_course, timing_of
from wom_core.business.record import Business, as_business
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent
from wom_core.wording import listed

LEAST_RECENT = 3  # the periods that it takes to tell a drift from a strange period or two


@dataclass(frozen=True, eq=False, kw_only=True)
class Tracking(Course):
    """`track` describes the attributes that are public."""

    renewed: Advice | None = field(default=None, repr=False)  # only a business plans again
    notes: tuple[str, ...] = ()

    @property
    def period(self) -> int:
        return len(self.business.actuals) + 1

    @property
    def drifted(self) -> bool:
        return self.recent >= LEAST_RECENT and self.is_far_off

    @cached_property
    def advice(self) -> Advice:
        return self.renewed or advice_for(
            starting_again(self.business, self.period, self.reputation)
        )

    @property
    def belief(self) -> Belief | None:
        return self.renewed.belief if self.renewed else None

    @cached_property
    def far(self) -> dict[int, dict[str, float]]:
        """By period, the figures that are to be asked about, and what was expected of each."""
        found = far_figures(self.business.actuals, self.belief.answers) if self.belief else {}
        return {n: far for n, far in found.items() if not self.business.actuals[n - 1].status}

    @cached_property
    def doubts(self) -> dict[int, str]:
        found = doubts(self.business, self.belief) if self.belief else {}
        return dict(sorted((found | dict.fromkeys(self.far, "far")).items()))

    @cached_property
    def scoreboard(self) -> pd.DataFrame:
        """Empty for a plain scenario, whose promises are not scored."""
        if not self.belief:
            return pd.DataFrame({"profit": []})
        return scoreboard(self.business, self.belief, self.advice.today.setting)


def track(
    business: Business | Scenario, actuals: str | PathLike[str] | pd.DataFrame | None = None
) -> Tracking:
    """Learn from what happened, and plan again from the coming period on.

    Args:
        business: A business or a plain scenario. To follow advice, pass `advice.business`.
        actuals: The path of a CSV file or a workbook, or a `DataFrame`, with a row a period from
            the plan's first. It needs `requests` (or `demand`), and may have `period` or a date,
            `served`, `price`, `capacity`, `wait`, and `ad_spend`, `ad_level` or `advertising` (H
            or L). A lever that is left out is taken to be as planned. A period teaches nothing if
            its `status` is "closed" or "odd", or if a figure is far from the plan and its status
            is not "usual". The rows join any that the business already has.

    Returns:
        `advice` is the plan from the coming `period` on, as long as the first and like that of
        `advise`. `business` holds the actuals and follows that plan. `advertising` ("H" or "L") and
        `ad_spend` are the coming period's, and `reputation` is what the figures imply. `drifted`
        says that demand is far from what was first expected. `table` has each period's figures
        beside its `forecast` and 90 % interval (`low`, `high`), and `notes` say how they were read.
        A plain scenario does not learn, and once its periods are over its ads are None.

    Raises:
        ValueError: If the actuals cannot be read, or do not fit the plan's periods.

    Example:
        `track(advice.business, pd.DataFrame({"requests": [431], "served": [400]})).advice`
    """
    business, notes = as_business(business), list[str]()
    if actuals is not None:
        business = recorded(business, with_actuals(business, table_contents(actuals), notes))
    tracking = tracking_of(business)
    if far := tracking.far:
        columns = listed(list(dict.fromkeys(name for names in far.values() for name in names)))
        notes.append(
            f"Nothing was learned from {business.terms.span(len(far))} with {columns} far from the "
            f"plan, first {business.terms.during(min(far))}. Correct such a figure, or give its "
            "row the status 'usual'."
        )
    return replace(tracking, notes=tuple(notes))


def tracking_of(business: Business, progress: Progress = silent) -> Tracking:
    """A business learns and plans again. A plain scenario keeps to its plan's timing."""
    if answers_of(business) is None:
        return Tracking(**vars(stated_course(business, timing_of(business, progress))))
    advice = advice_for(business, progress)
    assert advice.belief
    course = believed_course(advice.business, advice.belief, advice.schedule)
    return Tracking(**vars(course), renewed=advice)
