"""The dashboard in front of a class: the demonstration's steps, and a market that the class played.

Overview, States and What if call `draw`. It shows nothing unless their link came from Teach.
"""

from collections.abc import Callable
from html import escape
from typing import NamedTuple

import streamlit as st

from wom_core import limits, simple_rule, simulate, solve
from wom_core.classroom.debrief import yardstick
from wom_core.classroom.result_codes import fingerprint
from wom_core.formats.links import to_query
from wom_core.model.presets import ESCAPE_ROOM, NOODLE_BAR
from wom_core.model.scenario import Scenario, changed
from wom_core.theory.balance import balance
from wom_ui.kit import widgets
from wom_ui.kit.text import amount, plan_in_words
from wom_ui.shell import jobs, present, state

_STYLE = """<style>
.wom-guide { display: flex; flex-wrap: wrap; gap: 0 1.2rem; padding: 0.1rem 0.75rem;
  border-radius: 0.5rem; background: rgba(35, 130, 210, 0.14); line-height: 1.35; }
.wom-guide p { flex-basis: 100%; margin: 0; }
.wom-guide a { color: inherit; }
</style>"""
# In Present the guide takes the place of the page's title, so that the charts keep their room.
_NO_TITLE = """<style>[data-testid="stLayoutWrapper"]:has(> .st-key-title) {
  position: absolute; clip-path: inset(50%); }</style>"""
_ZOOM = "capacity~150~700~wom_weight~0~1"
_MIDWAY = "5L-H-6L"
_PLACES, _WEIGHT = 600, 0.4  # either lets the noodle bar's reputation settle


class Step(NamedTuple):
    title: str
    ask: str
    do: str
    finding: Callable[[], str]
    page: str
    scenario: Scenario
    views: dict[str, str]


def _early() -> str:
    best = solve(ESCAPE_ROOM).aware.profit
    first, midway, always = (simulate(ESCAPE_ROOM, p).profit for p in ("H-11L", _MIDWAY, "12H"))
    return (
        f"One campaign makes {amount(midway)} in period 6, and {amount(first)} in period 1, as the "
        f"reputation that it wins keeps paying. Advertising throughout overfills the firm, and "
        f"makes {amount(always)}. Nobody can beat {amount(best)}: that is proven."
    )


def _rule() -> str:
    rule = simple_rule(NOODLE_BAR)
    return (
        f"The best plan is {plan_in_words(rule.plan)}. Those are the periods that start below the "
        f"dashed line: “{rule}.” The naive firm never lets the swings die down."
    )


def _balance() -> str:
    found = balance(NOODLE_BAR)
    assert found
    return (
        f"No. A reputation of {found.reputation:.2f} would lead to itself, but a small step away "
        f"comes back {-found.slope:.2f} times as large, on the other side: boom and bust. More "
        f"room or less talk would let it: it settles with {_PLACES} places, or with a "
        f"word-of-mouth weight of {_WEIGHT}."
    )


def _map() -> str:
    here, roomy, quiet = (
        amount(solve(changed(NOODLE_BAR, change)).voi_parts["word_of_mouth"])
        for change in ({}, {"capacity": _PLACES}, {"wom_weight": _WEIGHT})
    )
    return (
        f"Mostly where capacity is tight and talk counts for much, so that reputation cannot "
        f"settle. For the noodle bar it is worth {here}. That falls to {roomy} with "
        f"{_PLACES} places, and to {quiet} with a weight of {_WEIGHT}."
    )


STEPS = (
    Step(
        "Beat the optimiser",
        "A new escape room: should it advertise early, late or all the time? Can you beat the "
        "aware firm?",
        "Take a show of hands. Then flip the periods that the class calls out, in the You row.",
        _early,
        "",
        ESCAPE_ROOM,
        {"you": _MIDWAY},
    ),
    Step(
        "The rule",
        "A noodle bar’s best plan looks erratic. What do its periods of high ads have in common?",
        "Follow the rule together in the You row. Then drag the word-of-mouth weight, and read "
        "the rule again.",
        _rule,
        "",
        NOODLE_BAR,
        {},
    ),
    Step(
        "The balance",
        "If the noodle bar never advertises high, will its reputation settle? What would let it?",
        "Find where the curve for low ads crosses the diagonal, and trace a few periods from "
        "beside it.",
        _balance,
        "states",
        NOODLE_BAR,
        {"tab": "reputation-map"},
    ),
    Step(
        "The map",
        "Where does it pay to know about word of mouth: with much capacity or little, with much "
        "talk or little?",
        "Have the class point first. Then click a market on each side of the edge of stability.",
        _map,
        "what-if",
        NOODLE_BAR,
        {"across": "capacity", "up": "wom_weight", "colour": "cause", "zoom": _ZOOM},
    ),
)


def link_to(number: int) -> str:
    """Steps count from 1."""
    step = STEPS[number - 1]
    views = step.views | {"present": "1", "step": str(number)}
    return state.link(step.page, to_query(vars(step.scenario)) | views)


def offer() -> None:
    """The demonstration on Teach."""
    widgets.answer("**Twenty minutes, on four screens.** Ask the question, then open its link.")
    for number, column in enumerate(st.columns(len(STEPS), border=True), start=1):
        step = STEPS[number - 1]
        with column:
            st.link_button(
                f"{number}. {step.title}", link_to(number), type="primary", width="stretch"
            )
            st.container(key=f"ask_{number}").markdown(step.ask)
            st.caption(step.do)
            if (answer := st.expander("The answer", key=f"found_{number}", on_change="rerun")).open:
                answer.markdown(step.finding())
    st.caption(
        "Each screen keeps its question and these links in sight. The businesses are made up."
    )


def query_of_market(scenario: Scenario, noisy: bool) -> dict[str, str]:
    """For a link to the market of a game."""
    uncertain = {"uncertain": fingerprint(scenario)} if noisy else {}
    return to_query(vars(scenario)) | {"present": "1"} | uncertain


def draw() -> None:
    if present.is_on() and state.extra("step") in map(str, range(1, len(STEPS) + 1)):
        _row_of_steps(int(state.extra("step")))
    if state.extra("uncertain"):
        _both_figures(state.scenario())


def _show(html: str) -> None:
    st.html(_STYLE + (_NO_TITLE if present.is_on() else ""))
    st.html(f'<div class="wom-guide">{html}</div>')


def _row_of_steps(current: int) -> None:
    links = "".join(
        f"<b>{number}. {step.title}</b>"
        if number == current
        else f'<a href="{escape(link_to(number))}">{number}. {step.title}</a>'
        for number, step in enumerate(STEPS, start=1)
    )
    _show(f"{links}<p>{STEPS[current - 1].ask}</p>")


def _both_figures(scenario: Scenario) -> None:
    """Only until an input is changed, as it is then no longer the class's market."""
    is_playable = scenario.capacity is None and scenario.periods <= limits.MAX_GAME_PERIODS
    if is_playable and fingerprint(scenario) == state.extra("uncertain"):
        played, shown = yardstick(scenario, True), jobs.solved(scenario)
        _show(
            "<p><b>This page cannot show the game’s uncertain demand.</b> With it, the best plan "
            f"could expect {amount(played.best)} and the naive "
            f"player {amount(played.naive)}. Here demand is known, and they earn "
            f"{amount(shown.aware.profit)} and {amount(shown.naive.profit)}.</p>"
        )
