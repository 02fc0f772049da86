"""The installed plotly.js, told to start only the kinds of chart that we draw.

Its bundle runs a module when that is first asked for, and ends by asking for some fifty kinds of
chart, maps and WebGL among them. That is most of the time that a first chart takes.
"""

import re

from wom_ui.kit.plot import EXTRA_TRACES

_REGISTER = re.compile(r"\.register\(\[((?:[\w$]+\(\),){20,}[\w$]+\(\))\]\)")


def trimmed(source: str) -> str:
    """`source` as it is, if its layout is not the one that we know."""
    listed = _REGISTER.search(source, max(source.rfind(".register(["), 0))
    if not listed:
        return source
    calls = {_trace_of(source, call.removesuffix("()")): call for call in listed[1].split(",")[:8]}
    if not set(EXTRA_TRACES) <= set(calls):
        return source
    kept = ",".join(calls[name] for name in EXTRA_TRACES)
    return _eager(source[: listed.start(1)] + kept + source[listed.end(1) :])


def _eager(source: str) -> str:
    """A browser compiles a function in brackets while the file arrives, off the page's thread.

    The two that wrap the whole bundle are arrows, which it would compile again when they run.
    """
    before, wrappers, after = source.partition(': this, () => {\n"use strict";var Plotly=(()=>{')
    body, end, rest = after.rpartition("}));")
    if not (wrappers and end) or rest.strip():
        return source
    return f'{before}: this, (function () {{\n"use strict";var Plotly=(function(){{{body}}})));'


def _trace_of(source: str, module: str) -> str | None:
    """The kind of chart that a module stands for. It passes on another, which names it."""
    inner = re.search(r"\.exports=([\w$]+)\(\)", _body(source, module))
    named = inner and re.search(r'moduleType:"trace",name:"(\w+)"', _body(source, inner[1]))
    return named[1] if named else None


def _body(source: str, module: str) -> str:
    start = source.find(f"}});var {module}=")
    return source[start : source.find("});var ", start + 1)] if start >= 0 else ""
