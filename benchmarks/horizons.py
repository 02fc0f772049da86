"""How often the search has a proof at 104 periods."""

from benchmarks import draws
from benchmarks.solver import SEED, proven


def main() -> None:
    proven("N=104, paper", draws.paper(1000, 104, SEED), 98)
    proven("N=104, hard", draws.hard(40, 104, SEED), None)
