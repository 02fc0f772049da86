"""What the manager must settle or know about their records, on whichever page they are."""

from datetime import date

import streamlit as st

from wom_core.business.beliefs import bridge
from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.beliefs.today import weeks_in_a_period
from wom_core.business.planner import copies, ledger
from wom_core.business.record import Business
from wom_core.business.wording.track_words import COLUMNS, figure
from wom_core.errors import InputError
from wom_core.wording import listed
from wom_ui.business import device, differences
from wom_ui.business.exports.saved_file import save_button
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped, explained
from wom_ui.shell import my_business

_UNFILED_WEEKS = 3  # of figures, from which a file is asked for
_FAULTS = {
    "full": "This browser's storage is full, so your latest changes are not kept.",
    "refused": "This browser keeps nothing, so your figures go when this page closes or reloads.",
}


def draw(business: Business) -> None:
    if fault := _FAULTS.get(device.link().fault):
        st.warning(f"{fault} Save a file after each change, and open it next time.")
        save_button(business, "Save a file now")
    if business.disputes:
        _disputes(business)
    if other := my_business.held().passed_over:
        _other_set_up(business, other)
    _changed_costs(business)


def reminder(business: Business) -> None:
    unfiled = len(business.actuals) - my_business.held().filed
    if unfiled * weeks_in_a_period(business.terms) >= _UNFILED_WEEKS - 1e-9:
        with st.container(horizontal=True, vertical_alignment="center"):
            save_button(business, "Save a file")
            st.caption(
                f"No saved file has your last {business.terms.span(unfiled)}, and a browser may "
                "clear what it keeps."
            )


def _disputes(business: Business) -> None:
    dispute, count = business.disputes[0], len(business.disputes)

    def choose(take_it: bool, how_many: int) -> None:
        if chosen := my_business.current():
            for each in business.disputes[:how_many]:
                chosen = copies.decided(chosen, each, take_it)
            my_business.update(chosen, "Chose between two copies.")

    with st.container(border=True):
        when = business.terms.when(dispute.period)
        widgets.say(f"**Two copies of this business differ on {when}.** Which is right?")
        widgets.text_table(differences.of_a_period(business, dispute))
        with st.container(horizontal=True):
            for how_many in sorted({1, count}):
                for_all = f" for all {count}" if how_many > 1 else ""
                for label, take_it in (("Keep this one", False), ("Take the other", True)):
                    key = f"dispute_{hash(dispute)}_{label}{for_all}"
                    st.button(label + for_all, key=key, on_click=choose, args=(take_it, how_many))


def _other_set_up(business: Business, other: Business) -> None:
    def choose(take_it: bool) -> None:
        my_business.held().passed_over = None
        if take_it and (current := my_business.current()):
            my_business.update(copies.with_set_up_of(current, other))
            my_business.held().earlier_costs = {}

    if (table := differences.of_the_set_up(business, other)).empty:
        return
    with st.container(border=True):
        widgets.say("**Two copies of this business are set up differently.** Which is right?")
        widgets.text_table(table)
        with st.container(horizontal=True):
            st.button("Keep this set-up", on_click=choose, args=(False,))
            st.button("Take the other set-up", on_click=choose, args=(True,))


def _changed_costs(business: Business) -> None:
    """Until it is answered, the past stays as it is."""
    mine, now, terms = my_business.held(), ledger.costs_of(business), business.terms
    earlier = mine.earlier_costs
    changes = [
        f"{COLUMNS[name]} has gone from {figure(name, cost, terms)} "
        f"to {figure(name, now[name], terms)}"
        for name, cost in earlier.items()
        if now.get(name, cost) != cost
    ]

    def answer(was_a_mistake: bool) -> None:
        mine.earlier_costs = {}
        if was_a_mistake and (current := my_business.current()):
            corrected = ledger.with_costs_corrected(current, earlier)
            my_business.update(corrected, "Corrected the costs of the past.")

    if changes and (done := len(business.actuals)):
        with st.container(border=True, key="costs_question"):
            widgets.say(f"**{listed(changes)}.** Does that change what you have earned so far?")
            with st.container(horizontal=True):
                label = f"No, it counts from {terms.when(done + 1)}"
                st.button(label, on_click=answer, args=(False,), type="primary")
                st.button("Yes, it corrects a mistake", on_click=answer, args=(True,))


def start_date(business: Business) -> None:
    """Of a plan from a history, until figures are tied to it."""
    answers = answers_of(business)
    if not (answers and answers.measured and business.start) or business.actuals:
        return

    def move(day: date | None) -> None:
        try:
            if day and (current := my_business.current()):
                my_business.update(bridge.starting_on(current, day))
        except InputError as error:
            st.session_state["start_error"] = str(error)

    day = business.start.date()
    st.date_input(
        "The plan starts on",
        day,
        date(1900, 1, 1),
        date(2200, 12, 31),
        format="YYYY-MM-DD",
        width=200,
        help=escaped(f"Your history's forecast is moved along to that {business.terms.noun}."),
        **widgets.controlled("plan_start", day, move),
    )
    if error := st.session_state.pop("start_error", ""):
        st.error(explained(error))
