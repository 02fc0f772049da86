"""Reports: HTML files that need no network, from templates that extend document.html."""

import re

from jinja2 import Environment, PackageLoader
from markupsafe import Markup, escape

from wom_core import __version__
from wom_ui.kit.text import CREDIT, unbroken


def rendered(template: str, **values: object) -> str:
    """`template` is a path within wom_ui. It needs a `title` and a `link`."""
    environment = Environment(loader=PackageLoader("wom_ui", "."), autoescape=True)
    environment.filters["emphasis"] = _emphasis
    return environment.get_template(template).render(version=__version__, credit=CREDIT, **values)


def _emphasis(markdown: str) -> Markup:
    """Our own sentences use only **bold** and *italics*."""
    bold = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", str(escape(unbroken(markdown))))
    return Markup(re.sub(r"\*(.+?)\*", r"<i>\1</i>", bold))
