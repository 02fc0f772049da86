"""The study's part of Results: the paper's computational study, run again."""

import re
import zlib
from dataclasses import replace
from itertools import groupby
from operator import attrgetter

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wom_core import limits
from wom_core.errors import InputError
from wom_core.formats.csv_export import as_csv
from wom_core.model.parameters import IN_PAPER
from wom_core.paper.study import QUICK, Design, run_study
from wom_core.paper.verdicts import Summary, summarise
from wom_core.progress import Progress, silent, within
from wom_ui.kit import plot, widgets
from wom_ui.paper.study import charts, words
from wom_ui.shell import jobs, state, views

SIZES = {"quick": QUICK, "full": Design()}
_LABELS = {"quick": "Quick", "full": "Full, as in the paper"}

_ROWS_AT_ONCE = 5000  # as text, which for a whole study would take 130 MB


def study_with_summary(design: Design, progress: Progress = silent) -> tuple[Summary, bytes]:
    """A run's summary, and its rows as zlib-compressed CSV, which is small enough to keep."""
    study = run_study(design, progress=within(progress, 0, 0.85))
    packer, packed = zlib.compressobj(level=1), b""
    for first in range(0, len(study), _ROWS_AT_ONCE):
        text = as_csv(study.iloc[first : first + _ROWS_AT_ONCE])
        packed += packer.compress(text.partition(b"\n")[2] if first else text)  # one heading
    return summarise(study, design), packed + packer.flush()


def _design(text: str) -> Design:
    if not (parts := re.fullmatch(r"(quick|full)~([0-9]{1,9})", text)):
        raise InputError("It must be quick or full, then ~ and a seed, as in full~0.")
    return replace(SIZES[parts[1]], seed=int(parts[2]))


def _run() -> tuple[Design, Summary]:
    """The link names the last run that finished. The visit keeps its summary, and not its rows."""
    design = state.parsed_extra("study", _design) or QUICK
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        captions = [f"{size.instances:,} instances" for size in SIZES.values()]
        is_full = design.bases == SIZES["full"].bases
        size = st.radio(
            "Size",
            list(SIZES),
            int(is_full),
            _LABELS.__getitem__,
            horizontal=True,
            captions=captions,
        )
        seed = st.number_input(
            "Seed", 0, limits.MAX_SEED, design.seed, width=130, help="Picks the random markets."
        )
        is_started, cancel = st.button("Run the study", type="primary"), st.empty()
    wanted = f"{size}~{seed}" if is_started else state.extra("study")
    design, kept = _design(wanted) if wanted else QUICK, st.session_state.get("study")
    if is_started or not kept or kept[0] != design:
        cancel.button("Cancel", on_click=state.set_extra, args=("study", kept[2] if kept else ""))
        summary, _ = jobs.cached("Solving", study_with_summary, design, apart=design != QUICK)
        st.session_state["study"] = kept = design, summary, wanted
        state.set_extra("study", wanted)
        cancel.empty()
    return kept[:2]


def draw(top: DeltaGenerator) -> None:
    design, summary = _run()
    with top:
        widgets.answer(words.study_summary(summary))
    widgets.numbers(*words.study_numbers(summary))
    views_of = {"Main drivers": _drivers, "Our findings": _ours, "The paper's claims": _claims}
    folded = dict.fromkeys(("Each input", "Distribution"), "Main drivers")
    folded |= dict.fromkeys(("What it is made of", "By states"), "Our findings")
    tabs = views.tabs("study_view", *views_of, folded=folded)
    for tab, view in zip(tabs, views_of.values(), strict=True):
        if tab.open:
            with tab:
                view(summary)
    st.caption(
        f"{design.bases} base scenarios × 12 inputs × {design.values} values × 2 capacity modes, "
        f"seed {design.seed}. {summary.proven:,} of {summary.instances:,} plans are proven best. "
        "Figures are among the markets in which the aware firm profits. Lines, shading and "
        "brackets are 95% intervals."
    )
    if rows := jobs.stored(study_with_summary, design):
        widgets.download("All rows (CSV)", lambda: zlib.decompress(rows()[1]), "study.csv")
    else:
        st.caption("Run the study again to download its rows.")


def _drivers(summary: Summary) -> None:
    plot.show(charts.swings(summary.findings), "swings")
    st.caption(
        "The swing is the standard deviation of the value of information (VoI) as one input is "
        "redrawn, averaged over base scenarios."
    )
    with views.fold("Each input"):
        name = st.selectbox("Input", list(IN_PAPER), 1, lambda n: IN_PAPER[n].label, width=260)
        plot.show(charts.effect(summary.findings, name), "effect")
    with views.fold("Distribution"):
        plot.show(charts.distribution(summary.findings), "distribution")
        st.caption("At 100 the naive firm stays out.")


def _ours(summary: Summary) -> None:
    st.markdown(f"These findings are ours, not the paper's. {words.THEIR_LIMIT}")
    st.markdown(words.about_the_rule(summary))
    st.markdown(words.about_the_balance(summary))
    st.table(words.balances_table(summary), hide_index=True)
    with views.fold("What it is made of"):
        st.markdown(words.THE_SPLIT)
        plot.show(charts.parts(summary.splits), "parts")
        st.table(words.splits_table(summary), hide_index=True)
        st.markdown(words.SPLIT_LIMITS)
    with views.fold("By states"):
        plot.show(charts.by_states(summary.findings), "by_states")
        st.caption("By the set Ω of states that can occur.")
        st.markdown(words.our_own(summary))


def _claims(summary: Summary) -> None:
    if not summary.is_full_size:
        st.info("For verdicts, choose the full size above and run the study.")
    st.markdown(words.OUR_READING)
    for place, claims in groupby(summary.claims, attrgetter("place")):
        with st.expander(words.section(place, tested := list(claims))):
            st.markdown("\n\n".join(map(words.claim_line, tested)))
