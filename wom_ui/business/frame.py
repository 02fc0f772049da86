"""What the three steps share: the business, its one plan, and what is offered without one."""

from dataclasses import replace
from datetime import date, timedelta

import streamlit as st

from wom_core.business.beliefs.from_answers import answers_of, describe_business
from wom_core.business.levers import Brief
from wom_core.business.planner.advise import advice_for
from wom_core.business.record import Actual, Business
from wom_core.model.scenario import nobody_buys
from wom_ui.business import device, questions
from wom_ui.business.device import EXAMPLE
from wom_ui.business.plans import advice as advice
from wom_ui.business.plans import following as following
from wom_ui.business.plans import tracking as tracking
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import frame, my_business, navigation, saving, state

_EXAMPLE_WEEKS = (
    Actual(868, 821, 250, 25.6, 1150),
    Actual(1071, 935, 250, 22.4, 1150),
    Actual(880, 824, 250, 25.6, 1150),
    Actual(1034, 917, 250, 22.4, 1150),
    Actual(status="closed"),
    Actual(842, 797, 250, 26, 1100),
)
_PLAIN = (
    "This is a scenario of the paper's model, whose equations are taken to be true. A business's "
    "plan allows for other markets, and learns. **Set up your business**"
)


def begin(question: str) -> Business | None:
    """Start one of the three pages."""

    def title() -> str:
        device.receive()  # which may bring the business, and so its name
        return question + _named()

    frame.begin(title)
    business, mine = my_business.current(), my_business.held()
    device.draw()
    with st.container(key="records"):
        if mine.wanted:
            st.caption("Opening your business…")
            st.stop()
        if mine.news:
            st.info(explained(mine.news), icon=":material/info:")
        if business and business.name == EXAMPLE:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption("This business and its figures are made up.", width="content")
                st.button("Set up my own", on_click=start_another, type="tertiary")
        if business:
            questions.draw(business)
            if st.session_state["page"] == "data" and not state.extra("upload"):
                questions.start_date(business)
    return business


def _named() -> str:
    business = my_business.current()
    return f" · {escaped(business.name)}" if business and business.name else ""


def needed(question: str, invitation: str) -> Business:
    """Start Plan or Track. Without a business, the page ends with the ways to get one."""
    if business := begin(question):
        if answers_of(business) is None:
            navigation.notice("data", f"{nobody_buys(business.scenario)} {_PLAIN}", "info")
        return business
    widgets.answer(invitation)
    with st.container(horizontal=True):
        st.button("Set up my business", on_click=start_another, type="primary")
        example_button()
    saving.loader("Or open a business that you saved")
    st.stop()


def answer(business: Business, markdown: str) -> None:
    widgets.answer(markdown)
    if business.cautions:
        show = st.warning if "unchecked" in business.caveats else st.info
        show(" ".join(business.cautions), icon=":material/info:")


def start_another() -> None:
    my_business.switch_to(None)
    state.set_extra("answers", "")
    widgets.forget_refused()
    st.session_state["next_page"] = "data"


def example_button() -> None:
    st.button("See a worked example", on_click=_open_example)


def _open_example() -> None:
    """On Track, it has some weeks behind it."""
    weeks = _EXAMPLE_WEEKS if st.session_state["page"] == "track" else ()
    example = describe_business(
        requests=960,
        capacity=1400,
        turned_away=40,
        price=24,
        serving_cost=9.5,
        capacity_cost=5,
        ad_spend=150,
        campaign_spend=500,
        name=EXAMPLE,
        currency="EUR",
        period="week",
        start=date.today() + timedelta(7 * (-len(weeks) or 1) - date.today().weekday()),
    )
    example = replace(example, brief=Brief(trials=bool(weeks)))  # those weeks follow a trial
    my_business.switch_to(replace(advice_for(example).business, actuals=weeks))
    state.set_extra("answers", "")
    st.session_state["next_page"] = "track" if weeks else "decide"
