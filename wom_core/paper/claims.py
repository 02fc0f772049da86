"""The paper's managerial claims, each put as "this quantity is larger than that one"."""

import zlib
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core.files.export import as_csv
from wom_core.model import Floats
from wom_core.paper.design import MODES, Mode
from wom_core.paper.findings import Estimate, Findings, Resampled, estimate, findings
from wom_core.paper.study import Design, run_study
from wom_core.parameters import PARAMETERS
from wom_core.progress import Progress, silent, within

_OFTEN = 10.0  # per cent; the paper gives no figure for "frequently"

SUMMARY_COLUMNS = [
    *("mode", "base", "varied", "value", "aware_profit", "naive_profit", "voi_percent"),
    *("states", "naive_plan", "proven_optimal"),
]

Side = tuple[str, Floats]


class Claim(NamedTuple):
    says: str
    measure: str
    larger: tuple[str, float]  # what the claim needs to be larger, and its value in this run
    smaller: tuple[str, float]
    difference: Estimate

    @property
    def verdict(self) -> str:
        if self.difference.low > 0:
            return "agrees"
        return "disagrees" if self.difference.high < 0 else "unclear"


def _claim(says: str, measure: str, larger: Side, smaller: Side) -> Claim:
    (first, a), (second, b) = larger, smaller
    return Claim(says, measure, (first, float(a[0])), (second, float(b[0])), estimate(a - b))


def claims(variable: Resampled, constant: Resampled) -> list[Claim]:
    return [*_on_weight(variable, constant), *_on_trends(variable), *_on_firms(variable, constant)]


def _against_median(says: str, data: Resampled, name: str, matters: bool) -> Claim:
    sides = [(PARAMETERS[name].noun, data.swing(name)), ("the median input", data.median_swing())]
    return _claim(says, "Swing in VoI", *(sides if matters else reversed(sides)))


def _on_weight(variable: Resampled, constant: Resampled) -> list[Claim]:
    def by_mode(name: str) -> list[Side]:
        return [("constant capacity", constant.swing(name)), ("variable", variable.swing(name))]

    return [
        _claim(
            "Word-of-mouth weight matters more under constant capacity than under variable.",
            "Swing in VoI",
            *by_mode("wom_weight"),
        ),
        _against_median(
            "Under variable capacity, word-of-mouth weight hardly matters.",
            variable,
            "wom_weight",
            matters=False,
        ),
        _against_median(
            "Under constant capacity, word-of-mouth weight is a main driver.",
            constant,
            "wom_weight",
            matters=True,
        ),
        _against_median(
            "Under constant capacity, starting reputation matters little.",
            constant,
            "initial_reputation",
            matters=False,
        ),
        _against_median(
            "Under variable capacity, ad cost matters little.", variable, "ad_cost", matters=False
        ),
        _against_median(
            "Under variable capacity, the high ad level matters little.",
            variable,
            "ad_high",
            matters=False,
        ),
    ]


def _on_trends(data: Resampled) -> list[Claim]:
    falls = {
        "initial_reputation": "a better starting reputation",
        "periods": "a longer horizon",
        "ad_low": "a higher low ad level",
        "market_size": "a larger market",
    }
    ends = np.maximum(data.third("ad_resistance", 0), data.third("ad_resistance", 2))
    return [
        *(
            _claim(
                f"Under variable capacity, {cause} lowers VoI.",
                "Mean VoI",
                ("the lowest third of values", data.third(name, 0)),
                ("the highest", data.third(name, 2)),
            )
            for name, cause in falls.items()
        ),
        _claim(
            "Under variable capacity, VoI peaks at middling ad resistance.",
            "Mean VoI",
            ("the middle third of values", data.third("ad_resistance", 1)),
            ("the higher of the outer thirds", ends),
        ),
    ]


def _on_firms(variable: Resampled, constant: Resampled) -> list[Claim]:
    starts_high = variable.rows["naive_plan"].str.startswith("H")
    many = constant.rows["states"].str.len() >= 4

    def voi(data: Resampled, where: pd.Series) -> Floats:
        return data.mean(data.voi, data.operates & where)

    return [
        _claim(
            "Under variable capacity, VoI is low when the naive firm starts with high ads.",
            "Mean VoI",
            ("a low start", voi(variable, ~starts_high)),
            ("a high start", voi(variable, starts_high)),
        ),
        _claim(
            "Under constant capacity, VoI is highest when many states can occur.",
            "Mean VoI",
            ("four or five states", voi(constant, many)),
            ("fewer", voi(constant, ~many)),
        ),
        *(
            _claim(
                f"Under {mode} capacity, the naive firm often stays out of a profitable market.",
                "Per cent of profitable markets",
                ("this run", data.naive_stays_out()),
                ("our reading of “often”", np.full(1, _OFTEN)),
            )
            for mode, data in zip(MODES, (variable, constant), strict=True)
        ),
    ]


@dataclass(frozen=True)
class Summary:
    instances: int
    proven: int
    findings: dict[Mode, Findings]
    claims: list[Claim]


def summarise(study: pd.DataFrame) -> Summary:
    data = {mode: Resampled(study, mode) for mode in MODES}
    return Summary(
        len(study),
        int(study["proven_optimal"].sum()),
        {mode: findings(rows) for mode, rows in data.items()},
        claims(data["variable"], data["constant"]),
    )


def study_with_summary(design: Design, progress: Progress = silent) -> tuple[Summary, bytes]:
    """A run's summary, and its rows as zlib-compressed CSV, which is small enough to keep."""
    study = run_study(design, progress=within(progress, 0, 0.85))
    return summarise(study), zlib.compress(as_csv(study), level=1)
