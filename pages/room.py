"""Room: the teacher's page, for the projector."""

import streamlit as st

from wom_ui.classroom.teacher import projector
from wom_ui.shell import frame

frame.begin("Who can run the firm best?")
projector.draw(st.query_params.get("key", ""))
