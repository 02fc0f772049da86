"""Join: a student in a room."""

import streamlit as st

from wom_ui.classroom.student import desk, door
from wom_ui.shell import frame

frame.begin("Can you run the firm?")
if token := st.query_params.get("me"):
    desk.draw(token)
else:
    door.draw()
