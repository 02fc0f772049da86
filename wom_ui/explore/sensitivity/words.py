"""What a sweep shows."""

import pandas as pd

from wom_core.analysis.maps import by_effect
from wom_core.parameters import PARAMETERS
from wom_ui.kit.text import amount, number, percent


def sweep_summary(table: pd.DataFrame, name: str) -> str:
    noun, x = PARAMETERS[name].noun, table[name]
    over = f"{noun} from {number(x.min(), 3)} to {number(x.max(), 3)}"
    if table["aware_profit"].max() <= 0:
        return f"**Neither firm makes a profit** at any {over}."
    best = table["aware_profit"].idxmax()
    peak = (
        f"The aware firm earns most, {amount(table['aware_profit'][best])}, "
        f"at about {number(x[best], 3)}."
    )
    voi = table["voi_percent"]
    if voi.max() < 0.05:
        return f"**Ignoring word of mouth costs next to nothing** at any {over}. {peak}"
    operating = voi[table["aware_profit"] > 0]
    least, most = percent(operating.min()), percent(operating.max())
    cost = most if least == most else f"between {least} and {most}"
    return f"For {over}, **ignoring word of mouth costs {cost} of the profit.** {peak}"


def unproven(table: pd.DataFrame) -> str:
    count = int((~table["proven_optimal"]).sum())
    if not count:
        return "Every point is a proven best plan."
    return (
        f"At {count:,} of {len(table):,} points the aware plan is the best found in a short "
        "search, so its profit and the value of information may be higher than shown."
    )


def map_summary(table: pd.DataFrame) -> str:
    share = table["operates"].value_counts(normalize=True).mul(100)
    both, aware, neither = (percent(share.get(key, 0)) for key in ("both", "aware", "neither"))
    return (
        f"**On {aware} of this map, only a firm that plans for word of mouth makes a profit.** "
        f"Both firms do on {both}, and neither on {neither}."
    )


def tornado_summary(table: pd.DataFrame, column: str, change: int) -> str:
    effects = by_effect(table, column)
    voi = column == "voi_percent"
    measure = "the value of information" if voi else "the aware firm's profit"
    if effects.iloc[0] < 1e-9:
        return f"**No change of {change}% in a single input moves {measure}.**"
    return (
        f"**{PARAMETERS[effects.index[0]].label} matters most**: a change of {change}% in it "
        f"moves {measure} by up to {amount(effects.iloc[0])}{' points' if voi else ''}."
    )
