"""Answers as they are typed. The link holds them until they make a business."""

import json
from dataclasses import asdict, dataclass, field, replace
from datetime import date, datetime, timedelta
from typing import Any, Self

import numpy as np

from wom_core.business.answers import PERIODS, QUESTIONS, Answers, checked
from wom_core.business.beliefs.from_answers import answers_of, with_answers
from wom_core.business.closures import checked_closures
from wom_core.business.money_and_dates import Terms
from wom_core.business.record import Business
from wom_core.business.timeline import IN_A_YEAR, Unit, stepped
from wom_core.errors import InputError
from wom_core.formats.links import parse_start, start_text
from wom_core.model.presets import DEFAULT
from wom_core.wording import significant

MOST_SWING = 80
_PERIODS = {"day": 28, "month": 12, "quarter": 8}


@dataclass
class Draft:
    given: dict[str, Any] = field(default_factory=dict)  # fields of `Answers`
    name: str = ""
    currency: str = ""
    period: Unit | None = "week"
    start: str = ""  # an ISO date; by default, the next period's
    busiest: int = 7  # a month
    swing: int = 0  # the per cent by which that is busier than the year's average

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

    def business(self, before: Business | None) -> Business:
        """With what was measured, tracked and kept for the business `before`."""
        known = before and answers_of(before)
        was = Draft.behind(before)
        if not before or not known or (before.actuals and was.period != self.period):
            before, known = Business(scenario=DEFAULT), None
        fields: dict[str, Any] = {"periods": self.usual_periods, "ad_spend": 0}
        if known:
            kept = ("market_index", "capacity_index", "measured")
            fields = {"periods": known.periods} if known.measured else fields
            fields |= {name: getattr(known, name) for name in kept}
        if not known or (not known.measured and self._season != was._season):
            fields["market_index"] = self._wave()
        is_unmoved = known and (self.start, self.period) == (was.start, was.period)
        start = before.start if is_unmoved else self.terms.start
        named = replace(
            before, name=self.name, currency=self.currency, period=self.period, start=start
        )
        return with_answers(named, Answers(**fields | self.given))

    @property
    def _season(self) -> object:
        return self.swing and (self.swing, self.busiest, self.period, self.start)

    def _wave(self) -> tuple[float, ...]:
        if not (self.swing and self.period and self.terms.start):
            return ()
        months = _months(self.terms, min(round(IN_A_YEAR[self.period]), 365))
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
            if draft.busiest in range(1, 13) and draft.swing in range(MOST_SWING + 1):
                return draft
        except (ValueError, TypeError, AttributeError, KeyError, RecursionError):
            pass
        raise InputError("They could not be read, so the questions start empty.")

    @classmethod
    def behind(cls, business: Business | None) -> Self:
        """The answers that a business came from; none for a plain scenario."""
        if business is None or (answers := answers_of(business)) is None:
            return cls()
        given = {n: getattr(answers, n) for n in QUESTIONS if getattr(answers, n) is not None}
        given = {name: significant(value, 10) for name, value in given.items()}
        given |= {n: getattr(answers, n) for n in ("price_fixed", "closed") if getattr(answers, n)}
        start = start_text(business.start) if business.start else ""
        draft = cls(given, business.name, business.currency, business.period, start)
        if given["periods"] == draft.usual_periods:
            del given["periods"]
        if len(set(index := answers.market_index)) > 1 and start and business.period:
            swing = (max(index) - min(index)) / (max(index) + min(index))
            draft.swing = min(round(100 * swing), MOST_SWING)
            draft.busiest = int(_months(draft.terms, len(index))[np.argmax(index)] % 12) + 1
        return draft


def _checked(name: str, value: object) -> object:
    if name == "closed":
        return checked_closures(value)
    return bool(value) if name == "price_fixed" else checked(name, value)


def _months(terms: Terms, count: int) -> np.ndarray:
    """The middle of each period, in months from a January's start."""
    assert terms.start and terms.period
    edges = stepped(np.datetime64(terms.start, "m"), terms.period, np.arange(count + 1))
    days = (edges - edges[0].astype("M8[Y]")) / np.timedelta64(1, "D")
    return (days[1:] + days[:-1]) / 2 / (365.25 / 12)
