"""Periods as a user names them: one, a month or a year of them, or a range such as A..B."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from wom_core.business.history.periods.series import Series
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags


class Finder:
    def __init__(self, series: Series, spelled: Sequence[str]) -> None:
        """`spelled` has each row's period as the file spells it."""
        self._series, self._spelled = series, spelled

    def periods(self, texts: Iterable[str], option: str) -> Flags:
        """`option` is the choice that these came from."""
        chosen = np.zeros(len(self._series.labels), dtype=bool)
        wanted = [text.strip() for text in texts]
        by_name = self._by_name() if wanted else {}
        for text in wanted:
            first, dots, last = (part.strip() for part in text.partition(".."))
            if text.casefold() in by_name or not dots:
                chosen[self._places(text, by_name, option)] = True
                continue
            start = min(self._places(first, by_name, option, -1)) if first else 0
            end = max(self._places(last, by_name, option, 1)) if last else len(chosen) - 1
            if start > end:
                raise InputError(
                    f"The range {quoted(text)} holds no period. Give the earlier end first.", option
                )
            chosen[start : end + 1] = True
        return chosen

    def _by_name(self) -> dict[str, list[int]]:
        by_name: dict[str, list[int]] = defaultdict(list)
        for name, place in set(zip(self._spelled, self._series.owner.tolist(), strict=True)):
            by_name[name.casefold()] += [place] if place >= 0 else []
        return by_name | {
            label.casefold(): [place] for place, label in enumerate(self._series.labels)
        }

    def _places(
        self, text: str, by_name: dict[str, list[int]], option: str, end: int = 0
    ) -> list[int]:
        """As an `end` of a range, -1 for its first, a date need not be one of the history's."""
        series = self._series
        if (name := text.casefold()) in by_name and (by_name[name] or not end):
            return by_name[name]
        if series.starts is not None and re.fullmatch(r"[0-9]{4}(-[0-9]{2}){0,2}", text):
            try:
                named = np.datetime64(text)
            except ValueError:
                named = np.datetime64("NaT", "D")
            since, until = np.searchsorted(
                series.starts, np.array([named, named + 1]).astype("M8[m]")
            )
            if end and not np.isnat(named):
                return [int(since) if end < 0 else int(until) - 1]
            if until > since:
                return list(range(since, until))
        raise InputError(
            f"There is no period {quoted(text)}. They run from {quoted(series.labels[0])} to "
            f"{quoted(series.labels[-1])}. Write a range as FIRST..LAST.",
            option,
        )
