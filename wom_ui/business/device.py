"""The browser keeps each business as its link, and offers it again. The server keeps nothing."""

from importlib.resources import files
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from wom_core.business.record import Business
from wom_ui.shell import my_business, navigation, state

_SCRIPT = (files("wom_ui.business") / "device.js").read_text(encoding="utf-8")


def draw(business: Business | None = None, most: int | None = None) -> None:
    """Keep this business. Without one, offer "Continue with …" for those kept, the latest first."""
    data: dict[str, object] = {"forget": st.session_state.get("forgotten", ""), "most": most}
    if business and (today := business.today):
        held = my_business.held()
        key = f"{business.name}|{business.start}|{today.requests}|{today.price}"
        done = len(business.actuals)
        data = {
            "key": key,
            "replaces": held.saved_as,
            "business": {
                "name": business.name or "my business",
                "note": f"{business.terms.span(done)} tracked" if done else "set up",
                "periods": done,
                "changed": held.changed_at,
                "query": urlencode(my_business.query_of(business)),
            },
        }
        held.saved_as = key
        st.session_state.pop("forgotten", None)
    mount = st.components.v2.component("wom_device", js=_SCRIPT, isolate_styles=False)
    pressed = mount(
        key="device",
        data=data,
        width="content",
        on_chosen_change=lambda: None,
        on_forgot_change=lambda: None,
    )
    if pressed.get("forgot") == my_business.held().saved_as:
        forget()
        st.rerun()
    if isinstance(chosen := pressed.get("chosen"), str):
        query = dict(parse_qsl(chosen))
        page = "track" if "actuals" in query else "decide"
        state.follow_link(page, query)
        navigation.go_to(page)


def forget() -> None:
    """Close the business, and remove it from this device."""
    st.session_state["forgotten"] = my_business.held().saved_as
    my_business.switch_to(None)
    state.set_extra("answers", "")
