"""Money and dates in a business's own terms."""

import math
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

import numpy as np

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.timeline import Times, Unit
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Ints
from wom_core.wording import counted, significant

_LOCALE = "en"  # as the sentences round the figures are
_DATES: dict[Unit, str] = {
    "hour": "EEE d MMM y, HH:mm",
    "day": "EEE d MMM y",
    "week": "d MMM y",
    "month": "MMM y",
    "quarter": "MMM y",
    "year": "MMM y",
}
_BEFORE_A_DATE: dict[Unit, str] = {
    "hour": "the hour from ",
    "week": "the week of ",
    "quarter": "the quarter from ",
    "year": "the year from ",
}


def currency_code(text: str) -> str:
    """An ISO 4217 code in capitals, or none. A stored business may hold any three capitals."""
    from babel.numbers import is_currency

    code = text.strip().upper() if isinstance(text, str) else text
    if code != "" and not is_currency(code):
        raise InputError(
            f"The currency must be a code such as EUR, not {quoted(text)}.", "currency"
        )
    return code


@dataclass(frozen=True)
class Terms:
    currency: str = ""
    period: Unit | None = None
    start: datetime | None = None
    shut: tuple[int, ...] = ()

    @property
    def noun(self) -> str:
        return self.period or "period"

    @property
    def each(self) -> str:
        """As in "600 a week"."""
        return "an hour" if self.period == "hour" else f"a {self.noun}"

    @property
    def decimals(self) -> int:
        """Of its currency: none for the yen, three for the dinar."""
        from babel.numbers import get_currency_precision

        return get_currency_precision(self.currency) if self.currency else 2

    def span(self, periods: int) -> str:
        return counted(periods, self.noun)

    def money(self, value: float) -> str:
        """An amount that someone chose, such as a price, with its decimals if it has any."""
        from babel.numbers import format_currency, format_decimal

        value = (round(value, self.decimals) if abs(value) >= 1 else significant(value, 3)) + 0.0
        is_whole = math.isclose(value, round(value))
        pattern = "#,##0" if is_whole else f"#,##0.{'0' * self.decimals}#######"
        if not self.currency:
            return format_decimal(value, pattern, _LOCALE).replace("-", "−")
        text = format_currency(value, self.currency, f"¤{pattern}", _LOCALE, currency_digits=False)
        return text.replace(self.currency, f"{self.currency}\u00a0").replace("-", "−")

    def about(self, value: float) -> str:
        """An estimate, to the three digits that it deserves at most."""
        return self.money(significant(round(value) if abs(value) >= 10 else round(value, 2), 3))

    def between(self, low: float, high: float) -> str:
        """A range of estimates, with both ends rounded as the larger is."""
        places = min(2 - math.floor(math.log10(max(abs(low), abs(high), 1e-9))), 2)
        ends = dict.fromkeys(self.about(round(end, places)) for end in (low, high))
        return " to ".join(ends)

    def starts(self, periods: int) -> Times | None:
        if self.start is None or self.period is None:
            return None
        return _starts(self.start, self.period, self.shut)[:periods]

    def weekdays(self, periods: int) -> Ints:
        """Of each period, with Monday as 0. A plan without dates begins on a Monday."""
        starts = self.starts(periods)
        return np.arange(periods) % 7 if starts is None else timeline.weekday(starts)

    def label(self, period: int) -> str:
        """A period, counted from 1, as a table names it."""
        from babel.dates import format_datetime

        if (starts := self.starts(period)) is None or self.period is None:
            return f"{self.noun.capitalize()} {period}"
        return format_datetime(starts[-1].item(), _DATES[self.period], locale=_LOCALE)

    def when(self, period: int) -> str:
        """A period as a sentence names it: "the week of 4 Jan 2027"."""
        if self.start is None or self.period is None:
            return self.label(period).lower()
        return _BEFORE_A_DATE.get(self.period, "") + self.label(period)

    def during(self, period: int) -> str:
        return f"{'on' if self.period == 'day' and self.start else 'in'} {self.when(period)}"

    @property
    def in_words(self) -> str:
        """What its periods and its money are, as far as that is known."""
        sentences = [f"A period is one {self.period}."] if self.period else []
        if self.start:
            time = f" at {self.start:%H:%M}" if self.period == "hour" else ""
            sentences.append(f"Period 1 starts on {self.start.day} {self.start:%B %Y}{time}.")
        return " ".join(
            [*sentences, f"Money is in {self.currency}."] if self.currency else sentences
        )


@lru_cache(32)
def _starts(start: datetime, unit: Unit, shut: tuple[int, ...]) -> Times:
    return timeline.open_starts(np.datetime64(start, "m"), unit, shut, 2 * limits.MAX_PERIODS + 1)
