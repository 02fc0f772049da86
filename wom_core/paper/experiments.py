"""The paper's published experiments, and how closely this solver gives them back."""

import json
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Any, Literal

import pandas as pd

from wom_core.analysis.sweeps import results_table, split_table
from wom_core.model.outcome import Result, voi_percent
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent
from wom_core.solver.solve import solve_many
from wom_core.theory.bands import state_bands

# As the paper prints them, to two decimals, or as this project fitted them within that rounding.
Version = Literal["printed", "recovered"]


@dataclass(frozen=True)
class Experiment:
    name: str
    figure: str  # "" where the paper has a table alone
    appendix: str
    title: str
    varied: str
    example: float  # a published value at which the two firms differ
    printed: dict[str, Any]
    recovered: dict[str, Any]
    tolerance: float | None = None  # in money, with the recovered parameters
    points: list[dict[str, Any]] = field(default_factory=list)  # plotted profits

    def scenario(self, value: float, version: Version = "recovered") -> Scenario:
        return Scenario(**{**getattr(self, version), self.varied: value})

    def compare(self, version: Version, progress: Progress = silent) -> pd.DataFrame:
        """A row for each plotted point: ours, computed now, beside the paper's."""
        # The paper computed one point from its printed parameters.
        scenarios = [self.scenario(p["value"], p.get("parameters", version)) for p in self.points]
        table = results_table(solve_many(scenarios, progress=progress))
        table.insert(0, self.varied, [p["value"] for p in self.points])
        ours = table[["aware_profit", "naive_profit"]].to_numpy()
        theirs = [(p["aware"], p["naive"]) for p in self.points]
        table[["published_aware", "published_naive"]] = theirs
        table["published_voi"] = [voi_percent(*profits) for profits in theirs]
        return table.assign(difference=abs(ours - theirs).max(axis=1))


@cache
def _published() -> dict[str, Any]:
    return json.loads((files("wom_core.paper") / "experiments.json").read_text(encoding="utf-8"))


@cache
def experiments() -> dict[str, Experiment]:
    return {entry["name"]: Experiment(**entry) for entry in _published()["experiments"]}


def comparison(name: str, version: Version, progress: Progress = silent) -> pd.DataFrame:
    return experiments()[name].compare(version, progress)


def split_of(scenarios: tuple[Scenario, ...], progress: Progress = silent) -> pd.DataFrame:
    """All three firms' profits, a row a scenario."""
    results = solve_many(scenarios, progress=progress)
    return results_table(results).join(split_table(results))


CYCLE_EXPERIMENT: str = _published()["cycle"]["experiment"]


def cycling_example(version: Version = "recovered") -> Scenario:
    return experiments()[CYCLE_EXPERIMENT].scenario(_published()["cycle"]["capacity"], version)


def compare_cycle(result: Result) -> pd.DataFrame:
    """A row a period: each firm's path in the cycling example, beside the published one."""
    bands, table = state_bands(result.scenario), result.aware.table[["period"]].copy()
    gaps = []
    for firm, path in (("aware", result.aware.table), ("naive", result.naive.table)):
        table[f"{firm}_ads"] = path["advertising"]
        table[f"{firm}_state"] = path["reputation"].map(bands.state_of)
        table[f"{firm}_reputation"] = path["reputation"]
        table[f"published_{firm}"] = _published()["cycle"][f"{firm}_reputation"]
        gaps.append((path["reputation"] - table[f"published_{firm}"]).abs())
    return table.assign(difference=pd.concat(gaps, axis=1).max(axis=1))
