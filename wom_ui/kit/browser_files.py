"""The scripts and styles in wom_ui/browser/, at an address that changes whenever they do.

A component's own script travels again with every rerun. These are fetched once, and kept.
"""

import hashlib
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

FOLDER = Path(str(files("wom_ui") / "browser"))
FILES = sorted(path for path in FOLDER.iterdir() if path.suffix in (".js", ".css"))
_EDITION = hashlib.sha256(b"".join(path.read_bytes() for path in FILES)).hexdigest()[:10]
ADDRESS = f"component/{__name__}.{_EDITION}"

# Once loaded, a script is called at once: importing it again would wait for the page to be drawn.
# Streamlit's own script is in static/js/, under whatever path the app is served from.
_LOADER = f"""export default function (component) {{
  const {{ data, parentElement: parent }} = component;
  if (parent.script) return void parent.script.default(component);
  const own = document.querySelector('script[src*="static/js/"]').src;
  import(new URL(`../../{ADDRESS}/${{data.script}}.js`, own)).then(
    (script) => (parent.script = script).default(component),
    () => (parent.textContent = "The charts could not load. Reload the page."),
  );
}}"""


@cache
def _offer() -> None:
    """Streamlit then serves them at `ADDRESS`, wherever `shell.assets` does not."""
    declare_component(_EDITION, path=str(FOLDER))


def mount(script: str, data: dict[str, Any], **callbacks: Callable[[], None]) -> None:
    """Run a script of the folder as a component, whose key is the script's name."""
    _offer()
    component: Any = st.components.v2.component("wom_script", js=_LOADER, isolate_styles=False)
    component(key=script, data=data | {"script": script}, **callbacks)
