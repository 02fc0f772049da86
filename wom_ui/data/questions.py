"""Ask for what the history cannot tell, then hand the scenario over."""

from typing import Any

import streamlit as st

from wom_core import limits
from wom_core.errors import InputError
from wom_core.fitting.fit import ENTRIES, Fit, silent_on
from wom_core.fitting.handover import as_scenario, as_uncertainty, suggestions
from wom_core.fitting.simulated import EXAMPLE
from wom_core.parameters import PARAMETERS
from wom_ui import widgets
from wom_ui.data.source import Source, kept
from wom_ui.wording.fitting import LABELS
from wom_ui.wording.origin import origin_of
from wom_ui.wording.text import escaped, listed

_PERIODS = 12


def _ask(name: str, value: float | None, hint: str = "Needed") -> Any:
    start: Any = None if value is None else float(value)
    return st.number_input(
        LABELS[name], value=start, format="%.10g", width=170, placeholder=hint,
        help=PARAMETERS[name].help if name in PARAMETERS else None,
        **kept(f"{name}_{value}"),
    )  # fmt: skip


def unknowns(found: Fit) -> dict[str, float]:
    """The values that the visitor supplies for what a fit without them did not identify."""
    silent = silent_on(found.curve.history)
    names = [name for name in ENTRIES if not found.estimates[name].identified]
    if not names:
        return {}
    st.header("What this history cannot tell", anchor=False)
    st.caption(
        "Give your own estimates, and the rest is fitted again round them. Where one is optional "
        "and you skip it, the best fit is used, with a wide error in the stress test. "
        "If the value of alternatives is asked for and you have no idea, put 0: it only matters "
        "at other prices."
    )
    with st.container(horizontal=True):
        given = {n: _ask(n, None, "Needed" if n in silent else "Optional") for n in names}
    return {name: value for name, value in given.items() if value is not None}


def hand_over(source: Source, found: Fit, supplied: dict[str, float]) -> None:
    history = found.curve.history
    st.header("Your costs and options", anchor=False)
    known = suggestions(history)
    if source.simulated:
        known |= {"capacity_cost": EXAMPLE.capacity_cost, "ad_cost": EXAMPLE.ad_cost}
    with st.container(horizontal=True):
        answers = {
            name: _ask(name, value, "Variable" if name == "capacity" else "Needed")
            for name, value in (known | {"periods": _PERIODS}).items()
        }
    missing = [name for name, value in answers.items() if value is None and name != "capacity"]
    missing += [name for name in silent_on(history) if name in ENTRIES and name not in supplied]
    if missing:
        st.info(f"To make this a scenario, fill in: {listed([LABELS[name] for name in missing])}.")
        return
    answers["reservation_utility"] = supplied.get("reservation_utility")
    try:
        scenario = as_scenario(found, answers)
    except InputError as error:
        st.error(escaped(str(error)))
        return
    if not found.check.beats_baseline:
        st.warning("The model did not pass the forecast check, so treat the plan as a what-if.")
    name = f"Fitted to {source.name}"[: limits.MAX_NAME_LENGTH]
    widgets.open_in_plan(
        "Use as the current scenario", scenario, name,
        unsure=as_uncertainty(found, answers).as_text(), fit=origin_of(found),
    )  # fmt: skip
    st.caption(
        f"It starts from today's estimated reputation, {scenario.initial_reputation:.2f}. The "
        "stress test takes over this fit's uncertainty."
    )
