import json
import os
import uuid

import plotly.graph_objects as go
import psycopg
import pytest
from sqlalchemy import make_url
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from benchmarks import live
from wom_core.formats.links import to_query
from wom_ui.explore.what_if import map_tab
from wom_ui.kit import plot
from wom_ui.shell import faults


@pytest.fixture
def charts(monkeypatch):
    """The charts that pages show, by key."""
    shown, show = {}, plot.show

    def record(chart, key, **more):
        shown[key] = chart
        return show(chart, key, **more)

    monkeypatch.setattr(plot, "show", record)
    return shown


@pytest.fixture
def visit(monkeypatch):
    """Open a page under AppTest, as a cold link would."""
    # Each AppTest would search all installed packages for components, which takes longer than most
    # pages do. We use none.
    monkeypatch.setattr(
        BidiComponentManager, "discover_and_register_components", lambda *_, **__: None
    )

    monkeypatch.setattr(map_tab, "SIDE", 15)  # the browser's tests see the fine map

    def open_page(page="overview", scenario=None, state=None, **query):
        app = AppTest.from_file(live.ROOT / "app.py", default_timeout=120)
        app.query_params.update((to_query(vars(scenario)) if scenario else {}) | query)
        for key, value in (state or {}).items():
            app.session_state[key] = value
        if page != "overview":
            app._page_hash = calc_hash(page)  # `switch_page` takes a file, and not a route
        assert not app.run().exception
        return app

    return open_page


@pytest.fixture
def valid_figure():
    """Put a chart through the validation that the app skips."""

    def check(chart):
        figure = json.loads(chart.as_json())
        assert go.Figure(figure["data"], figure["layout"]).data and len(chart.description) > 20
        assert {trace["type"] for trace in figure["data"]} <= {"scatter", *plot.EXTRA_TRACES}

    return check


@pytest.fixture(scope="module")
def browser():
    try:
        with live.chromium() as chromium:
            yield chromium
    except live.NoBrowserError as error:
        (pytest.fail if os.environ.get("WOM_REQUIRE_BROWSER") else pytest.skip)(str(error))


@pytest.fixture(scope="session")
def site():
    with live.server() as server:
        yield server


@pytest.fixture(autouse=True)
def no_hidden_faults(monkeypatch):
    """The shell turns an unexpected error into a plain message. In a test it must still fail."""
    raised = []
    monkeypatch.setattr(faults._LOG, "error", lambda _, exc_info: raised.append(exc_info))
    yield raised
    if raised:
        raise raised[0]


@pytest.fixture(autouse=True)
def rooms_of_its_own(monkeypatch, tmp_path):
    monkeypatch.setenv("WOM_DATABASE_URL", f"sqlite:///{tmp_path}/rooms.db")


@pytest.fixture(params=["sqlite", "postgres", "pgbouncer"])
def database_url(request, tmp_path):
    """Of an empty database of each kind. PgBouncer pools by transaction."""
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path}/rooms.db"
        return
    if not (given := os.environ.get(f"WOM_TEST_{request.param.upper()}")):
        pytest.skip("Run the tests under `python -m benchmarks.postgres`, as .ci/run does.")
    name = f"wom_{uuid.uuid4().hex}"
    with psycopg.connect(os.environ["WOM_TEST_POSTGRES"], autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield make_url(given).set(database=name).render_as_string(hide_password=False)
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
