"""The latency benchmark's yardstick: the app's frame and sidebar, and one line of text."""

import streamlit as st

from wom_ui.shell import frame, state

frame.draw()
st.title(f"Price {state.current().values['price']}")
