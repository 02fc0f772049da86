"""The latency benchmark's yardstick: the app's server, frame and sidebar, and one line of text."""

import streamlit as st

from wom_ui.shell import frame, server, state

if __name__ == "__main__":
    frame.draw()
    st.title(f"Price {state.current().values['price']}")
else:
    app = st.App(__file__, **server.options(with_plotly=False))
