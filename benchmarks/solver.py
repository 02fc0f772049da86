"""How fast the constant-capacity search is, and how often it has a proof."""

from statistics import median

from benchmarks import draws
from benchmarks.measure import in_child, report, timed
from benchmarks.reference import enumerate_best
from wom_core import Scenario, solve
from wom_core.model.outcome import Result
from wom_core.theory.propositions import stays_full

SEED = 2026


def gap(result: Result) -> float:
    """In per cent of p·S·N."""
    return 100 * (result.upper_bound - result.aware.profit) / draws.revenue_ceiling(result.scenario)


def proven(what: str, scenarios: list[Scenario], least: float | None) -> tuple[float, list[Result]]:
    """Report the share proven. Returns the worst time and the unproven results."""
    times, results = zip(*(timed(solve, s) for s in scenarios), strict=True)
    left = [result for result in results if not result.proven_optimal]
    note = f"{len(scenarios)} draws; median {median(times) * 1000:.0f} ms, worst {max(times):.2f} s"
    report(f"{what}: proven", 100 - 100 * len(left) / len(scenarios), " %", least=least, note=note)
    return max(times), left


def longest() -> None:
    """Runs in a process of its own, so that its memory can be measured."""
    runs = [timed(solve, s) for s in draws.hard(12, 520, SEED)]
    assert all(r.upper_bound >= r.aware.profit >= r.naive.profit for _, r in runs)
    print(max(seconds for seconds, _ in runs), sum(r.proven_optimal for _, r in runs))


def main() -> None:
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
    proven("N=104, paper", draws.paper(1000, 104, SEED), 98)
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
    proven("N=25, hard, with any additions", draws.extended(draws.hard(200, 25, SEED), SEED), 100)
    proven("N=52, paper, 30 % season", draws.seasonal(draws.paper(1000, 52, SEED), SEED), 99)
    proven("N=52, hard, 30 % season", draws.seasonal(draws.hard(300, 52, SEED), SEED), 90)
    flexible = draws.extended(draws.paper(300, 52, SEED, "variable"), SEED)
    proven("N=52, variable capacity, with any additions", flexible, None)
    proven("N=104, hard", draws.hard(40, 104, SEED), None)

    _, peak, output = in_child("from benchmarks.solver import longest; longest()")
    seconds, count = output.split()
    note = f"{float(seconds):.1f} s; {count} of 12 proven"
    report("N=520, hard: worst time over N=52's", float(seconds) / worst, "x", most=15, note=note)
    report("N=520, hard: peak memory", peak, " MB", most=500)
