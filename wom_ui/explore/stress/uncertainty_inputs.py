"""The stress test's inputs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from wom_core import limits
from wom_core.analysis.uncertainty import EFFECTS, USUAL_ERROR, Uncertainty
from wom_core.model.parameters import PARAMETERS
from wom_ui.explore.stress.words import unsure_label
from wom_ui.kit.widgets import controlled
from wom_ui.shell import state


def current() -> Uncertainty:
    return state.current().about.unsure


def _keep(uncertainty: Uncertainty) -> None:
    state.describe(uncertainty=uncertainty)


def controls() -> None:
    now = current()
    shares = set(dict(now.errors).values())
    with st.container(horizontal=True, gap="medium"):
        if len(shares) == 1:
            _percent_slider("Inputs may be off by up to ±", "error_all", max(shares), _set_all)
        _percent_slider(
            "Demand varies each period by",
            "noise",
            now.noise,
            lambda share: _keep(replace(current(), noise=share)),
        )
    with st.expander("Which inputs are unsure, and by how much"):
        st.multiselect(
            "Unsure inputs",
            [
                *(EFFECTS if now.around else ()),
                *(n for n, own in PARAMETERS.items() if not own.whole),
            ],
            default=list(dict(now.errors)),
            format_func=unsure_label,
            **controlled("unsure_names", list(dict(now.errors)), _set_names),
        )
        with st.container(horizontal=True, gap="medium"):
            for name, error in now.errors:
                label = f"{unsure_label(name)}, ±"
                _percent_slider(label, f"error_{name}", error, partial(_set_one, name))
        if now.correlations:
            st.caption("Some of these errors move together, as they did in the fit to your data.")


def _percent_slider(label: str, key: str, share: float, on_change: Callable[[float], None]) -> None:
    st.slider(
        label,
        0.0,
        100 * limits.MAX_ERROR,
        round(100.0 * share, 2),
        step=0.5,
        format="%g%%",
        width=250,
        **controlled(key, round(100.0 * share, 2), lambda value: on_change(round(value / 100, 6))),
    )


def _set_all(share: float) -> None:
    _keep(replace(current(), errors=tuple((name, share) for name, _ in current().errors)))


def _set_one(name: str, share: float) -> None:
    _keep(replace(current(), errors=tuple((dict(current().errors) | {name: share}).items())))


def _set_names(names: list[str]) -> None:
    errors = dict(current().errors)
    usual = max(errors.values(), default=USUAL_ERROR)
    _keep(current().with_errors({name: errors.get(name, usual) for name in names}))
