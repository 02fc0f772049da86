"""The cost of the stress test's runs, and what the feedback rule keeps."""

from statistics import median

from benchmarks.measure import report, timed
from wom_core import simulate, solve
from wom_core.analysis.feedback_rule import build_rule
from wom_core.analysis.stress_test import try_strategies
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.paper.experiments import cycling_example


def main() -> None:
    scenario = cycling_example()
    plan = solve(scenario).aware
    noisy = Uncertainty.of(0.01, noise=0.03)
    rule = build_rule(scenario, noisy)
    pairs = [
        (timed(try_strategies, plan, noisy, rule)[0], timed(simulate, scenario, plan.plan)[0])
        for _ in range(100)
    ]
    runs, one = map(median, zip(*pairs, strict=True))
    note = f"{runs * 1000:.1f} ms against {one * 1000:.2f} ms"
    report(
        "2,000 runs of all three strategies over one simulate", runs / one, "x", most=50, note=note
    )

    unsure = Uncertainty.of(0.01)
    means = {
        name: 100 * tried.profit.mean() / plan.profit
        for name, tried in try_strategies(plan, unsure, build_rule(scenario, unsure)).items()
    }
    note = f"fixed plan {means['fixed']:.0f} %, naive {means['naive']:.0f} %"
    report("Cycling example, 1 % errors: the rule keeps", means["rule"], " %", least=95, note=note)
