"""The dashboard's entry point: `streamlit run app.py`."""

from wom_ui import shell

shell.run()
