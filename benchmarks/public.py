"""Other people's histories, from the folder that --histories names."""

from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
import pandas as pd
import statsmodels.api as sm

from benchmarks import ets
from benchmarks.measure import report
from wom_core.business.beliefs.fit.effect_sizes import effect_sizes
from wom_core.business.beliefs.fit.fit import fit
from wom_core.business.history.read import read
from wom_core.business.history.read_options import Choices


class File(NamedTuple):
    choices: Choices
    cycle: int | None = None  # for ETS; None if it is not compared
    stated: float = 0  # ETS's error as it was stated when the target was set


FILES = {
    "callcenter.csv": File(Choices(), 7, 56),
    "van311.csv": File(Choices(last=730), 7, 98),
    "nhs111_daily.csv": File(Choices(sum_sites=True), 7, 3100),
    "glasgow_ops.csv": File(Choices(), 12, 97),
    "insurance.csv": File(Choices(all_served=True), 12, 1.87),
    "robyn_weekly.csv": File(Choices(all_served=True)),
    "uber_requests.csv": File(Choices()),
}


def cheese(file: Path) -> None:
    """Against each retailer's regression of log sales on log price and display."""
    close, ratios = [], []
    for site in pd.read_csv(file)["site"].unique():
        history = read(file.read_bytes(), Choices(site=site, all_served=True)).history
        assert history and history.price is not None and history.ad_level is not None
        found, logs = fit(history), np.log(history.demand)
        causes = sm.add_constant(np.column_stack([np.log(history.price), history.ad_level]))
        whole, size = sm.OLS(logs, causes).fit(), effect_sizes(found).price
        if whole.tvalues[1] < -5:
            close.append(size is not None and abs(size[0] / -whole.params[1] - 1) <= 0.35)
        first = found.check.held_out[0]
        forecasts = np.exp(sm.OLS(logs[:first], causes[:first]).fit().predict(causes[first:]))
        error = np.abs(forecasts - history.demand[first:]).mean()
        ratios.append(found.check.errors["model"] / error)
    what = "cheese.csv: elasticity within 35 % of a sure regression's"
    report(what, 100 * np.mean(close), " %", least=80, note=f"{sum(close)} of {len(close)}")
    note = f"geometric mean {geometric_mean(ratios):.2f}"
    report("  forecast error over the regression's, at worst", max(ratios), "x", most=2, note=note)


def main(folder: Path) -> None:
    cheese(folder / "cheese.csv")
    ratios = []
    for name, (choices, cycle, stated) in FILES.items():
        reading = read((folder / name).read_bytes(), choices)
        assert reading.history, reading.problem
        history, found = reading.history, fit(reading.history)
        error, seasonal = found.check.errors["model"] or 0, found.check.errors["seasonal"]
        verdicts = "; ".join(f"{effect} {each.verdict}" for effect, each in found.evidence.items())
        report(f"{name}: error", error, "", note=f"seasonal {seasonal or np.nan:,.5g}; {verdicts}")
        held_out = found.check.held_out
        low, high = found.band(found.check.predicted)
        inside = (low <= history.demand[held_out]) & (history.demand[held_out] <= high)
        report("  of those periods, inside the 90 % interval", 100 * inside.mean(), " %")
        if cycle is None:
            continue
        demand = history.demand[history.known]
        here = ets.forecast_error(demand, cycle)
        ratios.append(error / min(stated, here))
        report(
            "  over ETS's, the lower of two",
            ratios[-1],
            "x",
            most=1.25,
            note=f"stated {stated:g}, here {here:.4g}",
        )
        ets.report_time("  time over ETS's", [history] * 3, cycle)
    report("Error over ETS's, geometric mean", geometric_mean(ratios), "x", most=1)
