"""The scripts and styles in wom_ui/browser/, at an address that changes whenever they do.

A component's own script travels again with every rerun. These are fetched once, and kept.
"""

import hashlib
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
_STYLES = [path.name for path in FILES if path.suffix == ".css"]

# Once loaded, a script is called at once: importing it again would wait for the page to be drawn.
# Streamlit's own script is in static/js/, under whatever path the app is served from.
_LOADER = f"""export default function (component) {{
  const {{ data, parentElement: parent }} = component;
  if (parent.script) return void parent.script.default(component);
  const own = document.querySelector('script[src*="static/js/"]').src;
  const at = (name) => new URL(`../../{ADDRESS}/${{name}}`, own);
  const styled = (name) => new Promise((done) => {{
    const link = {{ rel: "stylesheet", href: at(name), onload: done, onerror: done }};
    document.head.append(Object.assign(document.createElement("link"), link));
  }});
  window.womStyles ??= Promise.all({_STYLES}.map(styled));
  parent.latest = component;
  Promise.all([import(at(`${{data.script}}.js`)), womStyles]).then(
    ([script]) => parent.script || (parent.script = script).default(parent.latest),
    () => (parent.textContent = "Part of this page could not load. Reload it."),
  );
}}"""


@cache
def _offer() -> None:
    """Streamlit then serves them at `ADDRESS`, wherever `shell.assets` does not."""
    declare_component(_EDITION, path=str(FOLDER))


def mount(script: str, data: dict[str, Any], key: str = "", **options: Any) -> Any:
    """Run a script of the folder as a component, whose key is by default the script's name."""
    _offer()
    component: Any = st.components.v2.component("wom_script", js=_LOADER, isolate_styles=False)
    return component(key=key or script, data=data | {"script": script}, **options)
