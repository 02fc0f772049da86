"""The best capacity and price found."""

import pandas as pd

from wom_core.analysis.decide import NEAR, Choice, Decision
from wom_core.outcome import Result
from wom_ui.kit.text import amount, listed, number, percent

_DIGITS = 5  # as the search rounds its candidates


def setting(choice: Choice) -> str:
    values = vars(choice.scenario)
    return listed([f"a {name} of {number(values[name], _DIGITS)}" for name in choice.near])


def summary(decision: Decision, now: Result) -> str:
    best = decision.best["aware"]
    if best.profit <= 0:
        return f"**No {listed(decision.levers)} that was tried makes a profit.**"
    gain = best.profit - now.aware.earned
    if now.scenario.capacity is None and "capacity" in decision.levers:
        against = f"against {amount(now.aware.earned)} now, with variable capacity"
    elif gain > 0:
        against = f"which is {amount(gain)} more than now"
    else:
        against = "so no change is called for"
    return f"**The best found is {setting(best)}.** It earns **{amount(best.profit)}**, {against}."


def for_firm(firm: str, choice: Choice) -> str:
    if choice.profit <= 0:
        return f"**{firm.capitalize()} firm:** no choice found makes a profit."
    ranges = [
        f"{n} {number(a, _DIGITS)} to {number(b, _DIGITS)}" for n, (a, b) in choice.near.items()
    ]
    caveat = "" if choice.unbroken else ", though not everywhere in between"
    return (
        f"**{firm.capitalize()} firm:** {setting(choice)} earns {amount(choice.profit)}. "
        f"Within {NEAR:.0%} of that: {listed(ranges)}{caveat}."
    )


def flexibility(table: pd.DataFrame) -> str:
    def worth(firm: str) -> str:
        fixed, flexible, gain = table.loc[firm]
        share = f" ({percent(100 * abs(gain) / fixed)})" if fixed > 0 else ""
        return (
            f"the {firm} firm would earn {amount(flexible)}, which is {amount(abs(gain))}{share} "
            f"{'more' if gain >= 0 else 'less'} than at its best fixed capacity"
        )

    return (
        f"**Flexible capacity is worth {amount(table['worth']['aware'])}.** If capacity could "
        f"follow demand at no extra cost, {worth('aware')}; {worth('naive')}."
    )
