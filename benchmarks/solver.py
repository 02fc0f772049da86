"""How fast the constant-capacity search is, and how often it has a proof."""

from dataclasses import replace
from statistics import median

from joblib import Parallel, delayed

from benchmarks import draws
from benchmarks.measure import in_child, report, timed
from benchmarks.reference import enumerate_best
from wom_core import Scenario, solve
from wom_core.model.outcome import Result, with_far_sighted
from wom_core.model.presets import BISTRO
from wom_core.solver.solve import solve_many
from wom_core.theory.propositions import stays_full

SEED = 2026


def gap(result: Result) -> float:
    """In per cent of p·S·N."""
    return 100 * (result.upper_bound - result.aware.profit) / draws.revenue_ceiling(result.scenario)


def proven(what: str, scenarios: list[Scenario], least: float | None) -> tuple[float, list[Result]]:
    """Report the share proven. Returns the worst time and the unproven results."""
    runs = Parallel(n_jobs=2, batch_size=1)(delayed(timed)(solve, s) for s in scenarios)
    times, results = zip(*runs, strict=True)
    left = [result for result in results if not result.proven_optimal]
    note = f"{len(scenarios)} draws; median {median(times) * 1000:.0f} ms, worst {max(times):.2f} s"
    report(f"{what}: proven", 100 - 100 * len(left) / len(scenarios), " %", least=least, note=note)
    return max(times), left


def longest() -> None:
    """Runs in a process of its own, so that its memory can be measured."""
    runs = [timed(solve, s) for s in draws.hard(12, 520, SEED)]
    assert all(r.upper_bound >= r.aware.profit >= r.naive.profit for _, r in runs)
    print(max(seconds for seconds, _ in runs), sum(r.proven_optimal for _, r in runs))


def split() -> None:
    """The far-sighted firm for the frames of a drag, against solving those frames."""
    for periods in (16, 52):
        frames = [replace(BISTRO, periods=periods, wom_weight=n / 39) for n in range(40)]
        solving, results = timed(solve_many, frames, "scan")
        seconds = median(timed(with_far_sighted, results)[0] for _ in range(5))
        what, note = f"N={periods}, 40 frames: split over solving", f"{seconds * 1000:.1f} ms"
        report(what, seconds / solving, "x", most=1, note=note)


def main() -> None:
    split()
    scenarios = draws.unsettled(300, 25, SEED)
    # In turns, so that a change in the machine's speed falls on both.
    quick, slow = [], []
    for start in range(0, len(scenarios), 30):
        quick += [timed(solve, s)[0] for s in scenarios[start : start + 30]]
        slow.append(timed(enumerate_best, scenarios[start])[0])
    ours, theirs = median(quick), median(slow)
    note = f"{ours * 1000:.1f} ms against {theirs:.1f} s"
    report("N=25, unsettled: faster than enumeration", theirs / ours, "x", least=1000, note=note)
    unaided = median(t for t, s in zip(quick, scenarios, strict=True) if not stays_full(s))
    note = f"{unaided * 1000:.1f} ms"
    report("  of those, where Proposition 5 says nothing at all", theirs / unaided, "x", note=note)

    proven("N=25, hard", draws.hard(500, 25, SEED), 100)
    proven("N=52, paper", draws.paper(1000, 52, SEED), 99)
    worst, left = proven("N=52, hard", draws.hard(300, 52, SEED), 90)
    gaps = [gap(result) for result in left] or [0.0]
    note = f"{len(left)} left; largest {max(gaps):.1f} %"
    report("N=52, hard: median gap of the rest", median(gaps), " %", most=5, note=note)
    if left:
        gains = [
            100 * (r.aware.profit - short.aware.profit) / (short.upper_bound - short.aware.profit)
            for r in left
            for short in [solve(r.scenario, effort="quick")]
        ]
        report("  of the quick effort's gap there, due to a weak plan", median(gains), " %")

    _, peak, output = in_child("from benchmarks.solver import longest; longest()")
    seconds, count = output.split()
    note = f"{float(seconds):.1f} s; {count} of 12 proven"
    report("N=520, hard: worst time over N=52's", float(seconds) / worst, "x", most=15, note=note)
    report("N=520, hard: peak memory", peak, " MB", most=500)
