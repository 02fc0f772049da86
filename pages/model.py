"""Model: the story, the equations and the vocabulary."""

from importlib.resources import files

import streamlit as st

from wom_core import __version__
from wom_core.model.parameters import FIELDS
from wom_ui.kit import widgets
from wom_ui.kit.text import CREDIT, bullets
from wom_ui.shell import frame

frame.begin("How does the model work?")
widgets.answer(
    "**Advertising raises expectations, and service has to meet them.** Customers who are turned "
    "away tell others, so today's rush can be tomorrow's empty shop."
)
story, diagram = st.columns(2, gap="medium")
story.markdown(
    "Think of a delivery restaurant. People order if they trust that food will come, and that "
    "trust is its **reputation**. A campaign lifts it at once, and orders follow. If the kitchen "
    "keeps up, people say so and reputation grows. If it refuses half of the orders, they say "
    "that too.\n\n"
    "A **naive** manager advertises whenever it pays this week. An **aware** manager also counts "
    "what this week does to the next. They may advertise at a loss to build a name, or hold "
    "back to avoid a rush. The gap between their profits is the **value of information**. Part of "
    "it comes from looking ahead at all, and part from knowing word of mouth."
)
diagram.image(
    (files("wom_ui.explore.model") / "loop.svg").read_text(encoding="utf-8"),
    width=440,
    alt="A loop: advertising lifts reputation, which brings demand. Capacity sets the share "
    "served, and word of mouth turns that into the next reputation.",
)
st.markdown((files("wom_ui.explore.model") / "model.md").read_text(encoding="utf-8"))
st.header("The inputs", anchor=False)
st.markdown(bullets(f"**{p.label}**: {p.help}" for p in FIELDS.values()))
st.header("Credit", anchor=False)
st.markdown(CREDIT)
st.caption(f"Version {__version__}")
