"""Study: the paper's computational study, run again."""

import zlib
from collections.abc import Callable
from functools import partial
from itertools import groupby
from operator import attrgetter

import streamlit as st

from wom_core import limits
from wom_core.model.parameters import IN_PAPER
from wom_core.paper.study import QUICK, Design
from wom_core.paper.verdicts import Summary
from wom_ui.kit import plot, widgets
from wom_ui.paper.study import charts, words
from wom_ui.paper.study.run import study_with_summary
from wom_ui.shell import frame, jobs, views

SIZES = {"Quick": QUICK, "Full, as in the paper": Design()}


def rows_of(run: Callable[[], tuple[Summary, bytes]]) -> bytes:
    return zlib.decompress(run()[1])


frame.begin("Across many markets, when does the aware firm earn more, and why?")
top = st.container()
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    size = st.radio(
        "Size",
        list(SIZES),
        horizontal=True,
        captions=[f"{design.instances:,} instances" for design in SIZES.values()],
    )
    seed = st.number_input("Seed", 0, limits.MAX_SEED, width=130, help="Picks the random markets.")
    start = st.button("Run the study", type="primary")
    cancel = st.empty()

# The session keeps the summary only. The rows stay in the shared cache for the download.
if start or "study" not in st.session_state:
    design = Design(SIZES[size].bases, SIZES[size].values, seed) if start else QUICK
    if start:
        cancel.button("Cancel")  # any rerun ends the job
    summary, _ = jobs.cached("Solving", study_with_summary, design, apart=start)
    st.session_state["study"] = design, summary
    cancel.empty()
design, summary = st.session_state["study"]

with top:
    widgets.answer(words.study_summary(summary))
    st.caption(words.WHY_COUNTS_DIFFER)
widgets.numbers(*words.study_numbers(summary))
drivers, parts, claims, effects, spread, states = views.tabs(
    "study_view",
    "Main drivers",
    "What it is made of",
    "The paper's claims",
    "Each input",
    "Distribution",
    "By states",
)
if drivers.open:
    with drivers:
        plot.show(charts.swings(summary.findings), "swings")
        st.caption(
            "The swing is the standard deviation of the value of information (VoI) as one input "
            "is redrawn and the aware firm profits, averaged over base scenarios. Lines are 95% "
            "intervals."
        )
if parts.open:
    with parts:
        st.markdown(words.THE_SPLIT)
        plot.show(charts.parts(summary.splits), "parts")
        st.table(words.splits_table(summary), hide_index=True)
        st.caption("Where the aware firm profits. Lines and brackets are 95% intervals.")
        st.markdown(words.SPLIT_LIMITS)
if effects.open:
    with effects:
        name = st.selectbox("Input", list(IN_PAPER), 1, lambda n: IN_PAPER[n].label, width=260)
        plot.show(charts.effect(summary.findings, name), "effect")
        st.caption(
            "Within base scenarios, where the aware firm profits. Shading is a 95% interval."
        )
if spread.open:
    with spread:
        plot.show(charts.distribution(summary.findings), "distribution")
        st.caption("Where the aware firm profits. At 100 the naive firm stays out.")
if states.open:
    with states:
        plot.show(charts.by_states(summary.findings), "by_states")
        st.caption("By the set Ω of states that can occur, where the aware firm profits.")
        st.markdown(words.our_own(summary))
if claims.open:
    with claims:
        if not summary.is_full_size:
            st.info("For verdicts, choose the full size above and run the study.")
        st.markdown(words.OUR_READING)
        for place, own in groupby(summary.claims, attrgetter("place")):
            with st.expander(words.section(place, tested := list(own))):
                st.markdown("\n\n".join(map(words.claim_line, tested)))

st.caption(
    f"{design.bases} base scenarios × 12 inputs × {design.values} values × 2 capacity modes, "
    f"seed {design.seed}. {summary.proven:,} of {summary.instances:,} plans are proven best."
)
if kept := jobs.stored(study_with_summary, design):
    widgets.download("All rows (CSV)", partial(rows_of, kept), "study.csv")
else:
    st.caption("Run the study again to download its rows.")
