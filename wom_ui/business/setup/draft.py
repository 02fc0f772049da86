"""Answers as they are typed. The link holds them until they make a business."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import date, datetime, timedelta
from typing import Any, Self

import numpy as np

from wom_core import limits
from wom_core.business.answers import PERIODS, QUESTIONS, Answers, Week, checked
from wom_core.business.beliefs.from_answers import answers_of, with_answers
from wom_core.business.beliefs.week import periods_in_a_week
from wom_core.business.closures import checked_closures
from wom_core.business.levers import Brief
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import Business
from wom_core.business.timeline import IN_A_YEAR, Unit, stepped
from wom_core.errors import InputError
from wom_core.formats.links import parse_start, start_text
from wom_core.model.presets import DEFAULT
from wom_core.wording import significant
from wom_ui.business.setup import seven_days, words

MOST_SWING = 80
_PERIODS = {"day": 28, "month": 12, "quarter": 8}
KINDS = {
    "turn up": "They turn up",
    "book": "They book ahead and wait",
    "new": "I have not opened yet",
}
# The boxes that only one kind has. What was typed in them stays while another kind is chosen.
_ONLY_FOR = {
    **dict.fromkeys(("served", "requests", "turned_away"), "turn up"),
    **dict.fromkeys(("bookings", "wait"), "book"),
    "expected_requests": "new",
}
_SPENDS = ("ad_spend", "campaign_spend")


@dataclass
class Draft:
    given: dict[str, Any] = field(default_factory=dict)  # by the name of its box
    name: str = ""
    currency: str = ""
    period: Unit | None = "week"
    start: str = ""  # an ISO date; by default, the next period's
    busiest: int = 7  # a month
    swing: int = 0  # the per cent by which that is busier than the year's average
    kind: str = "turn up"
    by_day: bool = False  # then money and the plan's length are typed by the week
    days: dict[str, list[str]] = field(default_factory=dict)
    closed_days: list[int] = field(default_factory=list)

    @property
    def has_week(self) -> bool:
        return self.by_day and self.kind == "turn up"

    @property
    def unit(self) -> Unit | None:
        """The business's period."""
        return "day" if self.has_week else self.period

    @property
    def terms(self) -> Terms:
        today = datetime.combine(date.today(), datetime.min.time())
        coming = {
            "day": today + timedelta(1),
            "week": today + timedelta(7 - today.weekday()),
            "month": (today.replace(day=1) + timedelta(32)).replace(day=1),
        }
        start = parse_start(self.start) if self.start else coming.get(self.period or "")
        return Terms(self.currency, self.period, start)

    @property
    def usual_periods(self) -> int:
        return _PERIODS.get(self.period or "", PERIODS)

    @property
    def _asked(self) -> dict[str, Any]:
        mine = {n: v for n, v in self.given.items() if _ONLY_FOR.get(n, self.kind) == self.kind}
        of_totals = (*seven_days.ROWS, "noise") if self.has_week else ()  # a day is noisier
        return {name: value for name, value in mine.items() if name not in of_totals}

    @property
    def totals(self) -> dict[str, Any]:
        """The answers so far, with the requests and the room that they come to in one period."""
        known = self._asked
        if self.has_week:
            with suppress(InputError):
                week = vars(seven_days.week_from(self.days, self.closed_days))
                known |= {name: sum(figures) for name, figures in week.items() if figures}
        elif self.kind == "new":
            known["requests"] = 0
        elif "bookings" in known:
            known["requests"] = known["bookings"]
        elif "served" in known:
            known["requests"] = significant(known["served"] + known.get("turned_away", 0), 10)
        return known

    def lacking(self, is_fitted: bool) -> str:
        """The label of the first box that still needs a figure, if any."""
        known = self._asked
        if self.has_week and (box := seven_days.lacking(self.days, self.closed_days)):
            return box
        needed = {"book": ["bookings", "capacity", "wait"]}.get(self.kind, [])
        if self.kind == "turn up" and not self.has_week and "requests" not in known:
            needed = ["served", "turned_away"] if "capacity" in known else ["served"]
        needed += [] if is_fitted else ["price"]
        names = [name for name in needed if name not in known]
        return words.label(names[0], known, self.terms, self.kind) if names else ""

    def business(self, before: Business | None) -> Business:
        """With what was measured, tracked and kept for the business `before`."""
        known = before and answers_of(before)
        was = Draft.behind(before)
        if not before or not known or (before.actuals and was.unit != self.unit):
            before, known = Business(scenario=DEFAULT, brief=Brief(trials=False)), None
        days = periods_in_a_week(before.terms) if self.has_week else 1
        fields: dict[str, Any] = {"periods": self.usual_periods * days, "ad_spend": 0}
        if known:
            kept = ("market_index", "capacity_index", "measured")
            fields = {"periods": known.periods} if known.measured else fields
            fields |= {name: getattr(known, name) for name in kept}
            if known.week and self.has_week:
                fields["noise"] = known.noise
                fields |= {"periods": known.periods} if known.periods % days else {}
        if not known or (not known.measured and self._season != was._season):
            fields["market_index"] = self._wave()
        is_unmoved = known and (self.start, self.unit) == (was.start, was.unit)
        start = before.start if is_unmoved else self.terms.start
        named = replace(
            before, name=self.name, currency=self.currency, period=self.unit, start=start
        )
        return with_answers(named, Answers(**fields | self._as_answers(days)))

    def _as_answers(self, days: int) -> dict[str, Any]:
        """Fields of `Answers`, for a business with so many periods in one of the form's."""
        week = seven_days.week_from(self.days, self.closed_days) if self.has_week else None
        fields = self.totals
        if "served" in fields and not fields["requests"]:
            raise InputError(f"If nobody comes yet, choose “{KINDS['new']}”.")
        if "served" in fields and "capacity" in fields:
            seven_days.check_served(fields["served"], fields["capacity"])
        if "staff_cost" in fields:
            if not (room := words.paid_for(fields)):
                raise InputError("To share out the cost of staff and space, give your capacity.")
            fields["capacity_cost"] = significant(fields["staff_cost"] / room, 12)
        if week:
            if fields.get("periods", 0) > (most := limits.MAX_PERIODS // days):
                raise InputError(f"“Weeks to plan” can be {most} at most, for a plan by the day.")
            if fields.get("campaign_spend", np.inf) <= fields.get("ad_spend", 0):
                raise InputError("“Most for ads in a week” must be above today's ad spend.")
            scales = _scales(week, days)
            fields |= {n: significant(fields[n] / scales[n], 12) for n in scales if n in fields}
            fields["week"] = week
        return {name: value for name, value in fields.items() if name not in words.OF_THE_FORM}

    @property
    def _season(self) -> object:
        return self.swing and (self.swing, self.busiest, self.unit, self.start)

    def _wave(self) -> tuple[float, ...]:
        if not (self.swing and self.unit and self.terms.start):
            return ()
        months = _months(
            replace(self.terms, period=self.unit), min(round(IN_A_YEAR[self.unit]), 365)
        )
        wave = 1 + self.swing / 100 * np.cos(2 * np.pi * (months - self.busiest + 0.5) / 12)
        return tuple((wave / wave[0]).round(3).tolist())

    def as_text(self) -> str:
        changed = {
            key: value for key, value in asdict(self).items() if value != getattr(Draft(), key)
        }
        return json.dumps(changed, separators=(",", ":"), ensure_ascii=False)

    @classmethod
    def from_text(cls, text: str) -> Self:
        try:
            draft = cls(**json.loads(text))
            given = {"ad_spend" if n == "quiet_spend" else n: v for n, v in draft.given.items()}
            draft.given = {n: _checked(n, v) for n, v in given.items() if v is not None}
            Business(scenario=DEFAULT, name=draft.name, **vars(draft.terms))
            if draft.given.get("requests") == 0:  # as a new business was once told
                draft.kind = "new"
                del draft.given["requests"]
            is_season = draft.busiest in range(1, 13) and draft.swing in range(MOST_SWING + 1)
            if is_season and draft.kind in KINDS and draft._is_a_week():
                return draft
        except (ValueError, TypeError, AttributeError, KeyError, RecursionError):
            pass
        raise InputError("They could not be read, so the questions start empty.")

    def _is_a_week(self) -> bool:
        are_rows = all(
            name in seven_days.ROWS and [type(text) for text in row] == [str] * 7
            for name, row in self.days.items()
        )
        are_days = all(type(day) is int and 0 <= day < 7 for day in self.closed_days)
        is_weekly = self.by_day is False or (self.by_day is True and self.period == "week")
        return are_rows and are_days and is_weekly and isinstance(self.closed_days, list)

    @classmethod
    def behind(cls, business: Business | None) -> Self:
        """The answers that a business came from; none for a plain scenario."""
        if business is None or (answers := answers_of(business)) is None:
            return cls()
        given = {n: getattr(answers, n) for n in QUESTIONS if getattr(answers, n) is not None}
        kind = "new" if answers.is_new else "turn up" if answers.wait is None else "book"
        given = _as_typed(given, answers, periods_in_a_week(business.terms))
        given = {name: significant(value, 10) for name, value in given.items()}
        given |= {n: getattr(answers, n) for n in ("price_fixed", "closed") if getattr(answers, n)}
        start = start_text(business.start) if business.start else ""
        draft = cls(given, business.name, business.currency, business.period, start, kind=kind)
        if week := answers.week:
            draft.by_day, draft.period, draft.days = True, "week", seven_days.as_texts(week)
            draft.closed_days = [day for day in range(7) if day not in week.open_days]
        if given.get("periods") == draft.usual_periods:
            del given["periods"]
        if len(set(index := answers.market_index)) > 1 and start and business.period:
            swing = (max(index) - min(index)) / (max(index) + min(index))
            draft.swing = min(round(100 * swing), MOST_SWING)
            draft.busiest = int(_months(business.terms, len(index))[np.argmax(index)] % 12) + 1
        return draft


def _scales(week: Week, days: int) -> dict[str, float]:
    """What is typed for a week, over the business's own figure. Ads run on open days only."""
    return {**dict.fromkeys(_SPENDS, len(week.open_days)), "overheads": days, "periods": 1 / days}


def _as_typed(given: dict[str, Any], answers: Answers, days: int) -> dict[str, Any]:
    """The other way from `Draft._as_answers`. What cannot be turned round is asked as it is."""
    room = words.paid_for(given) if answers.capacity or not answers.measured else 0
    if week := answers.week:
        given = {name: value for name, value in given.items() if name not in seven_days.ROWS}
        given |= {n: given[n] * scale for n, scale in _scales(week, days).items() if n in given}
        room *= len(week.open_days)
        if answers.periods % days:
            del given["periods"]
        else:
            given["periods"] = answers.periods // days
    elif answers.is_new:
        del given["requests"]
    elif answers.wait is not None:
        given["bookings"] = given.pop("requests")
    elif "turned_away" in given or not (answers.capacity or answers.measured):
        given["served"] = max(given.pop("requests") - given.get("turned_away", 0), 0)
    if room and "capacity_cost" in given:
        given["staff_cost"] = given.pop("capacity_cost") * room
    return given


def _checked(name: str, value: object) -> object:
    if name == "closed":
        return checked_closures(value)
    return bool(value) if name == "price_fixed" else checked(name, value, words.ASKED[name])


def _months(terms: Terms, count: int) -> np.ndarray:
    """The middle of each period, in months from a January's start."""
    assert terms.start and terms.period
    edges = stepped(np.datetime64(terms.start, "m"), terms.period, np.arange(count + 1))
    days = (edges - edges[0].astype("M8[Y]")) / np.timedelta64(1, "D")
    return (days[1:] + days[:-1]) / 2 / (365.25 / 12)
