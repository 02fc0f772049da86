"""From a plan that has drifted or ended to a new one."""

import streamlit as st

from wom_core.business.advice.track import Tracking
from wom_ui.business.setup.draft import Draft
from wom_ui.shell import navigation, state


def offer(tracking: Tracking) -> None:
    draft = Draft.after(tracking)
    if draft is None:
        history = "Add these periods to your history, and fit it again. **Go to Your data**"
        navigation.notice("data", history)
    elif st.button("Plan again from today's figures", type="primary"):
        state.set_extra("answers", draft.as_text())
        state.set_extra("door", "questions")
        st.switch_page(navigation.page_file("data"), query_params=state.query())
