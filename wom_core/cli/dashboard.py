"""`wom` with no command: hand over to Streamlit."""

import os
import runpy
import sys

from wom_core.app_folder import app_folder


def launch(flags: list[str]) -> None:
    # Streamlit would listen on every interface. A flag takes precedence over this.
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    on_socket = any("unix://" in word for word in (*flags, os.environ["STREAMLIT_SERVER_ADDRESS"]))
    script = app_folder() / ("app_on_socket.py" if on_socket else "app.py")
    sys.argv = ["streamlit", "run", str(script), *flags]
    runpy.run_module("streamlit", run_name="__main__")
