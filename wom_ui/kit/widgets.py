"""Small pieces of page that recur."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from wom_core.errors import InputError
from wom_core.formats.csv_export import as_csv, decimals
from wom_ui.kit.tables import for_reading
from wom_ui.kit.text import Number, escaped, explained, unbroken


def controlled(key: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, which is kept elsewhere, and reports changes.

    Give the widget that value as its default too: a browser that misses Streamlit's one message
    with it would show the default, and report that as a change.
    """
    overruled, unsure = (
        st.session_state.setdefault(name, set()) for name in ("overruled_widgets", "unsure_widgets")
    )

    def changed() -> None:
        if key in overruled:  # the report may have crossed our value on its way
            overruled.discard(key)
            unsure.add(key)
        on_change(st.session_state[key])

    if key in st.session_state and st.session_state[key] != value:
        overruled.add(key)
    if key in unsure or key not in st.session_state or st.session_state[key] != value:
        unsure.discard(key)
        st.session_state[key] = value
    return {"key": key, "on_change": changed}


def parsed_box(
    widget: Callable[..., object],
    label: str,
    key: str,
    shown: str,
    keep: Callable[[str], object],
    **options: Any,
) -> None:
    """A text box for a value that is kept elsewhere, and reads there as `shown`.

    If `keep` raises `InputError` the text stays in the box, above the reason. Streamlit's own
    number box is no use for this: it drops a decimal comma without a word.
    """
    refused = st.session_state.setdefault("refused_texts", {})

    def changed(text: str) -> None:
        refused.pop(key, None)
        try:
            keep(text)
        except InputError as error:
            refused[key] = shown, text, str(error)

    if key in refused and refused[key][0] != shown:  # the value was since set in another way
        del refused[key]
    _, text, reason = refused.get(key, (shown, shown, ""))
    widget(label, text, **options, **controlled(key, text, changed))
    if reason:
        st.error(explained(reason), width=options.get("width", "stretch"))


def forget_refused() -> None:
    st.session_state.pop("refused_texts", None)


def answer(markdown: str) -> None:
    with st.container(key="answer"):
        say(markdown)


def say(markdown: str) -> None:
    """Our own sentences. Markdown would take the text between two dollar signs for a formula."""
    st.markdown(re.sub(r"(?<!\\)\$", r"\\$", unbroken(markdown)))


def numbers(*items: Number) -> None:
    """They wrap on a phone."""
    with st.container(horizontal=True, gap="small"):
        for label, value, explanation, change in items:
            st.metric(label, escaped(value), change, "off", help=explanation, width="content")


def table(rows: pd.DataFrame, description: str, columns: Sequence[str] = ()) -> None:
    """A table that scrolls and sorts. Its cells are plain text."""
    shown = for_reading(rows, columns)
    config = {
        name: st.column_config.NumberColumn(format=f"%,.{decimals(shown[name])}f")
        for name in shown.select_dtypes("float")
    }
    st.dataframe(shown, hide_index=True, column_config=config, placeholder="", alt=description)


def text_table(rows: pd.DataFrame, most_rows: int | None = None) -> None:
    """A small table whose cells wrap. Past `most_rows`, it scrolls."""
    cells = rows.map(lambda cell: unbroken(escaped(cell))).rename(columns=escaped)
    is_long = most_rows is not None and len(rows) > most_rows
    st.table(cells, hide_index=True, height=400 if is_long else "content")


def download(label: str, make: Callable[[], str | bytes], file_name: str) -> None:
    """A button that makes its file only when it is pressed."""
    st.download_button(
        label, make, file_name, on_click="ignore", icon=":material/download:", key=file_name
    )


def csv_download(label: str, make: Callable[[], pd.DataFrame], file_name: str) -> None:
    download(label, lambda: as_csv(make()), file_name)
