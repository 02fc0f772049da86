"""How well the fit recovers a known word-of-mouth weight, and how it behaves on pure noise."""

from statistics import mean, median

import numpy as np
import pandas as pd

from benchmarks.measure import report, timed
from wom_core.fitting.fit import fit
from wom_core.fitting.simulated import EXAMPLE, simulated_history
from wom_core.history import History
from wom_core.scenario import changed

HISTORIES, ROWS = 100, 52


def as_history(table: pd.DataFrame) -> History:
    demand, served, level = table[["demand", "served", "ad_level"]].to_numpy(float).T
    return History([str(n) for n in range(len(table))], demand, served, level)


def pure_noise(seed: int) -> History:
    """Demand that depends on nothing, against a varied capacity."""
    random = np.random.default_rng(seed)
    demand = 500 * random.lognormal(0, 0.15, ROWS)
    served = np.minimum(demand, random.uniform(300, 600, ROWS))
    levels = random.uniform(0.1, 0.8, ROWS)
    return as_history(pd.DataFrame({"demand": demand, "served": served, "ad_level": levels}))


def main() -> None:
    random, errors, covered, beats, binding = np.random.default_rng(2026), [], [], [], []
    for seed in range(HISTORIES):
        truth = changed(
            EXAMPLE,
            {
                "wom_weight": random.uniform(0.1, 0.9),
                "ad_resistance": random.uniform(1, 6),
                "initial_reputation": random.uniform(0.4, 0.9),
                "reputation_value": random.uniform(35, 70),
            },
        )
        history = as_history(simulated_history(truth, ROWS, seed))
        found = fit(history)
        weight = found.estimates["wom_weight"]
        assert weight.value is not None and weight.low is not None and weight.high is not None
        errors.append(abs(weight.value - truth.wom_weight))
        covered.append(weight.low <= truth.wom_weight <= weight.high)
        beats.append(found.check.beats_baseline)
        binding.append(float((history.served < history.demand).mean()))
    note = f"capacity binds in {mean(binding):.0%} of periods"
    report("Median error in w", median(errors), "", most=0.04, note=note)
    report("Intervals for w that cover the truth", 100 * mean(covered), " %", least=80, most=97)
    report("Simulated histories that beat the baselines", 100 * mean(beats), " %")
    claims = mean(fit(pure_noise(seed)).check.beats_baseline for seed in range(HISTORIES))
    report("Pure noise said to beat the baselines", 100 * claims, " %", most=10)
    small, large = (
        timed(fit, as_history(simulated_history(EXAMPLE, rows, 0)))[0] for rows in (1000, 10_000)
    )
    note = f"{small:.2f} s for 1,000 and {large:.2f} s for 10,000"
    report("Time for ten times the rows", large / small, "x", most=12, note=note)
