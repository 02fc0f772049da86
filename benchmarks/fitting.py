"""How well the fit recovers a known truth, how often it finds what is not there, and its time."""

from collections.abc import Iterable, Sequence
from statistics import mean, median

import numpy as np

from benchmarks import effect_sizes, ets, histories
from benchmarks.measure import report, timed
from wom_core import Scenario
from wom_core.business.fit.fit import fit
from wom_core.business.fit.levers import LEVERS, Lever
from wom_core.business.fit.model_selection import select
from wom_core.business.fit.simulated_history import EXAMPLE, simulated_history
from wom_core.business.history.record import History

SEEDS = range(1000, 1040)


def plain(truth: Scenario, rows: int, seed: int) -> History:
    """From the paper's model, without a season."""
    table = simulated_history(truth, rows, seed)
    return histories.numbered(*table[["demand", "served", "ad_level"]].to_numpy(float).T)


def found_in(drawn: Iterable[History], *levers: Lever) -> float:
    """The percentage in which any of these is found."""
    return 100 * mean(bool(select(each, each.used).found & set(levers)) for each in drawn)


def recovery(
    what: str,
    drawn: Sequence[tuple[Scenario, History]],
    most_error: float,
    least_found: float | None = None,
    covers: bool = True,
) -> None:
    """A history that gives no estimate counts as the largest error, and as not covered."""
    fits, errors, covered = [fit(history) for _, history in drawn], [], []
    for found, (truth, _) in zip(fits, drawn, strict=True):
        weight, true = found.estimates["wom_weight"], truth.wom_weight
        errors.append(1.0 if weight.value is None else abs(weight.value - true))
        covered.append((weight.low or 0) <= true <= (weight.high or 0))
    report(f"{what}: median error in w", median(errors), "", most=most_error)
    least, most = (80, 97) if covers else (None, None)
    report(
        "  intervals for w that cover the truth", 100 * mean(covered), " %", least=least, most=most
    )
    share = mean("word_of_mouth" in each.selection.found for each in fits)
    report("  word of mouth found", 100 * share, " %", least=least_found)
    report("  beat the baselines", 100 * mean(each.check.beats_baseline for each in fits), " %")


def main() -> None:
    random = np.random.default_rng(2026)
    truths = [histories.truth(random) for _ in SEEDS]
    recovery(
        "No season", [(s, plain(s, 52, seed)) for seed, s in zip(SEEDS, truths, strict=True)], 0.04
    )
    recovery("Seasonal, varied capacity", [histories.seasonal(seed) for seed in SEEDS], 0.05, 90)
    undated = [histories.seasonal(seed, with_dates=False) for seed in SEEDS]
    recovery("The same without dates", undated, 0.05, 90)
    constant = [histories.seasonal(seed, constant=True) for seed in SEEDS]
    recovery("Seasonal, one capacity", constant, 0.08, 70, covers=False)

    for what, fixed in (("varied capacity", False), ("one capacity", True)):
        drawn = (histories.seasonal(seed, fixed, fill_matters=False)[1] for seed in SEEDS)
        share = found_in(drawn, "word_of_mouth")
        report(f"Fill rates without effect, {what}: found", share, " %", most=10)
    share = found_in(map(histories.weekday_alone, SEEDS), *LEVERS)
    report("Weekday alone, spend following: any effect found", share, " %", most=10)
    share = found_in(map(histories.one_shock, range(1000, 1120)), *LEVERS)
    report("One outside shock: any effect found", share, " %", most=10)
    effect_sizes.main(range(60))
    claims = mean(fit(histories.pure_noise(seed)).check.beats_baseline for seed in SEEDS)
    report("Pure noise said to beat the baselines", 100 * claims, " %", most=10)

    ets.report_time("104 rows: time over choosing an ETS model", [h for _, h in undated[:7]], 12)
    small, large = (timed(fit, plain(EXAMPLE, rows, 0))[0] for rows in (1000, 10_000))
    note = f"{small:.2f} s for 1,000 and {large:.2f} s for 10,000"
    report("Time for ten times the rows", large / small, "x", most=12, note=note)
