"""Keep advice under a name, and compare it."""

import streamlit as st

from wom_core import limits
from wom_core.business.advice.advise import Advice
from wom_core.business.advice.plain_scenario.settings import adopting
from wom_core.business.levers import Option, Setting
from wom_ui.business.decide import computed, tables
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped
from wom_ui.shell import navigation, state


def draw(advice: Advice) -> None:
    business = state.business()
    kept = computed.options(business)
    widgets.text_table(tables.options(advice, kept))
    for place, option in enumerate(business.options):
        with st.container(horizontal=True, vertical_alignment="center"):
            if option.name in kept:
                label = f"Follow {escaped(option.name)}"
                followed = adopting(business, option.setting)
                navigation.open_in("track", label, followed, "secondary", f"follow_{place}")
            else:
                st.text(f"{option.name} no longer fits the business's costs or market.")
            st.button(
                "Remove", key=f"remove_{place}", on_click=_remove, args=(option,), type="tertiary"
            )

    if len(business.options) == limits.MAX_OPTIONS:
        st.caption(f"{limits.MAX_OPTIONS} options are kept. Remove one to keep another.")
    elif advice.advised.setting in (option.setting for option in business.options):
        st.caption("Lock or limit a lever above, to get another option.")
    else:
        form = st.form("keep_option", clear_on_submit=True, border=False)
        with form, st.container(horizontal=True, vertical_alignment="bottom"):
            st.text_input("Name this advice", key="option_name", max_chars=40, width=250)
            st.form_submit_button(
                "Keep as an option", on_click=_keep, args=(advice.advised.setting,)
            )


def _keep(setting: Setting) -> None:
    options = state.current().about.options
    taken, typed = {option.name for option in options}, st.session_state["option_name"].strip()
    names = [typed, *(f"{typed or 'Option'} {n}" for n in range(1 + bool(typed), 9))]
    name = next(name for name in names if name and name not in taken)
    state.describe(options=(*options, Option(name, setting))[: limits.MAX_OPTIONS])


def _remove(option: Option) -> None:
    state.describe(options=tuple(own for own in state.current().about.options if own != option))
