"""The dashboard's entry point: `streamlit run app.py`."""

from wom_ui.shell import frame

frame.run()
