"""What a sweep shows."""

import pandas as pd

from wom_core.parameters import PARAMETERS
from wom_ui.wording.text import amount, number, percent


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
