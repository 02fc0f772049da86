"""A class without a room: one link out, and result codes back."""

import streamlit as st

from wom_core import limits
from wom_core.classroom.game import Game
from wom_core.classroom.pasted_results import read_pasted
from wom_core.classroom.stories import PUBLIC, Branch
from wom_core.wording import counted
from wom_ui.classroom import hosting
from wom_ui.classroom.game import session
from wom_ui.classroom.game.words import MODES
from wom_ui.classroom.teacher import results
from wom_ui.kit import memory, widgets
from wom_ui.kit.text import bullets, escaped
from wom_ui.shell import state


def draw(branch: Branch) -> None:
    """This page is projected, so what the game teaches is folded away."""
    with st.expander("Choose the game, before you project this"):
        noisy = session.teachers_choice(branch)
        with st.container(horizontal=True, gap="medium", vertical_alignment="bottom"):
            if branch.story.markets:
                _market_box(branch)
            informed, practice = (
                st.toggle(MODES[flag], key=f"class_{flag}", persist_state="session")
                for flag in ("informed", "practice")
            )
    share(branch, Game(branch.scenario, (), informed, practice, noisy))
    _collect(branch)


def _market_box(branch: Branch) -> None:
    def keep(number: int) -> None:
        state.set_extra("market", f"{branch.story.key}-{number}")

    numbers = sorted({*range(1, PUBLIC + 1), branch.number})
    st.selectbox(
        "Market: take a new one for each round",
        numbers,
        numbers.index(branch.number),
        width=260,
        **widgets.controlled("market_number", branch.number, keep),
    )


def _collect(branch: Branch) -> None:
    text = _paste_box()
    pasted = read_pasted(text, branch.scenario)
    if pasted.elsewhere and not pasted.entries:  # they are all from another market
        branch = pasted.elsewhere.most_common(1)[0][0]
        pasted = read_pasted(text, branch.scenario)
        st.info(f"These codes are from {branch.title}, and are scored in that market.")
    if pasted.problems:
        with st.container(height=200 if len(pasted.problems) > 5 else "content", border=False):
            st.warning(f"Left out:\n{bullets(map(escaped, pasted.problems))}")
    if pasted.chatter:
        with st.expander(f"{counted(len(pasted.chatter), 'line')} without a code"):
            st.text("\n".join(pasted.chatter[:300]))
    if pasted.entries:
        names = {place: entry.name for place, entry in enumerate(pasted.entries)}
        games = {place: entry.game for place, entry in enumerate(pasted.entries)}
        noisy = games[0].noisy  # as all the others are
        found = results.standings(games, Game(branch.scenario, noisy=noisy))
        results.draw([found], names, branch)
        results.dashboard_link(branch, noisy)
        widgets.csv_download("Leaderboard (CSV)", lambda: found.table(names), "leaderboard.csv")
    st.caption(
        "Scores are recomputed from the moves. The paste stays in this tab until you close it."
    )


def share(branch: Branch, blank: Game) -> None:
    hosting.advise(link := state.link("play", session.query_for(branch, blank)))
    link = hosting.reachable(link)
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(link) < 900:
            with st.container(width=190):
                st.html(hosting.qr_code(link, 12.5))
        with st.container():
            title = branch.title or "The game"
            st.markdown(f"**{title}.** Open this link, play, and send your name and result code.")
            st.code(link, language=None, wrap_lines=True)


def _paste_box() -> str:
    kept: str | None = st.session_state.get("paste")
    with st.container():
        if kept is None and (kept := memory.recall("paste") or None):
            st.session_state["paste"] = kept
        elif kept is not None:
            memory.keep("paste", kept[: limits.MAX_PASTED_CHARACTERS + 1])
    st.text_area(
        "Paste the chat from Zoom, Teams or WhatsApp, or a list of names and codes",
        kept or "",
        placeholder="Team 1: WOM-…",
        **widgets.controlled(
            "pasted", kept or "", lambda text: st.session_state.update(paste=text)
        ),
    )
    st.button("Show the leaderboard")  # leaving the box is what sends it
    return kept or ""
