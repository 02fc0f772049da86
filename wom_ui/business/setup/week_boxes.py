"""The seven columns."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from wom_core.business.answers import DAYS
from wom_ui.business.setup import seven_days
from wom_ui.business.setup.draft import Draft
from wom_ui.kit import widgets

# Seven boxes stay side by side on a phone, where Streamlit would stack them or scroll.
_STYLE = """<style>
.st-key-week [data-testid="stHorizontalBlock"] { flex-wrap: nowrap; }
.st-key-week [data-testid="stColumn"] { min-width: 0 !important; flex: 1 1 0 !important; }
.st-key-week input { padding-inline: 0.1rem; text-align: center; }
.st-key-week [data-testid="InputInstructions"] { display: none; }
.st-key-week [data-testid="stMarkdownContainer"] { margin-bottom: 0; }
.st-key-week p { margin-bottom: 0; font-size: 0.875rem; }
</style>"""


def draw(draft: Draft, keep: Callable[..., None]) -> None:
    def typed(name: str, day: int, text: str) -> None:
        row = [*draft.days.get(name, seven_days.EMPTY)]
        row[day] = text[:40]
        keep(days=draft.days | {name: row})

    st.html(_STYLE)
    st.pills(
        "Closed on",
        range(7),
        default=draft.closed_days,
        selection_mode="multi",
        format_func=lambda day: DAYS[day][:3],
        **widgets.controlled("closed_days", draft.closed_days, lambda on: keep(closed_days=on)),
    )
    rooms = seven_days.with_rooms_repeated(draft.days, draft.closed_days)
    hints = {"capacity": rooms, "turned_away": ["?" if "requests" in draft.days else "0"] * 7}
    with st.container(key="week", gap="xxsmall"):
        for column, day_name in zip(st.columns(7, gap="xxsmall"), DAYS, strict=True):
            column.markdown(f"**{day_name[:3]}**", text_alignment="center")
        for name in seven_days.rows_in(draft.days):
            st.markdown(seven_days.ROWS[name])
            for day, column in enumerate(st.columns(7, gap="xxsmall")):
                is_closed = day in draft.closed_days
                text = "" if is_closed else draft.days.get(name, seven_days.EMPTY)[day]
                column.text_input(
                    f"{seven_days.ROWS[name]} on {DAYS[day]}",
                    text,
                    placeholder="–" if is_closed else hints.get(name, seven_days.EMPTY)[day],
                    disabled=is_closed,
                    label_visibility="collapsed",
                    **widgets.controlled(f"day_{name}_{day}", text, partial(typed, name, day)),
                )
