"""Guided lessons. Each has one slider, and computes its numbers and its right answer from it.

Each `why` names a cause, which tests/ui/classroom/test_lessons.py switches off.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wom_core import simulate, solve
from wom_core.analysis.stress_test import stressed
from wom_core.analysis.sweeps import curve
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.classroom.game import Game
from wom_core.classroom.stories import BISTRO
from wom_core.model.period_step import advertise
from wom_core.model.presets import CLEANING, RESTAURANT
from wom_core.model.scenario import Scenario, changed
from wom_core.model.scenario_text import unpack
from wom_core.paper.experiments import cycling_example
from wom_core.progress import Progress, silent
from wom_core.wording import counted, listed
from wom_ui.explore.overview import charts as paths
from wom_ui.explore.stress import charts as stress
from wom_ui.explore.what_if import charts as sweeps
from wom_ui.kit.chart import AWARE, FOURTH, GREY, NAIVE, SHARE, THIRD, Chart, Panel, Style
from wom_ui.kit.text import amount, number, percent


class Reveal(NamedTuple):
    right: int  # which of the lesson's options
    finding: str
    chart: Chart
    scenario: Scenario


@dataclass(frozen=True)
class Lesson:
    question: str
    picture: Callable[[], Chart]  # of the question; it does not hold the answer
    options: tuple[str, ...]
    slider: tuple[str, float, float, float, float]  # label, least, most, start, step
    work: Callable[[float], Reveal]
    why: str
    has_two_firms: bool = False  # the naive and the aware one, which the page then introduces


def _timings(count: int) -> dict[Style, str]:
    periods = CLEANING.periods
    spread = np.linspace(0, periods - 1, count).round()
    return {
        AWARE.called("Early"): "H" * count + "L" * (periods - count),
        THIRD.called("Spread out"): "".join("LH"[t in spread] for t in range(periods)),
        FOURTH.called("Late"): "L" * (periods - count) + "H" * count,
    }


def _three_calendars() -> Chart:
    plans = _timings(4)
    rows = tuple(style.name for style in plans)
    chart = Chart(
        "Three ways to time four campaigns.",
        "Period (a solid block is a campaign)",
        Panel("", 200, rows=rows),
    )
    chart.period_axis(CLEANING.periods)
    for row, (style, plan) in enumerate(plans.items()):
        colours = [style.colour(1 if level == "H" else 0.12) for level in plan]
        x, y = list(range(1, len(plan) + 1)), [0.6] * len(plan)
        chart.add(0, "bar", x=x, y=y, base=row - 0.3, marker={"color": colours}, hoverinfo="skip")
    return chart


def _early(highs: float) -> Reveal:
    s, count = CLEANING, int(highs)
    plans = _timings(count)
    outcomes = {style: simulate(s, plan) for style, plan in plans.items()}
    earned = [f"{amount(o.profit)} {style.name.lower()}" for style, o in outcomes.items()]
    return Reveal(
        int(np.argmax([outcome.profit for outcome in outcomes.values()])),
        f"The same {count} campaigns earn {listed(earned)}.",
        paths.profit([paths.Path(style, outcome.table) for style, outcome in outcomes.items()]),
        s,
    )


_DEARER = changed(RESTAURANT, {"price": 22})


def _losses() -> Chart:
    return paths.profit([paths.Path(NAIVE, solve(_DEARER).naive.table)])


def _quits(reputation: float) -> Reveal:
    result = solve(changed(_DEARER, {"initial_reputation": reputation}))
    aware, naive = result.aware, result.naive
    deepest = min(aware.table["cumulative_profit"].min(), 0)
    return Reveal(
        0 if not aware.operates else 1 if aware.profit < abs(naive.profit) / 10 else 2,
        f"The naive firm's plan comes to {amount(naive.profit)}, so it "
        f"{'enters' if naive.operates else 'stays out'}. The aware firm is at worst "
        f"{amount(-deepest)} behind, and ends on {amount(aware.profit)}. Looking ahead alone, "
        f"with no idea of word of mouth, earns {amount(result.far_sighted.profit)}.",
        paths.profit(paths.paths_of(result)),
        result.scenario,
    )


_COPPER_POT = unpack(BISTRO.markets[0])


def _offer() -> Chart:
    """What the manager sees in a week in which the bistro is well thought of."""
    both = Game(changed(_COPPER_POT, {"initial_reputation": _COPPER_POT.satisfaction})).outlook
    chart = Chart(
        "A week's guests and profit with low and with high ads, against the seats.",
        "The manager's choice in a good week",
        Panel("Guests", 260, range=(0, 1.15 * both.demand[1])),
    )
    ads = [
        f"{level} ads earn {amount(profit)}"
        for level, profit in zip(("Low", "High"), both.profit, strict=True)
    ]
    chart.add(0, "bar", x=ads, y=both.demand, width=0.5, marker=NAIVE.bar(hatched=False))
    chart.rule(0, "y", both.capacity[0], f"{number(both.capacity[0])} seats")
    return chart


def _cycle(capacity: float) -> Reveal:
    result = solve(changed(_COPPER_POT, {"capacity": capacity}))
    charted = result.naive.table["reputation"]
    falls, late = int((charted.diff() < -0.1).sum()), charted.iloc[len(charted) // 2 :]
    drops = f"has {counted(falls, 'drop') if falls else 'no drop'} of more than 0.1"
    low, high = f"{late.min():.2f}", f"{late.max():.2f}"
    ranges = f"stays at {low}" if low == high else f"ranges from {low} to {high}"
    return Reveal(
        2 if late.max() - late.min() > 0.1 else int(late.mean() < 0.6),
        f"The naive firm's reputation {drops}, and in the second half it {ranges}. It earns "
        f"{amount(result.naive.profit)}, against the aware firm's {amount(result.aware.profit)}.",
        paths.reputation(paths.paths_of(result), result.scenario, with_bands=False),
        result.scenario,
    )


_RESISTANCES = 0.5, 10


def _sway() -> Chart:
    chart = Chart(
        "The reputation after one campaign, from easy customers to hard ones.",
        "Ad resistance, from easy to sway to hard",
        Panel("Reputation (0 to 1)", 260, SHARE, (0, 1)),
    )
    resistances, start = np.linspace(*_RESISTANCES), np.array(CLEANING.initial_reputation)
    lifted = advertise(start, CLEANING.ad_high**resistances)
    chart.line(0, resistances, lifted, THIRD.called("After one campaign"))
    chart.line(0, _RESISTANCES, [start, start], GREY.called("Before it"))
    return chart


def _worth_most(price: float) -> Reveal:
    s, name, least, most = changed(CLEANING, {"price": price}), "ad_resistance", *_RESISTANCES
    table = curve(s, name, least, most)
    gap = table["aware_profit"] - table["naive_profit"]
    peak = table[name][gap.idxmax()]
    return Reveal(
        min(int(3 * (peak - least) / (most - least)), 2),
        f"The gap between the firms peaks at {amount(gap.max())}, at an ad resistance of "
        f"{number(peak, 2)}. It is {amount(gap.iloc[0])} at {least} and {amount(gap.iloc[-1])} "
        f"at {most}.",
        sweeps.with_staying_out(sweeps.profits(table, name), table, name),
        changed(s, {name: round(peak, 2)}),
    )


def _on_paper() -> Chart:
    plan = solve(cycling_example()).aware
    return paths.reputation(
        [paths.Path(AWARE.called("Plan"), plan.table)], plan.scenario, with_bands=False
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
        _three_calendars,
        ("As early as possible", "Evenly spread out", "As late as possible"),
        ("Number of campaigns", 2, 10, 4, 1),
        _early,
        "This firm serves everyone, so the reputation that a campaign wins lasts, and keeps "
        "paying. The earlier it runs, the more periods it pays in.",
    ),
    "Open, or stay out?": Lesson(
        "A restaurant's manager advertises only when it pays within the period. On that basis "
        "the restaurant would lose money, so it never opens. What would a manager who looks ahead "
        "make of the same market?",
        _losses,
        ("A loss too", "About break-even", "A clear profit"),
        ("Starting reputation", 0.05, 0.7, _DEARER.initial_reputation, 0.01),
        _quits,
        "With a low reputation, no campaign pays back at once, so the naive firm waits while its "
        "costs run. A firm that looks ahead accepts an early loss, and earns it back later.",
        has_two_firms=True,
    ),
    "Ads that pay at once": Lesson(
        "The Copper Pot's manager advertises high whenever that earns more in the week itself. Its "
        "guests go mostly by what they heard last week. What happens to its reputation?",
        _offer,
        ("It climbs and stays high", "It sinks and stays low", "It swings up and down"),
        ("Seats", 230, 630, int(_COPPER_POT.capacity or 0), 20),
        _cycle,
        "High ads pay even when they bring more guests than there are seats. Those who are turned "
        "away talk, and the next week is quiet. Its few guests are all served, the reputation "
        "recovers, and the next campaign overfills the bistro again. Enough seats break the cycle.",
        has_two_firms=True,
    ),
    "When looking ahead pays most": Lesson(
        "A cleaning service's customers can be easy or hard to sway with advertising. In which "
        "market does it pay most to look beyond the present period?",
        _sway,
        ("Where they are easy to sway", "Somewhere in between", "Where they are hardest to sway"),
        ("Price", 14, 30, int(CLEANING.price), 1),
        _worth_most,
        "In an easy market a campaign pays at once, so anyone runs it. In a hard one there is "
        "little to win. In between, only a firm that looks ahead gets started. Word of mouth "
        "has next to no part in this gap.",
        has_two_firms=True,
    ),
    "How safe is the best plan?": Lesson(
        "A firm with tight capacity follows its proven best plan to the letter. Its market "
        "research is very slightly off. How much of its profit does it lose, on average?",
        _on_paper,
        ("Next to nothing", "Around a tenth", "Far more than that"),
        ("Largest error in the inputs (%)", 0.0, 3.0, 1.0, 0.05),
        _fragile,
        "The plan balances reputation on a knife edge. Word of mouth magnifies a small error in "
        "each period, until the campaigns fall at the wrong times. Watching requests and reacting "
        "keeps most of the profit.",
    ),
}


def reveal(title: str, value: float, progress: Progress = silent) -> Reveal:
    return LESSONS[title].work(value)


def picture(title: str, progress: Progress = silent) -> Chart:
    return LESSONS[title].picture()
