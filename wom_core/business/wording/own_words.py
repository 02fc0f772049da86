"""A week's days and a diary's wait, as a manager would say them."""

from collections.abc import Sequence
from typing import NamedTuple

from wom_core.business.answers import DAYS
from wom_core.business.beliefs.week import periods_in_a_week
from wom_core.business.levers import Setting
from wom_core.business.money_and_dates import Terms
from wom_core.wording import counted, listed, plural


class Pace(NamedTuple):
    """The stretch that amounts are told for: a period, or a week where each day has its room."""

    terms: Terms
    open_periods: int = 1  # in one such stretch
    is_weekly: bool = False

    @classmethod
    def of(cls, setting: Setting, terms: Terms) -> "Pace":
        return cls(terms, sum(map(bool, setting.week)), True) if setting.week else cls(terms)

    @property
    def each(self) -> str:
        return "a week" if self.is_weekly else self.terms.each

    def spend(self, in_a_period: float) -> str:
        return f"{self.terms.money(in_a_period * self.open_periods)} {self.each}"

    def span(self, periods: int) -> str:
        weeks, days = divmod(periods, periods_in_a_week(self.terms))
        return counted(weeks, "week") if self.is_weekly and not days else self.terms.span(periods)


def days(numbers: Sequence[int]) -> str:
    """As in "Monday to Thursday and Sunday"."""
    spells: list[list[int]] = []
    for day in numbers:
        if spells and spells[-1][-1] == day - 1:
            spells[-1].append(day)
        else:
            spells.append([day])
    parts = [
        [f"{DAYS[s[0]]} to {DAYS[s[-1]]}"] if len(s) > 2 else [DAYS[day] for day in s]
        for s in spells
    ]
    return listed([name for part in parts for name in part])


def days_changed(before: Setting, after: Setting) -> tuple[list[int], list[int]]:
    """Those with more room, and those with less."""
    pairs = list(enumerate(zip(before.week or (), after.week or (), strict=False)))
    return [d for d, (old, new) in pairs if new > old], [d for d, (old, new) in pairs if new < old]


def wait(periods: float, terms: Terms) -> str:
    """In days, where it is under two weeks."""
    length, noun = periods, terms.noun
    if terms.period == "month" and length < 2:
        length, noun = length * 4.35, "week"
    if noun == "week" and length < 1.95:
        length, noun = length * 7, "day"
    length = round(length) if noun == "day" or length >= 10 else round(2 * length) / 2
    return f"{length:g} {plural(noun, length)}" if length else "none"
