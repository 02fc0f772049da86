"""What we add to Streamlit's web server."""

import asyncio
import gc
import socket
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit.runtime.pages_manager import PagesManager

from wom_ui.shell import assets, faults

_HEALTH = "/_stcore/health"


def options(with_plotly: bool = True) -> dict[str, Any]:
    """Arguments for `st.App`. With `with_plotly`, a browser starts to load plotly.js at once."""
    # Or the first visit after a start would take its page from the names of the files in pages/.
    PagesManager.uses_pages_directory = False
    files = Middleware(assets.Assets, with_plotly)
    layers = [Middleware(_NoDelay), Middleware(_HealthAtTheRoot), files]
    return {"middleware": layers, "lifespan": _lifespan, "on_script_error": faults.show}


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    gc.freeze()  # or a full collection walks all the libraries, and stalls a class for 0.1 s
    loop = asyncio.get_running_loop()
    loop.run_in_executor(None, assets.prepare)
    if not st.get_option("server.headless"):  # as Streamlit does for an app without `st.App`
        loop.run_in_executor(None, webbrowser.open, _own_address())
    yield


def _own_address() -> str:
    host = st.get_option("server.address") or "localhost"
    host = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    return f"{scheme}://{host}:{st.get_option('server.port')}{assets.base_path()}/"


class _NoDelay:
    """Turn off Nagle's algorithm, which Streamlit leaves on.

    It holds the second of two small writes back for 40 ms: in every response, and in every rerun.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with suppress(AttributeError, OSError):  # ASGI has no way to the socket; uvicorn has this
            connection = receive.__self__.transport.get_extra_info("socket")  # type: ignore[attr-defined]
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        await self._app(scope, receive, send)


class _HealthAtTheRoot:
    """A container's health check does not know the base path that its command line was given."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("path") == _HEALTH:
            scope = {**scope, "path": assets.base_path() + _HEALTH}
        await self._app(scope, receive, send)
