"""Find parameters, within the printed rounding, that match the second price table's rows.

Run `python -m scripts.recover_price_sample`. The result is the `recovered` set of that experiment
in wom_core/paper/experiments.json.
"""

import json
from dataclasses import replace

import numpy as np

from wom_core.paper.experiments import experiments
from wom_core.paper.tables import SAME, compared, published_rows

ROUNDING = 0.005
TRIES = 5000


def main() -> None:
    experiment = experiments()["variable-price-second"]
    printed, rows = experiment.printed, len(published_rows(experiment.name))
    names = [name for name, value in printed.items() if isinstance(value, float)]
    random = np.random.default_rng(0)
    best, offsets, found = -1, np.zeros(len(names)), printed
    for _ in range(TRIES):
        move = random.normal(0, ROUNDING * 10 ** random.uniform(-2, 0), len(names))
        trial = np.clip(offsets + move, -0.999 * ROUNDING, 0.999 * ROUNDING)
        values = printed | {n: round(printed[n] + d, 6) for n, d in zip(names, trial, strict=True)}
        matches = int(
            (compared(replace(experiment, recovered=values), "recovered")["plans"] == SAME).sum()
        )
        if matches >= best:
            best, offsets, found = matches, trial, values
        if best == rows:
            break
    print(f"{best} of {rows} rows match")
    print(json.dumps(found))


if __name__ == "__main__":
    main()
