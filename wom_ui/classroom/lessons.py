"""Guided lessons. Each has one slider, from which its numbers, answer and reason all follow.

Each reason names a cause, which tests/ui/classroom/test_lessons.py switches off.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wom_core import solve
from wom_core.analysis.stress_test import stressed
from wom_core.analysis.sweeps import curve
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.classroom.game import Game
from wom_core.classroom.stories import BISTRO
from wom_core.errors import InputError, quoted
from wom_core.model.period_step import advertise
from wom_core.model.presets import CLEANING, RESTAURANT
from wom_core.model.scenario import Scenario, changed
from wom_core.model.scenario_text import unpack
from wom_core.paper.experiments import cycling_example
from wom_core.progress import Progress, silent
from wom_core.wording import counted
from wom_ui.explore.overview import charts as paths
from wom_ui.explore.stress import charts as stress
from wom_ui.explore.what_if import charts as sweeps
from wom_ui.kit.chart import AWARE, GREY, NAIVE, SHARE, THIRD, Chart, Panel
from wom_ui.kit.text import amount, number, percent


class Reveal(NamedTuple):
    right: int  # which of the lesson's options
    finding: str
    why: str
    chart: Chart
    scenario: Scenario


@dataclass(frozen=True)
class Lesson:
    title: str
    question: str
    picture: Callable[[], Chart]  # of the question; it does not hold the answer
    options: tuple[str, ...]
    slider: tuple[str, float, float, float, float]  # label, least, most, start, step
    work: Callable[[float], Reveal]
    has_two_firms: bool = True  # the naive and the aware one, which the page then introduces

    @property
    def stops(self) -> list[float]:
        _, least, most, _, step = self.slider
        return [round(least + n * step, 2) for n in range(round((most - least) / step) + 1)]


_DEARER = changed(RESTAURANT, {"price": 22})


def _losses() -> Chart:
    return paths.profit([paths.Path(NAIVE, solve(_DEARER).naive.table)])


def _quits(reputation: float) -> Reveal:
    result = solve(changed(_DEARER, {"initial_reputation": reputation}))
    aware, naive = result.aware, result.naive
    deepest = aware.table["cumulative_profit"].min()
    dip = f"is {amount(-deepest)} in the red at worst" if deepest < 0 else "is never in the red"
    if aware.plan == naive.plan:
        why = "From this reputation a campaign pays at once, so both managers do the same."
    else:
        waits = counted(len(naive.plan.partition("H")[0]), "period")
        why = (
            f"At first no campaign pays at once, so the naive firm waits "
            f"{f'for {waits}' if 'H' in naive.plan else 'to the end'} while its costs run. The "
            "aware firm advertises sooner, and earns that back. Looking ahead alone, with no idea "
            f"of word of mouth, earns {amount(result.far_sighted.profit)}."
        )
    return Reveal(
        0 if not aware.operates else 1 if aware.profit < abs(naive.profit) / 10 else 2,
        f"The naive firm's plan comes to {amount(naive.profit)}, so it "
        f"{'enters' if naive.operates else 'stays out'}. The aware firm {dip}, and ends on "
        f"{amount(aware.profit)}.",
        why,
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
    table = result.naive.table
    late = table.iloc[len(table) // 2 :]
    low, high = late["reputation"].min().round(2), late["reputation"].max().round(2)
    ranges = f"stays at {low:.2f}" if low == high else f"ranges from {low:.2f} to {high:.2f}"
    swing = round(high - low, 2)
    if swing > 0.1:
        why = (
            "High ads pay even when they bring more guests than there are seats. Those who are "
            "turned away talk, and the next week is quieter. The reputation recovers, and the next "
            "campaign overfills the bistro again."
        )
    elif "H" not in set(late["advertising"]):
        why = (
            "With so few seats, low ads soon nearly fill the bistro, and a campaign no longer pays "
            "at once. The manager stops advertising high, so no rush spoils the reputation."
        )
    elif late["turned_away"].any():
        why = "High ads still overfill the bistro, but by too few for their talk to start a swing."
    else:
        why = "There are seats for all whom high ads bring, so nobody is turned away to complain."
    return Reveal(
        2 if swing > 0.1 else int(low < 0.6),
        f"In the second half, the naive firm's reputation {ranges}. It earns "
        f"{amount(result.naive.profit)}, against the aware firm's {amount(result.aware.profit)}.",
        why,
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
    share = gap.iloc[[0, -1]].max() / gap.max()  # of the peak, at the better end
    return Reveal(
        1 if share < 0.5 else 0 if gap.iloc[0] > gap.iloc[-1] else 2,
        f"The gap between the firms peaks at {amount(gap.max())}, at an ad resistance of "
        f"{number(peak, 2)}. It is {amount(gap.iloc[0])} at {least} and {amount(gap.iloc[-1])} "
        f"at {most}.",
        "In an easy market a campaign pays at once, so anyone runs it. In a hard one there is "
        "little to win. In between, only a firm that looks ahead gets started. Word of mouth has "
        "next to no part in this gap.",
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
    lost = round(100 * (1 - means["fixed"] / plan.profit), 6)
    outcome = (
        f"With errors of up to {error:g}% it averages {amount(means['fixed'])}, a loss of "
        f"{percent(lost)}. A rule that reacts to the requests it sees averages "
        f"{amount(means['rule'])}."
    )
    return Reveal(
        int(np.digitize(lost, [5, 25])),
        f"On paper the plan earns {amount(plan.profit)}. {outcome if error else ''}".strip(),
        "The plan balances reputation on a knife edge. Word of mouth magnifies a small error in "
        "each period, until the campaigns fall at the wrong times. Watching requests and reacting "
        "keeps most of the profit."
        if error
        else "With exact inputs it loses nothing. Allow the smallest error, and look again.",
        stress.profits(test),
        plan.scenario,
    )


LESSONS = {  # by their names in a link
    "open": Lesson(
        "Open, or stay out?",
        "A restaurant's manager advertises only when it pays within the period. On that basis "
        "the restaurant would lose money, so it never opens. What would a manager who looks ahead "
        "make of the same market?",
        _losses,
        ("A loss too", "About break-even", "A clear profit"),
        ("Starting reputation", 0.05, 0.7, _DEARER.initial_reputation, 0.01),
        _quits,
    ),
    "boom": Lesson(
        "Ads that pay at once",
        "The Copper Pot's manager advertises high whenever that earns more in the week itself. Its "
        "guests go mostly by what they heard last week. What happens to its reputation?",
        _offer,
        ("It climbs and stays high", "It sinks and stays low", "It swings up and down"),
        ("Seats", 230, 630, int(_COPPER_POT.capacity or 0), 20),
        _cycle,
    ),
    "sway": Lesson(
        "When looking ahead pays most",
        "A cleaning service's customers can be easy or hard to sway with advertising. In which "
        "market does it pay most to look beyond the present period?",
        _sway,
        ("Where they are easy to sway", "Somewhere in between", "Where they are hardest to sway"),
        ("Price", 14, 30, int(CLEANING.price), 1),
        _worth_most,
    ),
    "safe": Lesson(
        "How safe is the best plan?",
        "A firm with tight capacity follows its proven best plan to the letter. Its market "
        "research is very slightly off. How much of its profit does it lose, on average?",
        _on_paper,
        ("Next to nothing", "Around a tenth", "Far more than that"),
        ("Largest error in the inputs (%)", 0.0, 3.0, 1.0, 0.05),
        _fragile,
        has_two_firms=False,
    ),
}


def place_in(text: str) -> tuple[str, int | None, float]:
    """A lesson, the prediction if there is one, and the slider: from "boom" or "boom~2~270"."""
    name, *rest = text.split("~")
    with suppress(KeyError, ValueError):
        lesson = LESSONS[name]
        if not rest:
            return name, None, lesson.slider[3]
        guess, value = rest
        stop = lesson.stops[lesson.stops.index(round(float(value), 2))]
        return name, range(len(lesson.options)).index(int(guess)), stop
    raise InputError(f"{quoted(text)} is not a place in a lesson, so they start afresh.")


def reveal(name: str, value: float, progress: Progress = silent) -> Reveal:
    return LESSONS[name].work(value)


def picture(name: str, progress: Progress = silent) -> Chart:
    return LESSONS[name].picture()
