"""Reports: HTML files that need no network, from templates that extend document.html."""

import re
from base64 import b64encode
from importlib.resources import files

from jinja2 import Environment, PackageLoader
from markupsafe import Markup, escape
from plotly.offline import get_plotlyjs

from wom_core import __version__
from wom_ui.kit.text import CREDIT, unbroken


def rendered(template: str, **values: object) -> str:
    """`template` is a path within wom_ui. It needs a `title` and a `link`."""
    environment = Environment(loader=PackageLoader("wom_ui", "."), autoescape=True)
    environment.filters["emphasis"] = _emphasis
    environment.policies["json.dumps_kwargs"] = {}  # keys keep their order
    return environment.get_template(template).render(version=__version__, credit=CREDIT, **values)


def scripts() -> dict[str, object]:
    """For a template that draws as the app does: `plotly`, `styles`, and `modules` to import."""
    texts = {
        path.name: path.read_text(encoding="utf-8")
        for path in sorted((files("wom_ui") / "browser").iterdir(), key=str)
        if path.is_file()
    }
    modules = {
        name: "data:text/javascript;base64," + b64encode(text.replace('"./', '"').encode()).decode()
        for name, text in texts.items()
        if name.endswith(".js")
    }
    styles = "".join(text for name, text in texts.items() if name.endswith(".css"))
    return {"plotly": get_plotlyjs(), "styles": styles, "modules": modules}


def _emphasis(markdown: str) -> Markup:
    """Our own sentences use only **bold** and *italics*."""
    bold = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", str(escape(unbroken(markdown))))
    return Markup(re.sub(r"\*(.+?)\*", r"<i>\1</i>", bold))
