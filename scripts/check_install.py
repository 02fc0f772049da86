"""Install the project outside the checkout, and check that `wom` solves and serves every page.

`python -m scripts.check_install` installs a freshly built wheel; add `git` to install the last
commit from a local git URL instead.
"""

import json
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from benchmarks.live import ROOT, chromium, server, settle
from wom_ui.shell.routes import HOME, TITLES


def install(folder: Path, from_git: bool) -> Path:
    """Returns the installed `wom` command."""
    source = f"git+{ROOT.as_uri()}"
    if not from_git:
        build = [sys.executable, "-m", "build", "--outdir", str(folder), str(ROOT)]
        subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
        source = str(next(folder.glob("*.whl")))
    venv.create(folder / "venv", with_pip=True)
    programs = folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    subprocess.run([programs / "pip", "install", "--quiet", "--no-compile", source], check=True)
    return programs / "wom"


def check(wom: Path, folder: Path) -> None:
    shutil.copy(ROOT / "examples" / "restaurant.json", folder)
    solved = subprocess.check_output([wom, "solve", "restaurant.json", "--json"], cwd=folder)
    assert json.loads(solved)["proven_optimal"]
    with server([str(wom)], folder) as app, chromium() as browser:
        page = browser.new_page()
        for name, title in TITLES.items():
            page.goto(f"{app.url}/{'' if name == HOME else name}")
            settle(page)
            page.wait_for_selector(".st-key-answer, .wom-answer")
            assert page.title() == title and not page.get_by_test_id("stException").count(), name
        page.goto(f"{app.url}/sensitivity?periods=520&capacity=variable")  # a heavy job
        page.wait_for_selector(".st-key-answer")
        page.goto(f"{app.url}/?tab=profit")
        page.wait_for_selector(".wom-curves .js-line", state="attached")
        page.wait_for_selector(".js-plotly-plot .js-line", state="attached")
        assert page.evaluate("getComputedStyle(document.documentElement).fontSize") == "15px"
        page.get_by_test_id("stPopoverButton").click()
        with page.expect_download() as download:
            page.get_by_role("button", name="This screen").click()
        assert "Stress test" in download.value.path().read_text(encoding="utf-8")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        check(install(Path(name), "git" in sys.argv[1:]), Path(name))
    print("The installed wom solves, and serves every page with its theme.")


if __name__ == "__main__":
    main()
