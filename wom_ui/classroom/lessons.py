"""Guided lessons. Each has one slider, and computes its numbers and its right answer from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wom_core import simulate, solve
from wom_core.analysis.stress_test import stressed
from wom_core.analysis.sweeps import curve
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.money_and_dates import listed
from wom_core.model.presets import CLEANING, RESTAURANT
from wom_core.model.scenario import Scenario, changed
from wom_core.paper.experiments import cycling_example
from wom_core.progress import Progress, silent
from wom_ui.business.stress import charts as stress
from wom_ui.explore.plan import charts as paths
from wom_ui.explore.sensitivity import charts as sweeps
from wom_ui.kit.chart import AWARE, FOURTH, THIRD, Chart
from wom_ui.kit.text import amount, counted, number, percent


class Reveal(NamedTuple):
    right: int  # which of the lesson's options
    finding: str
    chart: Chart
    scenario: Scenario


@dataclass(frozen=True)
class Lesson:
    question: str
    options: tuple[str, ...]
    slider: tuple[str, float, float, float, float]  # label, least, most, start, step
    work: Callable[[float], Reveal]
    why: str


def _early(highs: float) -> Reveal:
    s, count = CLEANING, int(highs)
    spread = np.linspace(0, s.periods - 1, count).round()
    plans = {
        AWARE.called("Early"): "H" * count + "L" * (s.periods - count),
        THIRD.called("Spread out"): "".join("LH"[t in spread] for t in range(s.periods)),
        FOURTH.called("Late"): "L" * (s.periods - count) + "H" * count,
    }
    outcomes = {style: simulate(s, plan) for style, plan in plans.items()}
    earned = [f"{amount(o.profit)} {style.name.lower()}" for style, o in outcomes.items()]
    return Reveal(
        int(np.argmax([outcome.profit for outcome in outcomes.values()])),
        f"The same {count} campaigns earn {listed(earned)}.",
        paths.profit([paths.Path(style, outcome.table) for style, outcome in outcomes.items()]),
        s,
    )


_DEARER = changed(RESTAURANT, {"price": 22})


def _quits(reputation: float) -> Reveal:
    result = solve(changed(_DEARER, {"initial_reputation": reputation}))
    aware, naive = result.aware, result.naive
    deepest = min(aware.table["cumulative_profit"].min(), 0)
    return Reveal(
        0 if not aware.operates else 1 if aware.profit < abs(naive.profit) / 10 else 2,
        f"The naive firm's plan comes to {amount(naive.profit)}, so it "
        f"{'enters' if naive.operates else 'stays out'}. The aware firm is at worst "
        f"{amount(-deepest)} behind, and ends on {amount(aware.profit)}.",
        paths.profit(paths.paths_of(result)),
        result.scenario,
    )


def _cycle(capacity: float) -> Reveal:
    result = solve(changed(cycling_example(), {"capacity": capacity}))
    table = result.naive.table
    falls = int((table["next_reputation"] < table["reputation"] - 0.1).sum())
    late = table["reputation"].iloc[len(table) // 2 :]
    return Reveal(
        2 if late.max() - late.min() > 0.1 else int(late.mean() < 0.5),
        f"The naive firm's reputation drops by more than 0.1 in {counted(falls, 'period')}, and in "
        f"the second half it ranges from {late.min():.2f} to {late.max():.2f}. It earns "
        f"{amount(result.naive.profit)}, against the aware firm's {amount(result.aware.profit)}.",
        paths.reputation(paths.paths_of(result), result.scenario),
        result.scenario,
    )


def _worth_most(price: float) -> Reveal:
    s, name, least, most = changed(CLEANING, {"price": price}), "ad_resistance", 0.5, 10
    table = curve(s, name, least, most)
    gap = table["aware_profit"] - table["naive_profit"]
    peak = table[name][gap.idxmax()]
    return Reveal(
        min(int(3 * (peak - least) / (most - least)), 2),
        f"The gap between the firms peaks at {amount(gap.max())}, at an ad resistance of "
        f"{number(peak, 2)}. It is {amount(gap.iloc[0])} at {least} and {amount(gap.iloc[-1])} "
        f"at {most}.",
        sweeps.profits(table, name),
        changed(s, {name: round(peak, 2)}),
    )


def _fragile(error: float) -> Reveal:
    plan = solve(cycling_example()).aware
    test = stressed(plan, Uncertainty.of(error / 100))
    means = test.table["mean"]
    lost = 100 * (1 - means["fixed"] / plan.profit)
    return Reveal(
        int(np.digitize(lost, [5, 25])),
        f"On paper the plan earns {amount(plan.profit)}. With errors of up to {error:g}% it "
        f"averages {amount(means['fixed'])}, a loss of {percent(max(lost, 0))}. A rule that reacts "
        f"to the requests it sees averages {amount(means['rule'])}.",
        stress.profits(test),
        plan.scenario,
    )


LESSONS = {
    "When to advertise": Lesson(
        f"A little-known cleaning service can always hire enough staff. It can afford a few big "
        f"campaigns in the next {CLEANING.periods} periods. When should it run them?",
        ("As early as possible", "Evenly spread out", "As late as possible"),
        ("Number of campaigns", 2, 10, 4, 1),
        _early,
        "A firm that serves everyone never loses reputation, so a campaign keeps paying in every "
        "later period. The earlier it runs, the more of those there are.",
    ),
    "A market that looks bad": Lesson(
        "A restaurant's manager advertises only when it pays within the period. On that basis "
        "the restaurant would lose money, so it never opens. What would a manager who plans for "
        "word of mouth make of the same market?",
        ("A loss too", "About break-even", "A clear profit"),
        ("Starting reputation", 0.05, 0.7, _DEARER.initial_reputation, 0.01),
        _quits,
        "With a low reputation, no campaign pays back at once, so the naive firm waits while its "
        "costs run. The aware firm accepts an early loss to win customers who spread the word.",
    ),
    "Boom and bust": Lesson(
        "A small firm advertises high only when that pays at once. Its customers go almost wholly "
        "by the last period's service. What happens to its reputation?",
        ("It climbs and stays high", "It sinks and stays low", "It swings up and down"),
        ("Capacity", 40, 400, int(cycling_example().capacity or 0), 4),
        _cycle,
        "With little capacity, a high reputation brings more people than the firm can serve, even "
        "with low ads, and they say so. Demand collapses, a campaign brings a few, they are all "
        "served, and the crowd returns. Enough capacity breaks the cycle.",
    ),
    "When knowing pays most": Lesson(
        "Customers can be easy or hard to sway with advertising. In which market does it pay "
        "most to understand word of mouth?",
        ("Where they are easy to sway", "Somewhere in between", "Where they are hardest to sway"),
        ("Price", 14, 30, int(CLEANING.price), 1),
        _worth_most,
        "In an easy market anyone succeeds, and in a hopeless one nobody does. Knowledge pays in "
        "between, where only patient investment gets a firm started.",
    ),
    "How safe is the best plan?": Lesson(
        "A firm with tight capacity follows its proven best plan to the letter. Its market "
        "research is very slightly off. How much of its profit does it lose, on average?",
        ("Next to nothing", "Around a tenth", "Far more than that"),
        ("Largest error in the inputs (%)", 0.0, 3.0, 1.0, 0.05),
        _fragile,
        "The plan balances reputation on a knife edge, and each period magnifies a small error "
        "until the campaigns fall at the wrong times. Watching requests and reacting keeps "
        "most of the profit.",
    ),
}


def reveal(title: str, value: float, progress: Progress = silent) -> Reveal:
    found = LESSONS[title].work(value)
    return found._replace(chart=found.chart.enlarge())
