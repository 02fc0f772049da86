"""Whether the fit's effect sizes are honest in markets that do not follow the paper's equations."""

from collections.abc import Iterable
from statistics import mean, median

import numpy as np

from benchmarks.markets import Levers, Market, market
from benchmarks.measure import report
from wom_core.business.fit.evidence import weigh
from wom_core.business.fit.levers import LEVERS, RECENT, Lever
from wom_core.business.fit.model_selection import select
from wom_core.business.history.record import History


def history_of(firm: Market) -> History:
    table = firm.history()
    requests, served, price, _, spend = table.to_numpy(float).T
    level = spend / spend.max() * 0.8 if spend.any() else None
    starts, labels = table.index.to_numpy("M8[m]"), table.index.astype(str).tolist()
    return History(labels, requests, served, level, price, unit="week", starts=starts)


def true_sizes(firm: Market) -> dict[Lever, float]:
    """By experiments with the same luck, at the end of its history."""
    usual = firm.today._replace(ad_spend=mean(week.ad_spend for week in firm.past[-RECENT:]))
    roomy = usual._replace(capacity=9 * usual.capacity)

    def change(before: Levers, after: Levers, weeks: slice = slice(20, 80)) -> np.ndarray:
        """In the logarithms of requests and of the number served."""
        ends = [np.mean(firm.twin().run([at] * weeks.stop)[weeks], 0)[:2] for at in (before, after)]
        return np.log(ends[1] / ends[0])

    requests, served = change(usual, usual._replace(capacity=0.7 * usual.capacity))
    dear, cheap = (roomy._replace(price=factor * usual.price) for factor in (1.05, 1 / 1.05))
    return {
        "advertising": change(roomy, roomy._replace(ad_spend=2 * usual.ad_spend))[0],
        "word_of_mouth": requests / min(served - requests, -1e-3),
        "price": change(dear, cheap, slice(0, 9))[0] / (2 * np.log(1.05)),
    }


def main(seeds: Iterable[int]) -> None:
    rows: dict[Lever, list[tuple[float, float, float, bool]]] = {lever: [] for lever in LEVERS}
    for firm in map(market, seeds):
        history = history_of(firm)
        evidence = weigh(history, select(history, history.used))
        for lever, truth in true_sizes(firm).items():
            if size := evidence[lever].size:
                rows[lever].append((truth, *size, evidence[lever].verdict == "found"))
    for lever, own in rows.items():
        truth, size, error, found = np.array(own).T
        report(
            f"Other equations, {lever}: 90 % intervals that hold",
            100 * np.mean(np.abs(size - truth) < 1.645 * error),
            " %",
            least=80,
            note=f"of {len(own)}; median error {median(error):.2g}; found in {found.mean():.0%}",
        )
