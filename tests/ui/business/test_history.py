import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest

from tests.core.business.history.test_cases import FOLDER
from tests.core.business.history.test_logs import FOLDER as EXPORTS
from tests.ui.driving import button, inputs, text
from wom_core import Scenario, limits
from wom_core.business.record import Business
from wom_core.formats.business_file import dump_business
from wom_core.model.presets import DEFAULT
from wom_ui.business.history.controls import _SPELLING


def upload(app, data, name="h.csv"):
    data = (FOLDER / f"{data}.csv").read_bytes() if re.fullmatch(r"[\w-]+", data) else data.encode()
    assert not app.file_uploader[0].set_value([(name, data, "text/csv")]).run().exception
    return app


def test_the_example_becomes_a_scenario_with_its_uncertainty(visit, charts, valid_figure):
    app = button(visit("data"), "Try a simulated example").click().run()
    assert "advertising, word of mouth and price move it" in text(app)
    assert "not a real firm" in app.text[0].value
    app.session_state["inputs"].extras["tab"] = "what-moves-demand"
    assert not app.run().exception and set(charts) == {"read", "fit", "parts"}
    for chart in charts.values():
        valid_figure(chart)
    button(app, "See the advice").click().run()
    assert inputs(app)["wom_weight"] == pytest.approx(0.45, abs=0.05)
    assert not app.switch_page("pages/stress.py").run().exception and "move together" in text(app)


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.iterdir()))
def test_every_case_reaches_a_plan_without_a_symbol(name, visit):
    app = upload(visit("data"), name)
    if app.error:
        next(
            b for b in app.button if b.label in ("All were served", "Add the sites up")
        ).click().run()
    if not (price := app.text_input(key="answer_price")).value:
        price.set_value("18,50").run()
    assert not app.exception and not app.error
    assert not re.search("[αΛ]|u \\+ p", text(app) + str([box.label for box in app.text_input]))
    button(app, "See the advice").click().run()
    assert not app.exception and "Assumed, not measured" in app.warning[0].value


def test_column_choices_outlast_a_corrected_upload_but_not_another_file(visit):
    rows = "".join(f"{100 + 7 * n % 11},90\n" for n in range(20))
    app = upload(visit("data"), f"aa,served\n{rows}1,2")
    assert "--" not in app.error[0].value
    app.selectbox(key="data_demand").select("aa").run()
    assert "Row 22" in app.error[0].value
    assert not app.multiselect(key="data_ignore").select("21").run().error
    assert not upload(app, f"aa,served\n{rows}101,2").error and "over 20 periods" in text(app)
    assert not upload(app, "reference").error and "30 weeks" in text(app)


def test_each_control_changes_the_reading(visit):
    app = upload(visit("data"), "two-sites")
    assert "Harbour" in app.error[0].value
    assert not app.selectbox(key="data_site").select("Uptown").run().error
    assert "Not used: “spend”" in text(app.multiselect(key="data_advertising").set_value([]).run())
    assert "20 weeks" in text(app.text_input(key="data_last").set_value("20").run())
    assert "lost from “served”" in text(app.selectbox(key="data_service_kind").select("Lost").run())
    app.selectbox(key="data_service").select("(all were served)").run()
    assert "The share served never varied" in text(app)
    for name, (_, options) in _SPELLING.items():
        for words in (list(options.values())[-1], next(iter(options.values()))):
            assert not app.selectbox(key=f"data_{name}").select(words).run().exception
    assert not app.error


def test_a_poor_history_is_called_poor_wherever_its_plan_goes(visit):
    rows = "".join(f"{100 + 37 * n % 23},{100 + 37 * n % 23}\n" for n in range(20))
    app = upload(visit("data"), f"calls,answered\n{rows}")
    assert "not clearly better than a simple guess" in text(app)
    assert "one served customer pays" in app.info[0].value
    app.text_input(key="answer_price").set_value("5").run()
    assert (
        "must be above the cost"
        in app.text_input(key="answer_serving_cost").set_value("6").run().error[0].value
    )
    app.text_input(key="answer_serving_cost").set_value("1")
    assert (
        "0% to 1000%" in app.text_input(key="answer_ad_lift").set_value("-3").run().error[0].value
    )
    button(
        app.text_input(key="answer_ad_lift").set_value("8").run(), "See the advice"
    ).click().run()
    for page in ("plan", "stress", "decide", "sensitivity"):
        warning = app.switch_page(f"pages/{page}.py").run().warning[0].value
        assert "failed its forecast" in warning and "what turning customers away costs" in warning
        assert "what advertising brings" not in warning
    assert (
        "turning customers"
        not in app.slider(key="wom_weight").set_value(0.5).run().warning[0].value
    )
    assert not button(app, "Reset").click().run().warning


def test_a_fitted_year_fits_in_a_link_and_keeps_its_warnings_in_a_file(visit):
    app = button(upload(visit("data"), "restaurant-two-years"), "See the advice").click().run()
    button(app.switch_page("pages/plan.py").run(), "Pin as baseline").click().run()
    assert len(inputs(app)["market_index"]) == 52
    assert len(urlencode(app.query_params, doseq=True)) < 1500
    about = replace(app.session_state["inputs"].about, scenario=Scenario(**inputs(app)))
    saved = ("s.json", dump_business(about).encode(), "application/json")
    loaded = visit().file_uploader(key="scenario_file").set_value(saved).run()
    assert (
        loaded.warning[0].value == app.warning[0].value and loaded.query_params == app.query_params
    )


def test_a_large_file_is_read_and_fitted_as_heavy_jobs(visit, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LIGHT_FILE_MB", 0)
    monkeypatch.setattr(limits, "MAX_LIGHT_PERIODS", 0)
    app = upload(visit("data"), "two-sites")
    assert "Harbour" in app.error[0].value
    assert "word of mouth move it" in text(button(app, "Add the sites up").click().run())


def test_a_heavy_job_has_a_memory_cap(visit, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LIGHT_FILE_MB", 0)
    monkeypatch.setattr(limits, "MAX_JOB_MB", 20)
    assert "over 20 MB of memory" in upload(visit("data"), "reference").error[0].value


def test_two_files_are_joined_and_their_reading_comes_first(visit):
    paths = [EXPORTS / f"two-files-{name}.csv" for name in ("orders", "ads")]
    app = visit("data")
    app.file_uploader[0].set_value([(p.name, p.read_bytes(), "text/csv") for p in paths]).run()
    assert re.match(r"\*\*1,574 orders over 40 days.* in all", app.markdown[0].value)
    app.selectbox(key="data_country").select("Germany").run()
    assert app.session_state["source"].choices.country == "DE" and app.query_params["upload"]


def test_a_guess_about_losses_is_a_question_with_a_button(visit):
    app = upload(visit("data"), (EXPORTS / "date-once-a-day-time-local.csv").read_text())
    assert "does not rise with load" in app.info[0].value and "none turned away" in text(app)
    assert "183 turned away" in text(button(app, "There was no room for them").click().run())


def test_a_saved_business_opens(visit):
    saved = dump_business(Business(scenario=replace(DEFAULT, price=23))).replace("\n", " ")
    assert inputs(upload(visit("data"), saved, "mine.json"))["price"] == 23
    assert "unchanged" in upload(visit("data"), "{ not json", "mine.json").error[0].value


def test_files_that_went_with_the_connection_are_asked_for_again(visit):
    assert "upload them again" in visit("data", upload="1").info[0].value
