"""Play in a room. Its QR code and the code box on Play both lead here."""

import streamlit as st

from wom_ui.classroom import page
from wom_ui.classroom.student import join_form, play_round

page.begin("Can you run the firm?")
if token := st.query_params.get("me"):
    play_round.draw(token)
else:
    join_form.draw()
