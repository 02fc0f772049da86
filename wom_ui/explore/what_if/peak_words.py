"""The peaks of exact profit, and why they are not the advice."""

import pandas as pd

from wom_core.analysis.profit_curves import NEAR, Choice, Decision
from wom_core.model.scenario import Scenario
from wom_core.wording import listed
from wom_ui.kit.text import amount, number, percent

_DIGITS = 5  # as the search rounds its candidates
NOT_THE_ADVICE = (
    "These peaks are not advice for a business. They take every input as exact and keep the two ad "
    "levels, and a sharp one is missed if an input is slightly off."
)


def setting(choice: Choice) -> str:
    values = vars(choice.scenario)
    return listed([f"a {name} of {number(values[name], _DIGITS)}" for name in choice.near])


def summary(decision: Decision, now: Scenario) -> str:
    lines = [for_firm(firm, choice) for firm, choice in decision.best.items()]
    if now.capacity is None and "capacity" in decision.levers:
        lines.insert(0, "Your capacity is variable. **If it had to be constant instead:**")
    return "  \n".join(lines)


def for_firm(firm: str, choice: Choice) -> str:
    if choice.profit <= 0:
        return f"**{firm.capitalize()} firm:** no choice found makes a profit."
    ranges = [
        f"{n} {number(a, _DIGITS)} to {number(b, _DIGITS)}" for n, (a, b) in choice.near.items()
    ]
    caveat = "" if choice.unbroken else ", though not everywhere in between"
    return (
        f"**{firm.capitalize()} firm:** the peak is at {setting(choice)}, and earns "
        f"{amount(choice.profit)}. "
        f"Within {NEAR:.0%} of that: {listed(ranges)}{caveat}."
    )


def flexibility(table: pd.DataFrame) -> str:
    def worth(firm: str) -> str:
        fixed, flexible, gain = table.loc[firm]
        share = f" ({percent(100 * abs(gain) / fixed)})" if fixed > 0 else ""
        return (
            f"the {firm} firm would earn {amount(flexible)}, which is {amount(abs(gain))}{share} "
            f"{'more' if gain >= 0 else 'less'} than at its peak"
        )

    return (
        f"**Flexible capacity is worth {amount(table['worth']['aware'])}.** If capacity could "
        f"follow demand at no extra cost, {worth('aware')}; {worth('naive')}."
    )
