"""Serve our scripts, plotly.js and Streamlit's from memory, compressed once and cached for good.

Streamlit would compress plotly.js again for each visit, give a browser no way to keep it, and send
its own scripts uncompressed.
"""

import gzip
from functools import cache
from importlib.resources import files
from pathlib import Path

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from wom_ui.kit import browser_files, plot
from wom_ui.shell.plotly_bundle import trimmed

_TYPES = {".js": "text/javascript", ".css": "text/css"}
# Each address has a hash or a version in it, so what it holds never changes.
_HEADERS = {
    "Cache-Control": "public, immutable, max-age=31536000",
    "Content-Encoding": "gzip",
    "Vary": "Accept-Encoding",
    "X-Content-Type-Options": "nosniff",
}
_packed: dict[Path, bytes] = {}


def base_path() -> str:
    """As in /case-study; "" if there is none."""
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


@cache
def _known() -> dict[str, Path]:
    """By address. Nothing else is ever served from here."""
    root = Path(str(files("streamlit") / "static"))
    own = (path for path in (root / "static").rglob("*") if path.suffix in _TYPES)
    by_address = {path.relative_to(root).as_posix(): path for path in own}
    by_address[plot.LIBRARY_ADDRESS.partition("?")[0]] = plot.LIBRARY
    by_address |= {f"{browser_files.ADDRESS}/{path.name}": path for path in browser_files.FILES}
    return {f"{base_path()}/{address}": path for address, path in by_address.items()}


@cache
def _chart_hosts() -> list[str]:
    """Streamlit's script for components such as our chart, which it would fetch late."""
    return [at.removeprefix(f"{base_path()}/") for at in _known() if "/BidiComponent." in at]


def _pack(path: Path) -> bytes:
    if path not in _packed:
        data = path.read_bytes()
        if path == plot.LIBRARY:
            data = trimmed(data.decode()).encode()
        _packed[path] = gzip.compress(data, 6)
    return _packed[path]


def prepare() -> None:
    """Compress what every visit needs, before the first one."""
    index = (files("streamlit") / "static" / "index.html").read_text(encoding="utf-8")
    for path in _known().values():
        if path == plot.LIBRARY or path.name in index:
            _pack(path)


class Assets:
    def __init__(self, app: ASGIApp, with_plotly: bool) -> None:
        self._app, self._with_plotly = app, with_plotly

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] != "GET":
            return await self._app(scope, receive, send)
        path = _known().get(scope["path"])
        if path and "gzip" in Headers(scope=scope).get("accept-encoding", ""):
            body = _packed.get(path) or await run_in_threadpool(_pack, path)
            return await Response(body, 200, _HEADERS, _TYPES[path.suffix])(scope, receive, send)
        page = scope["path"].removeprefix(base_path())[1:]
        is_page = "/" not in page and page != "join"  # a class's phones need no chart for a while
        tags = _tags(self._with_plotly)
        await self._app(scope, receive, _with_scripts(send, tags) if is_page else send)


@cache
def _tags(with_plotly: bool) -> str:
    own = [f"./{browser_files.ADDRESS}/{path.name}" for path in browser_files.FILES]
    modules = [*_chart_hosts(), *(at for at in own if at.endswith(".js"))]
    tags = [f'<link rel="preload" as="style" href="{at}">' for at in own if at.endswith(".css")]
    tags += [f'<link rel="modulepreload" crossorigin href="{at}">' for at in modules]
    if with_plotly:
        attributes = 'async fetchpriority="low" id="wom-plotly" onerror="this.remove()"'
        tags.append(f'<script {attributes} src="{plot.LIBRARY_ADDRESS}"></script>')
    return "".join(tags)


def _with_scripts(send: Send, tag: str) -> Send:
    """Have Streamlit's index.html start on a page's scripts at once, and not when a chart asks."""
    is_index = False

    async def changed(message: Message) -> None:
        nonlocal is_index
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            is_html = headers.get("content-type", "").startswith("text/html")
            if is_index := is_html and "content-encoding" not in headers:
                for name in ("content-length", "etag", "last-modified"):
                    del headers[name]
        elif is_index and "body" in message:
            message["body"] = message["body"].replace(b"</head>", f"{tag}</head>".encode(), 1)
        await send(message)

    return changed
