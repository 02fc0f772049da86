"""Where the dashboard's own files are."""

from functools import cache
from pathlib import Path


@cache
def app_folder() -> Path:
    """Where app.py, pages/ and .streamlit/ are: in a wheel, in wom_app; else in the checkout."""
    root = Path(__file__).resolve().parents[1]
    return root / "wom_app" if (root / "wom_app" / "app.py").exists() else root
