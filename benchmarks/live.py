"""A real server and a real browser, on loopback only. The browser tests use these too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

ROOT = Path(__file__).parents[1]
TEXT_PAGE = [sys.executable, "-m", "streamlit", "run", "benchmarks/text_page.py"]  # the yardstick
WINDOW: ViewportSize = {"width": 1366, "height": 768}
_QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


class Server(NamedTuple):
    url: str
    pid: int


class NoBrowserError(Exception):
    pass


@contextmanager
def server(
    command: Sequence[str] = (), folder: Path = ROOT, database: str = "", port: int = 0
) -> Iterator[Server]:
    """Serve app.py, or whatever `command` starts. Without a `database`, rooms are not kept."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        probe.bind(("127.0.0.1", port))
        port = probe.getsockname()[1]
    flags = ["--server.address=127.0.0.1", f"--server.port={port}", "--server.headless=true"]
    start = list(command) or [sys.executable, "-m", "streamlit", "run", "app.py"]
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        subprocess.Popen(
            [*start, *flags],
            cwd=folder,
            env=os.environ | {"WOM_DATABASE_URL": database or f"sqlite:///{scratch}/rooms.db"},
            stdout=subprocess.DEVNULL,
        ) as process,
    ):
        try:
            for _ in range(600):
                with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
                    break
                if process.poll() is not None:
                    raise RuntimeError("The server did not start.")
                time.sleep(0.1)
            yield Server(f"http://127.0.0.1:{port}", process.pid)
        finally:
            process.kill()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        names = (
            os.environ.get("WOM_CHROMIUM", ""),
            "chromium",
            "chromium-browser",
            "google-chrome",
        )
        paths = [shutil.which(name) for name in (*names, playwright.chromium.executable_path)]
        if not any(paths):
            raise NoBrowserError("No Chromium found: install it, or set WOM_CHROMIUM to its path.")
        browser = playwright.chromium.launch(executable_path=next(filter(None, paths)), args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


def settle(page: Page) -> None:
    """Wait until the script has run and its charts are drawn."""
    page.wait_for_selector("h1")
    for _ in range(2):
        page.wait_for_timeout(200)
        page.wait_for_selector('[data-test-script-state="notRunning"]', timeout=120_000)
    page.wait_for_function("!document.querySelector('[data-testid=stSkeleton]')")
    if page.locator(".st-key-screen").count():
        page.wait_for_selector('.wom-screen[aria-busy="false"]', timeout=120_000)
