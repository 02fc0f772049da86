"""Join: a student in a room."""

import streamlit as st

from wom_ui.classroom.student import join_form, play_round
from wom_ui.shell import frame

frame.begin("Can you run the firm?")
if token := st.query_params.get("me"):
    play_round.draw(token)
else:
    join_form.draw()
