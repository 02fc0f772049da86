"""Set up: from a few figures, or a firm's own history, to a business."""

import streamlit as st

from wom_ui.business import device, frame
from wom_ui.business.exports import downloads
from wom_ui.business.history import source
from wom_ui.business.history import words as of_a_history
from wom_ui.business.history.preview import confirmed_history
from wom_ui.business.setup import from_history, words
from wom_ui.business.setup.form import Form
from wom_ui.kit import widgets
from wom_ui.shell import state

business = frame.begin("Set up")
top = st.container()
if chosen := source.in_hand():
    source.uploader()
    if history := confirmed_history(chosen, top):
        from_history.draw(chosen, history)
    st.button("Type my figures instead", on_click=from_history.put_away, type="tertiary")
    st.stop()

with top:
    if state.extra("upload") and "source" not in st.session_state:  # a phone shows files last
        st.info(words.UPLOAD_AGAIN, icon=":material/upload:")
    if business and business.today:
        widgets.answer(words.CHANGE + (words.TRACKED if business.actuals else ""))
    else:
        widgets.answer(words.INVITATION)
figures, files = st.columns([3, 2], gap="large")
with figures:
    Form(business).draw()
with files, st.container(border=True):
    st.header("Or start from a file", anchor=False)
    source.uploader()
    st.caption(f"{of_a_history.WHAT_HELPS} {of_a_history.PRIVACY}")
with files:
    if business is None:
        frame.example_button()
    else:
        st.caption(words.ON_THE_DEVICE)
        with st.container(horizontal=True):
            downloads.save_button(business)
            st.button("Set up another", on_click=frame.start_another)
            with st.popover("Forget it"):
                st.write("This removes it from this device. A link or a saved file still opens it.")
                st.button("Forget this business", on_click=device.forget)
