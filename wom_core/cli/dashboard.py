"""`wom` with no command: hand over to Streamlit."""

import os
import runpy
import sys
from pathlib import Path


def app_folder() -> Path:
    """Where app.py, pages/ and .streamlit/ are: in a wheel, in wom_app; else in the checkout."""
    root = Path(__file__).resolve().parents[2]
    return root / "wom_app" if (root / "wom_app" / "app.py").exists() else root


def launch(flags: list[str]) -> None:
    # Streamlit would listen on every interface. A flag takes precedence over this.
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    sys.argv = ["streamlit", "run", str(app_folder() / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")
