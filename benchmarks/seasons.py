"""How often the search has a proof under seasons, schedules, satisfaction and a serving cost."""

from benchmarks import draws
from benchmarks.solver import SEED, proven


def main() -> None:
    proven("N=25, hard, with any additions", draws.extended(draws.hard(200, 25, SEED), SEED), 100)
    proven("N=52, paper, 30 % season", draws.seasonal(draws.paper(1000, 52, SEED), SEED), 99)
    proven("N=52, hard, 30 % season", draws.seasonal(draws.hard(300, 52, SEED), SEED), 90)
    flexible = draws.extended(draws.paper(300, 52, SEED, "variable"), SEED)
    proven("N=52, variable capacity, with any additions", flexible, None)
