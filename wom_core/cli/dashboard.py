"""`wom` with no command: hand over to Streamlit."""

import os
import runpy
import sys

from wom_core.app_folder import app_folder


def launch(flags: list[str]) -> None:
    # Streamlit would listen on every interface. A flag takes precedence over this.
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    sys.argv = ["streamlit", "run", str(app_folder() / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")
