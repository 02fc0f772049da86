"""One period of a firm as a loop: ads lift reputation, people come, and reputation moves."""

import numpy as np
import pandas as pd

from wom_core.model.arrays import Floats
from wom_core.model.outcome import Outcome
from wom_core.model.scenario import Scenario
from wom_core.theory.bands import state_bands
from wom_core.wording import count
from wom_ui.kit.chart import GREY, SHARE, THIRD, TURNED_AWAY, Chart, Panel, Style
from wom_ui.kit.text import amount, percent, told_apart

_SHOWN = 16  # periods at a time


def in_short(scenario: Scenario) -> str:
    last = "word of mouth moves reputation" if scenario.wom_weight else "here nobody talks of it"
    served = "all are served" if scenario.capacity is None else "some may be turned away"
    return f"**Each period is a loop:** ads lift reputation, people come, {served}, and {last}."


def steps(firm: Outcome, period: int, name: str = "The firm") -> str:
    """The period's profit, and its four steps as a numbered list."""
    s, now = firm.scenario, firm.table.iloc[period - 1]
    state = state_bands(s, period).state_of(min(now.reputation, 1))
    ads = "High" if now.advertising == "H" else "Low"
    lift = told_apart(now.reputation, now.reputation_after_ads, most=2)
    served = percent(100 * now.fill_rate)
    lines = [
        f"**{ads} ads** lift reputation from {lift[0]} (state {state}) to {lift[1]}."
        if lift
        else f"**{ads} ads** leave reputation at about {now.reputation:.2f} (state {state}).",
        f"**{count(now.demand)}** customers come." if now.demand else "**Nobody** comes.",
        f"**{count(now.turned_away)}** are turned away, so {served} are served."
        if now.turned_away >= 0.005
        else "Nobody is turned away.",
        _word_of_mouth(s, now),
    ]
    made = f"makes {amount(now.profit)} this period, and {amount(now.cumulative_profit)} so far."
    return f"**{name}** {made}\n\n" + "\n".join(f"1. {line}" for line in lines)


def _word_of_mouth(s: Scenario, now: pd.Series) -> str:
    move = told_apart(now.reputation_after_ads, now.next_reputation, most=3)
    if not move:
        return f"Reputation **stays at {now.next_reputation:.2f}**."
    way = "up" if now.next_reputation > now.reputation_after_ads else "down"
    goal = ", towards the share served" if s.satisfaction == s.turnaway_weight == 1 else ""
    return f"Word of mouth pulls reputation **{way} to {move[1]}**{goal}."


def chart(firm: Outcome, period: int, style: Style, most_demand: float) -> Chart:
    """The periods up to `period`. In each, ads move reputation first, and word of mouth next."""
    first, periods = max(period - _SHOWN, 0), firm.scenario.periods
    table = firm.table.iloc[first:period]
    drawn = Chart(
        f"{style.name} up to period {period}: what ads and word of mouth did to its reputation, "
        "and how many it served and turned away.",
        "Period",
        Panel("Reputation", 120, SHARE, (0, 1.04)),
        Panel("Customers", 80, range=(0, 1.05 * most_demand or 1)),
    )
    drawn.period_axis(min(periods, _SHOWN))
    drawn.layout["xaxis"]["range"] = [first + 0.5, first + min(periods, _SHOWN) + 0.5]
    drawn.layout["hovermode"] = "closest"
    for panel in (0, 1):
        drawn.shade(panel, "x", period - 0.5, period + 0.5, GREY.colour(0.16))
    t, lifted = table["period"], table["reputation_after_ads"]
    ads, talk = THIRD.called("Ads"), style._replace(name="Word of mouth", dash="solid")
    drawn.line(0, _pieces(t - 0.5, t), _pieces(table["reputation"], lifted), ads, width=4)
    drawn.line(0, _pieces(t, t + 0.5), _pieces(lifted, table["next_reputation"]), talk, width=2)
    served, lost = table["served"].to_numpy(), table["turned_away"].to_numpy()
    bars = {"x": t.to_numpy(), "width": 0.7}
    drawn.add(1, "bar", "Served", y=served, marker={"color": GREY.colour(0.7)}, **bars)
    drawn.add(1, "bar", TURNED_AWAY.name, y=lost, base=served, marker=TURNED_AWAY.bar(True), **bars)
    return drawn


def _pieces(starts: pd.Series, ends: pd.Series) -> Floats:
    """Coordinates of separate strokes."""
    return np.column_stack([starts, ends, np.full(len(starts), np.nan)]).ravel()
