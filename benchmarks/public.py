"""Other people's histories, from the folder that --histories names."""

from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import statsmodels.api as sm

from benchmarks import ets
from benchmarks.measure import report
from wom_core.business.beliefs.effects import PRICE_RISE
from wom_core.business.beliefs.from_fit import business_from_fit
from wom_core.business.beliefs.middle_market import judgements_in
from wom_core.business.fit.fit import Fit, fit
from wom_core.business.history.read import read
from wom_core.business.history.read_options import Choices


class File(NamedTuple):
    choices: Choices
    cycle: int  # for ETS


FILES = {
    "callcenter.csv": File(Choices(), 7),
    "van311.csv": File(Choices(last=730), 7),
    "nhs111_daily.csv": File(Choices(sum_sites=True), 7),
    "glasgow_ops.csv": File(Choices(), 12),
    "insurance.csv": File(Choices(all_served=True), 12),
    "robyn_weekly.csv": File(Choices(all_served=True), 52),
    "uber_requests.csv": File(Choices(), 24),
    "restaurant_1.csv": File(
        Choices(
            columns={"demand": ("scontrini",), "period": ("data",), "price": ()}, all_served=True
        ),
        7,
    ),
    "shop_orders.csv": File(Choices(all_served=True, sum_sites=True, per="day"), 7),
}
_AHEAD, _ORIGINS = 13, 5


class Score(NamedTuple):
    over_ets: float  # of mean absolute errors
    inside: float  # the share of periods that were inside the 90 % interval


def one_ahead(found: Fit, cycle: int) -> Score:
    """On the last quarter, with parameters from the rest."""
    history, check = found.history, found.check
    first = check.held_out[0]
    theirs = ets.one_ahead(ets.filled(history, cycle), cycle, first)[check.held_out - first]
    error = np.abs(theirs - history.demand[check.held_out]).mean()
    return Score(check.errors["model"] / error, check.inside)


def far_ahead(found: Fit, cycle: int) -> Score:
    """Fitted anew at origins spread over the last quarter, and told nothing of what followed."""
    history, ours, theirs, inside = found.history, 0.0, 0.0, []
    last, filled = len(history.labels) - _AHEAD, ets.filled(history, cycle)
    for origin in set(np.linspace(min(found.check.held_out[0], last), last, _ORIGINS, dtype=int)):
        cut: dict[str, Any] = {
            name: values[:origin]
            for name, values in vars(history).items()
            if isinstance(values, list | np.ndarray)
        }
        earlier = replace(history, **cut)
        coming, seen = fit(earlier).outlook(_AHEAD), history.demand[origin : origin + _AHEAD]
        ours += np.nansum(np.abs(coming.demand - seen))
        theirs += np.nansum(np.abs(ets.forecast(filled[:origin], cycle, _AHEAD) - seen))
        inside += list(((coming.low <= seen) & (seen <= coming.high))[~np.isnan(seen)])
    return Score(ours / theirs, float(np.mean(inside)))


def cheese(file: Path) -> None:
    """Against each retailer's regression of log sales on log price and display."""
    close, ratios = [], []
    for site in pd.read_csv(file)["site"].unique():
        history = read(file.read_bytes(), Choices(site=site, all_served=True)).history
        assert history and history.price is not None and history.ad_level is not None
        found, logs = fit(history), np.log(history.demand)
        causes = sm.add_constant(np.column_stack([np.log(history.price), history.ad_level]))
        whole, scenario = sm.OLS(logs, causes).fit(), business_from_fit(found, {}).scenario
        if whole.tvalues[1] < -5:
            elasticity = judgements_in(scenario)["price_drop"] / PRICE_RISE
            close.append(abs(elasticity / -whole.params[1] - 1) <= 0.35)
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
    scores = []
    for name, (choices, cycle) in FILES.items():
        reading = read((folder / name).read_bytes(), choices)
        assert reading.history, reading.problem
        found = fit(reading.history)
        scores.append((near := one_ahead(found, cycle), far := far_ahead(found, cycle)))
        note = f"over {_AHEAD}: {far.over_ets:.2f}x; inside {near.inside:.0%} and {far.inside:.0%}"
        note += "".join(f"; {lever} found" for lever in sorted(found.selection.found))
        report(f"{name}: error over ETS's", near.over_ets, "x", most=1.25, note=note)
    for what, by_file in zip(
        ("One period ahead", f"Over {_AHEAD}"), zip(*scores, strict=True), strict=True
    ):
        ratio, inside = geometric_mean(s.over_ets for s in by_file), mean(s.inside for s in by_file)
        report(f"{what}: error over ETS's, geometric mean", ratio, "x", most=1)
        report(
            "  inside the 90 % interval, mean of the files", 100 * inside, " %", least=83, most=95
        )
