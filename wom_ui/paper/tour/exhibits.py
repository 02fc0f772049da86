"""For each of the paper's results: a market that meets its assumption, and one that does not."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from wom_core.analysis.sweeps import curve
from wom_core.model.outcome import Result
from wom_core.model.period_step import Market, play
from wom_core.model.presets import BISTRO, CLEANING, NOODLE_BAR, RESTAURANT
from wom_core.model.scenario import Scenario
from wom_core.solver.simple_plans import best_switch
from wom_core.theory.bands import state_bands
from wom_core.wording import counted, roughly
from wom_ui.explore.overview import charts
from wom_ui.explore.what_if.charts import profits
from wom_ui.kit.chart import Chart
from wom_ui.kit.text import amount, number, plan_in_words


class Showing(NamedTuple):
    """Whether the conclusion holds in a market, as worked out from its solution."""

    holds: bool
    words: str
    chart: Chart


def _paths(result: Result) -> Chart:
    return charts.reputation(charts.paths_of(result), result.scenario)


def _matches_demand(result: Result) -> Showing:
    table = result.aware.table
    lost, idle = table["turned_away"].sum(), (table["capacity"] - table["served"]).sum()
    words = f"The aware firm turns away {roughly(lost)}, and leaves {roughly(idle)} places empty."
    if holds := not (lost or idle):
        words = "Each firm serves all who come, and leaves no place empty."
    return Showing(holds, words, charts.service(charts.paths_of(result), result.scenario))


def _rises_with_reputation(result: Result) -> Showing:
    table = curve(result.scenario, "initial_reputation", 0, 1)
    start, sentences, holds = table["initial_reputation"], [], {}
    for firm in ("aware", "naive"):
        profit = table[f"{firm}_profit"]
        fall = profit.cummax() - profit
        holds[firm], worst = fall.max() <= 1e-9 * profit.max(), fall.idxmax()
        better = number(start[profit[: worst + 1].idxmax()], 3)
        sentences.append(
            f"The {firm} firm's profit never falls as its starting reputation rises."
            if holds[firm]
            else f"The {firm} firm earns {amount(fall.max())} less from {number(start[worst], 3)} "
            f"than from {better}."
        )
    return Showing(holds["aware"], " ".join(sentences), profits(table, "initial_reputation"))


def _switches_once(result: Result) -> Showing:
    s, aware = result.scenario, result.aware
    once = float(best_switch(Market.of(s), s.periods).profit[0])
    holds = once >= aware.profit - 1e-9 * abs(aware.profit)
    words = f"The best plan advertises {plan_in_words(aware.plan)}."
    if not holds:
        words += f" It earns {amount(aware.profit)}, and the best single switch {amount(once)}."
    return Showing(holds, words, _paths(result))


def _naive_advertises_less(result: Result) -> Showing:
    aware, naive = (firm.plan.count("H") for firm in (result.aware, result.naive))
    words = f"The naive firm goes high in {counted(naive, 'period')}, the aware one in {aware}."
    return Showing(naive <= aware, words, _paths(result))


def _within_the_rule(result: Result) -> Showing:
    s, x1 = result.scenario, state_bands(result.scenario).x1 or 0
    path = play(Market.of(s), lambda _, reputation: reputation < x1, s.periods)
    most, best = sum(int(now.reputation[0] < x1) for now in path), result.aware.plan.count("H")
    words = f"That rule advertises high in {counted(most, 'period')}, and the best plan in {best}."
    return Showing(best <= most, words, _paths(result))


def _stays_low_once_full(result: Result) -> Showing:
    bands, plan = state_bands(result.scenario), result.aware.plan
    states = "".join(bands.state_of(min(r, 1)) for r in result.aware.table["reputation"])
    first = states.index("A")
    words = f"The aware firm is first in state A in period {first + 1}"
    if holds := "H" not in plan[first:]:
        return Showing(holds, f"{words}, and advertises low from then on.", _paths(result))
    words += f", and yet advertises high in {counted(plan[first:].count('H'), 'later period')}."
    return Showing(holds, words, _paths(result))


class Exhibit(NamedTuple):
    title: str
    evidence: Callable[[Result], Showing]
    applies: tuple[str, Scenario]
    fails: tuple[str, Scenario]


_CLEANERS = "Cleaners, who staff for any demand", CLEANING
_NOODLE_BAR = "A noodle bar with 360 places", NOODLE_BAR
EXHIBITS = {
    "Proposition 1": Exhibit(
        "Match capacity to demand",
        _matches_demand,
        _CLEANERS,
        ("The same cleaners, with 600 places", replace(CLEANING, capacity=600)),
    ),
    "Corollary 1": Exhibit(
        "A better start never hurts", _rises_with_reputation, _CLEANERS, _NOODLE_BAR
    ),
    "Proposition 2": Exhibit("Advertise early, if at all", _switches_once, _CLEANERS, _NOODLE_BAR),
    "Proposition 3": Exhibit(
        "The naive firm advertises too little",
        _naive_advertises_less,
        _CLEANERS,
        ("A bistro with 370 places", BISTRO),
    ),
    "Proposition 4": Exhibit(
        "With room to spare, advertise early",
        _switches_once,
        ("A restaurant with 950 places", replace(RESTAURANT, capacity=950)),
        ("The same restaurant, with 350", RESTAURANT),
    ),
    "Lemma 2": Exhibit(
        "At most enough ads to stay full",
        _within_the_rule,
        ("A bistro whose campaigns always fill it", replace(BISTRO, ad_high=0.95, wom_weight=0.5)),
        (
            "A noodle bar with cheap ads and w = 1, which they cannot always fill",
            replace(NOODLE_BAR, wom_weight=1, ad_cost=500),
        ),
    ),
    "Proposition 5": Exhibit(
        "Once full for good, stop",
        _stays_low_once_full,
        (
            "A new noodle bar, with w = 0.5",
            replace(NOODLE_BAR, wom_weight=0.5, initial_reputation=0.35),
        ),
        ("A noodle bar with w = 0.9, whose crowds cost it state A", NOODLE_BAR),
    ),
}
