"""The dashboard's entry point: `streamlit run app.py`.

Streamlit imports this file once for its web server, and then runs it as the script of each visit.
"""

import streamlit as st

try:
    from wom_ui.shell import frame, server
except ImportError:
    if __name__ != "__main__":
        raise
    # New files, pulled under a server that still holds the old ones.
    st.error("This app was updated while it was running. Its owner needs to reboot it.")
    st.stop()

if __name__ == "__main__":
    frame.run()
else:
    app = st.App(__file__, **server.options())
