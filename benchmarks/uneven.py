"""How often the search has a proof under unevenness and a turn-away weight."""

from benchmarks import draws
from benchmarks.measure import report
from benchmarks.reference import enumerate_best
from benchmarks.solver import SEED, gap, proven
from wom_core import solve
from wom_core.solver.effort import TOLERANCE


def main() -> None:
    short = draws.hard(200, 16, SEED, is_uneven=True)
    same = [
        abs(solve(s).aware.profit - enumerate_best(s)) <= TOLERANCE * draws.revenue_ceiling(s)
        for s in short
    ]
    report("N=16, hard, uneven: as exhaustive search", 100 * sum(same) / len(same), " %", least=100)
    proven("N=25, hard, uneven", draws.hard(500, 25, SEED, is_uneven=True), 100)
    proven("N=52, paper, uneven", draws.uneven(draws.paper(500, 52, SEED), SEED), 99)
    _, left = proven("N=52, hard, uneven", draws.hard(300, 52, SEED, is_uneven=True), 90)
    report("  largest gap of the rest", max(map(gap, left), default=0), " %")
