"""The states and the naive firm's rule, in plain words."""

from collections import Counter

import numpy as np
import pandas as pd

from wom_core.model.outcome import Result
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import is_seasonal
from wom_core.theory.bands import StateBands, bands_by_period, state_bands, states_in
from wom_core.theory.thresholds import naive_high_range, naive_thresholds
from wom_ui.explore.states.bands import STATE_NAMES, thresholds_of
from wom_ui.kit.text import counted, number, told_apart

THRESHOLD_MEANINGS = {
    "X1": "From this reputation on, low advertising fills the capacity.",
    "X2": "From this reputation on, high advertising fills the capacity.",
    "Y1": "Above this reputation, low advertising brings customers.",
    "Y2": "Above this reputation, high advertising brings customers.",
}
NO_X = (
    "X1 and X2 mark where demand fills the capacity. With variable capacity the firm always "
    "matches demand, so they do not exist: only Y1 and Y2, where sales begin, are shown."
)


def as_a_set(states: str) -> str:
    return f"{{{', '.join(states)}}}"


def states_table(result: Result, bands: StateBands) -> pd.DataFrame:
    """Each period counts in its own state, which under a season may lie elsewhere."""
    table = pd.DataFrame(
        [
            (state, f"{low:.2f} to {high:.2f}", STATE_NAMES[state].capitalize())
            for state, low, high in bands.intervals
        ],
        columns=["State", "Reputation", "Means"],
    )
    for firm in ("aware", "naive"):
        path = enumerate(getattr(result, firm).table["reputation"], start=1)
        visits = Counter(state_bands(result.scenario, t).state_of(min(r, 1)) for t, r in path)
        table[f"{firm.capitalize()} firm's periods"] = [visits[state] for state in table["State"]]
    return table


def thresholds_table(scenario: Scenario, period: int) -> pd.DataFrame:
    rows = [
        (n, v, THRESHOLD_MEANINGS[n])
        for n, v in thresholds_of(state_bands(scenario, period)).items()
    ]
    rows += [(symbol, *own) for symbol, own in naive_thresholds(scenario, period).items()]
    shown = [(symbol, number(value, 3), meaning) for symbol, value, meaning in rows]
    return pd.DataFrame(shown, columns=["Symbol", "Value", "Meaning"])


def chart_key(scenario: Scenario) -> str:
    bands = bands_by_period(scenario)
    states = "; ".join(f"**{state}** {STATE_NAMES[state]}" for state in states_in(bands))
    edges = "Sales begin at Y1 with low ads and at Y2 with high"
    edges += "." if scenario.capacity is None else "; capacity fills at X1 and X2."
    if len(set(bands)) > 1:
        edges = "They move as the market or the capacity changes."
    return f"Solid bars (H) are high advertising, faint ones (L) low. Bands: {states}. {edges}"


def why(result: Result, period: int = 1) -> str:
    """The naive firm's rule is that of `period`; the aware firm is held against each period's."""
    s, table = result.scenario, result.aware.table
    windows = [naive_high_range(s, t) for t in table["period"]]
    window = windows[period - 1]
    ends = window and told_apart(*window, most=6)
    between = (
        f"between {ends[0]} and {ends[1]}" if ends else f"almost exactly {max(window or [0]):.2f}"
    )
    rule = (
        f"advertises high only while its reputation is {between}**, where that pays back within "
        "the period"
        if window
        else "never advertises high**, because that never pays back within the period"
    )
    who = f"In period {period}, the" if is_seasonal(s) else "The"
    low, high = np.transpose([each or (1, 0) for each in windows])
    inside, is_high = table["reputation"].between(low, high), table["advertising"] == "H"
    invests, waits = int((is_high & ~inside).sum()), int((~is_high & inside).sum())
    ways = [f"invests in high ads anyway in {counted(invests, 'period')}"] if invests else []
    ways += [f"passes up a quick gain in {counted(waits, 'period')}"] if waits else []
    return (
        f"**{who} naive firm {rule}. The aware firm looks ahead, and "
        f"{', and '.join(ways) or 'here finds no reason to do otherwise'}."
    )


def switching(result: Result) -> str:
    sp0, sp1, sp2 = result.switching_points
    aware = "never advertises low" if sp0 is None else f"advertises low from period {sp0} (SP0)"
    moves = [f"to high in period {sp1} (SP1)"] if sp1 else []
    moves += [f"to low in period {sp2} (SP2)"] if sp2 else []
    naive = f"switches {' and '.join(moves)}" if moves else "never switches"
    return (
        "The only decision is when to stop advertising high. "
        f"The aware firm {aware}. The naive firm {naive}."
    )
