"""Answers that are not yet a business. The link holds them, so a reload loses none."""

import json
import math
from dataclasses import asdict, dataclass, field
from datetime import date, datetime, timedelta
from typing import Self

import numpy as np

from wom_core.business.advice.plain_scenario.settings import as_now
from wom_core.business.advice.track import LEAST_WINDOW, Tracking
from wom_core.business.beliefs import questions
from wom_core.business.beliefs.from_answers import described, effects_of
from wom_core.business.money_and_dates import Terms, significant
from wom_core.business.record import Business
from wom_core.business.timeline import IN_A_YEAR, Unit, stepped
from wom_core.errors import InputError
from wom_core.formats.links import parse_start
from wom_core.model.presets import DEFAULT
from wom_core.model.seasons import size_and_capacity

UNITS: tuple[Unit, ...] = ("day", "week", "month")
MOST_SWING = 80
_PERIODS = {"day": 28, "week": 26, "month": 12}
# Each question, and the field whose origin says whether the visitor answered it.
_FIELDS = {
    "serving_cost": "serving_cost",
    "capacity_cost": "capacity_cost",
    "quiet_spend": "ad_low",
    "campaign_spend": "ad_high",
    "price_drop": "reputation_value",
    "ad_lift": "ad_resistance",
    "turnaway_drop": "wom_weight",
}


@dataclass
class Draft:
    given: dict[str, float | None] = field(default_factory=dict)
    name: str = ""
    currency: str = ""
    period: Unit = "week"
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
        start = parse_start(self.start) if self.start else coming[self.period]
        return Terms(self.currency, self.period, start)

    @property
    def answers(self) -> dict[str, questions.Answer]:
        """Empty until the requests and the price are given."""
        if not {"requests", "price"} <= self.given.keys():
            return {}
        return questions.without_history({"periods": _PERIODS[self.period]} | self.given)

    def business(self) -> Business:
        answers, terms = self.answers, self.terms
        season: tuple[float, ...] = ()
        if self.swing:
            count = max(answers["periods"].value or 0, math.ceil(IN_A_YEAR[self.period]))
            months = _months(terms, int(count))
            wave = 1 + self.swing / 100 * np.cos(2 * np.pi * (months - self.busiest + 0.5) / 12)
            season = tuple((wave / wave[0]).round(3).tolist())
        about = {"currency": self.currency, "period": self.period, "start": terms.start}
        return described(answers, season, name=self.name, **about)

    def as_text(self) -> str:
        own = {key: value for key, value in asdict(self).items() if value != getattr(Draft(), key)}
        return json.dumps(own, separators=(",", ":"), ensure_ascii=False)

    @classmethod
    def from_text(cls, text: str) -> Self:
        try:
            draft = cls(**json.loads(text))
            draft.given = {n: questions.checked(n, value) for n, value in draft.given.items()}
            terms = draft.terms
            Business(scenario=DEFAULT, name=draft.name, currency=terms.currency, start=terms.start)
            if (
                draft.period in UNITS
                and draft.busiest in range(1, 13)
                and draft.swing in range(MOST_SWING + 1)
            ):
                return draft
        except (ValueError, TypeError, AttributeError, KeyError, RecursionError):
            pass
        raise InputError("They could not be read, so the questions start empty.")

    @classmethod
    def behind(cls, business: Business) -> Self:
        """The answers that a described business came from; none for any other."""
        if (
            "described" not in business.caveats
            or not business.today
            or business.period not in UNITS
        ):
            return cls()
        s, judged = as_now(business), business.origins.judged
        spends = {"quiet_spend": s.ad_cost * s.ad_low, "campaign_spend": s.ad_cost * s.ad_high}
        values = vars(s) | spends | {n: significant(v, 3) for n, v in effects_of(s).items()}
        given = {n: significant(values[n], 10) for n, own in _FIELDS.items() if own in judged}
        given |= {"requests": business.today.requests, "noise": business.unsure.noise}
        given |= {name: values[name] for name in ("price", "capacity", "periods")}
        start = business.start.date().isoformat() if business.start else ""
        draft = cls({**given}, business.name, business.currency, business.period, start)
        if len(set(index := s.market_index)) > 1:
            swing = (max(index) - min(index)) / (max(index) + min(index))
            draft.swing = min(round(100 * swing), MOST_SWING)
            draft.busiest = int(_months(draft.terms, len(index))[np.argmax(index)] % 12) + 1
        return draft

    @classmethod
    def after(cls, tracking: Tracking) -> Self | None:
        """The answers brought up to date, for a plan from the coming period; None without any."""
        business, draft = tracking.business, cls.behind(tracking.business)
        recent = tracking.table.dropna(subset="requests").tail(LEAST_WINDOW)
        starts = business.terms.starts(tracking.period)
        sizes = [
            size_and_capacity(business.scenario, t) for t in (*recent["period"], tracking.period)
        ]
        if not draft.given or starts is None or not recent["requests"].any():
            return None
        seasons = np.array([size for size, _ in sizes]).clip(1e-9)
        spend = significant(recent["ad_spend"].mean(), 3)
        draft.given |= {
            "requests": significant((recent["requests"] / seasons[:-1]).mean() * seasons[-1], 3),
            "price": float(recent["price"].iloc[-1]),
            "capacity": sizes[-1][1] and significant(sizes[-1][1], 4),
            "quiet_spend": spend,
        }
        if (draft.given.get("campaign_spend") or 0) <= spend:
            draft.given.pop("campaign_spend", None)
        draft.start = str(starts[-1].astype("M8[D]"))
        return draft


def _months(terms: Terms, count: int) -> np.ndarray:
    """The middle of each period, in months from a January's start."""
    assert terms.start and terms.period
    edges = stepped(np.datetime64(terms.start, "m"), terms.period, np.arange(count + 1))
    days = (edges - edges[0].astype("M8[Y]")) / np.timedelta64(1, "D")
    return (days[1:] + days[:-1]) / 2 / (365.25 / 12)
