import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest

from tests.core.business.history.test_cases import FOLDER
from tests.core.business.history.test_logs import FOLDER as EXPORTS
from tests.core.business.history.test_values import CASES
from tests.ui.business.managing import answered, mine, pressed
from tests.ui.driving import button, inputs, reloaded, text
from wom_core import limits
from wom_core.business.beliefs.from_answers import with_answers
from wom_core.business.history.read_options import Choices
from wom_core.business.record import Business
from wom_core.formats.business_file import dump_business
from wom_core.model.presets import DEFAULT
from wom_ui.business.history.controls import _SPELLING
from wom_ui.business.history.remembered import as_text, from_text


def upload(app, data, name="h.csv"):
    data = (FOLDER / f"{data}.csv").read_bytes() if re.fullmatch(r"[\w-]+", data) else data.encode()
    assert not app.file_uploader[0].set_value([(name, data, "text/csv")]).run().exception
    return app


def confirmed(app):
    return button(app, "That is right").click().run()


def taken_for(app, heading, role):
    assert not app.selectbox(key=f"data_column_0_{heading}").select(role).run().exception
    return app


def test_the_example_becomes_a_business_whose_answers_can_be_changed(visit, charts, valid_figure):
    app = button(visit("data"), "Try a simulated example").click().run()
    assert "advertising, word of mouth and price move it" in text(app)
    assert "not a real firm" in app.text[0].value
    app.session_state["inputs"].extras["tab"] = "what-moves-demand"
    assert not app.run().exception and set(charts) == {"fit", "parts"}
    for chart in charts.values():
        valid_figure(chart)
    first = next(each.value for each in app.markdown if "should earn" in each.value)
    fitted = mine(pressed(app, "See the plan", "decide"))
    assert first in text(app) and fitted.answers.measured.price
    changed = mine(answered(reloaded(visit, app, "data"), serving_cost=1))
    assert changed == with_answers(fitted, replace(fitted.answers, serving_cost=1))


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.iterdir()))
def test_every_case_reaches_a_plan_without_a_symbol(name, visit):
    app = upload(visit("data"), name)
    if app.warning:
        next(
            b for b in app.button if b.label in ("All were served", "Add the sites up")
        ).click().run()
    assert not confirmed(app).exception and not [e.value for e in app.error]
    assert not re.search("[αΛ]|u \\+ p", text(app) + str([box.label for box in app.text_input]))
    assert "What would pay cannot be said" in text(button(app, "See the plan").click().run())


def test_column_choices_outlast_a_corrected_upload_but_not_another_file(visit):
    rows = "".join(f"{100 + 7 * n % 11},90\n" for n in range(20))
    app = upload(visit("data"), f"aa,served\n{rows}1,2")
    assert "--" not in app.warning[0].value
    assert "Row 22" in taken_for(app, "aa", "Demand").warning[0].value
    assert not app.multiselect(key="data_ignore").select("21").run().warning
    assert not upload(app, f"aa,served\n{rows}101,2").warning and "over 20 periods" in text(app)
    assert not upload(app, "reference").warning and "30 weeks" in text(app)


def test_the_file_is_shown_first_and_nothing_is_fitted_until_it_is_confirmed(visit):
    app = upload(visit("data"), "reference")
    first_rows = [
        row.split(",") for row in (FOLDER / "reference.csv").read_text().splitlines()[1:6]
    ]
    assert [cells.value.split("\n") for cells in app.text] == [
        *map(list, zip(*first_rows, strict=True))
    ]
    assert "fit" not in app.session_state["private"]
    assert "move it" in text(confirmed(app))
    assert "move it" not in text(button(app, "Back to the file").click().run())
    assert "move it" not in text(upload(confirmed(app), "reference", "next month.csv"))


def test_a_status_word_can_be_given_another_meaning(visit):
    app = upload(
        visit("data"), (CASES / "try-unknown-no-show.csv").read_text().replace("Falta", "F")
    )
    assert app.selectbox(key="data_status_F").value is None and "'F' mean" in app.warning[0].value
    assert "39 turned away" in text(
        app.selectbox(key="data_status_F").select("No room for them").run()
    )
    assert "241 served" in text(app.selectbox(key="data_status_Cancelado").select("Served").run())
    assert "all served" in text(taken_for(app, "Status", "Not used"))


def test_what_the_browser_keeps_comes_back_but_for_periods_and_nonsense():
    lasting = Choices(
        columns={"demand": ("a",)}, status_means={"F": "lost"}, per="week", country="DE"
    )
    assert from_text(as_text(replace(lasting, last=20, ignore=("2024",)))) == lasting
    assert from_text(as_text(lasting).replace('"week"', "[1]")) == replace(lasting, per=None)
    assert from_text("[]") == from_text(as_text(lasting).replace("lost", "x")) == Choices()


def test_each_control_changes_the_reading(visit):
    app = upload(visit("data"), "two-sites")
    assert "Harbour" in app.warning[0].value
    assert not app.selectbox(key="data_site").select("Uptown").run().warning
    assert "no ad spend" in text(taken_for(app, "spend", "Not used"))
    assert "in all" in text(taken_for(app, "spend", "Ad spend"))
    assert "20 weeks" in text(app.text_input(key="data_last").set_value("20").run())
    assert taken_for(app, "served", "Lost").session_state["source"].choices.columns["lost"]
    assert "all served" in text(
        button(taken_for(app, "served", "Not used"), "All were served").click().run()
    )
    for name, (_, options) in _SPELLING.items():
        for words in (list(options.values())[-1], next(iter(options.values()))):
            assert not app.selectbox(key=f"data_{name}").select(words).run().exception
    assert not app.warning


def test_a_poor_history_is_called_poor_wherever_its_plan_goes(visit):
    rows = "".join(f"{100 + 37 * n % 23},{100 + 37 * n % 23}\n" for n in range(20))
    app = confirmed(upload(visit("data"), f"calls,answered\n{rows}"))
    assert "not clearly better than a simple guess" in text(app)
    assert "makes a loss" in answered(app, price=5, serving_cost=6).error[0].value
    pressed(answered(app, serving_cost=1, capacity_cost=1), "See the plan", "track")
    assert "failed its forecast" in app.warning[0].value
    app.switch_page("pages/plan.py").run()
    assert "Ads" not in app.table[0].value["Lever"].tolist()


def test_a_fitted_year_fits_in_a_link(visit):
    app = pressed(
        confirmed(upload(visit("data"), "restaurant-two-years")), "See the plan", "decide"
    )
    assert len(mine(app).answers.market_index) >= 52
    assert len(urlencode(app.query_params, doseq=True)) < 2000
    assert mine(reloaded(visit, app, "track")) == mine(app)


def test_a_large_file_is_read_and_fitted_as_heavy_jobs(visit, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LIGHT_FILE_MB", 0)
    monkeypatch.setattr(limits, "MAX_LIGHT_PERIODS", 0)
    app = upload(visit("data"), "two-sites")
    assert "Harbour" in app.warning[0].value
    assert "mouth move it" in text(confirmed(button(app, "Add the sites up").click().run()))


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
    app.selectbox(key="data_region").select("Bayern").run()
    assert app.session_state["source"].choices.country == "DE-BY" and app.query_params["upload"]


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
