from dataclasses import replace
from datetime import date
from urllib.parse import urlencode

import pandas as pd

from tests.core.business.planner.businesses import bistro, groomer
from tests.ui.business.managing import answered, entered, mine, table, takeaway, text
from tests.ui.driving import button, link_of, reloaded, told
from wom_core import advise, fit_history, track
from wom_core.business.levers import Brief
from wom_core.business.record import Actual
from wom_core.business.wording.track_words import headline
from wom_core.formats.business_file import dump_business
from wom_core.formats.csv_export import as_csv
from wom_core.model.presets import DEFAULT
from wom_ui.business import differences
from wom_ui.business.track.tables import actuals

USUAL = Actual(960, 920, 150, 24, 1400)


def test_typed_weeks_give_what_the_library_gives_and_a_score_that_adds_up(visit):
    app, business = visit("track", **link_of(takeaway())), advise(takeaway()).business
    for cells, reason in (
        ({"requests": 380, "served": 390}, "only 380 asked"),
        ({"requests": 3000, "served": 2900, "capacity": 1400}, "capacity for"),
        ({"requests": 900, "price": "dear"}, "Price: 'dear'"),
        ({"served": 900}, "Type the requests"),
    ):
        assert reason in table(entered(app, **cells))["refused"]["1"] and mine(app) == takeaway()
    for week, (requests, served) in enumerate([(870, 820), (1080, 940)], start=1):
        app = reloaded(visit, entered(app, requests=requests, served=served), "track")
        rows = pd.DataFrame({"period": [week], "requests": [requests], "served": [served]})
        business = (tracking := track(business, rows)).business
        assert mine(app).actuals == business.actuals and headline(tracking) in text(app)
    earned = sum((a.price - 9.5) * a.served - 5 * a.capacity - a.ad_spend for a in business.actuals)
    assert f"You have earned {business.terms.about(earned)} in 2 weeks" in text(app)
    assert list(app.query_params) == ["business"]


def test_a_week_is_closed_skipped_corrected_removed_and_brought_back(visit):
    app = entered(visit("track", **link_of(takeaway((USUAL,)))), 1, status="closed")
    assert "You have" not in text(entered(app, status="none"))
    assert "There are no figures for the week of 11 Jan 2027" in text(app)
    entered(entered(app, 1, status=""), 2, requests=950)
    assert table(app)["said"] == "Corrected the week of 11 Jan 2027." and "in 2 weeks" in text(app)
    whole = mine(app)
    for _ in range(2):
        told(app, "remove", id=whole.id, period=2)
    assert len(mine(app).actuals) == 1
    assert mine(told(app, "undo", version=table(app)["undo"][1])) == whole


def test_far_figures_are_asked_about_and_marked(visit):
    app = entered(visit("track", **link_of(takeaway((USUAL,) * 3))), requests=96)
    assert "25 Jan 2027, Requests is 96" in text(app) and "No saved file has your last 4" in text(
        app
    )
    assert mine(button(app, "A one-off").click().run()).actuals[3].status == "odd"
    assert "Ad spend is €15,000" in text(entered(app, 2, ad_spend=15000))
    assert [row["asked"] for row in table(app)["rows"]] == [[], ["ad_spend"], [], [], []]


def test_figures_typed_over_those_of_another_tab_leave_a_choice(visit):
    app = visit("track", **link_of(takeaway((USUAL,))))
    told(app, "typed", id=mine(app).id, rows={"1": {"requests": ["970", ""]}})
    assert reloaded(visit, app, "decide").table[0].value.iloc[0].tolist() == [
        "Requests",
        "970",
        "960",
    ]
    assert mine(button(app, "Take the other").click().run()).actuals[0].requests == 960


def test_a_changed_cost_counts_from_now_on_unless_it_corrects_a_mistake(visit):
    app = answered(visit("data", **link_of(takeaway((USUAL,)))), staff_cost=8400)
    assert "from €5 to €6" in text(app) and mine(app).actuals[0].capacity_cost == 5
    button(app, "No, it counts from the week of 11 Jan 2027").click().run()
    button(answered(app, serving_cost=9), "Yes, it corrects a mistake").click().run()
    assert (mine(app).actuals[0].capacity_cost, mine(app).actuals[0].serving_cost) == (5, 9)


def test_a_file_with_other_answers_is_offered_and_takes_no_week_away(visit):
    app = visit("track", **link_of(takeaway((USUAL,) * 2)))
    old = dump_business(takeaway((USUAL,), serving_cost=8))
    app.file_uploader[0].set_value(("a.json", old.encode(), "application/json")).run()
    assert app.table[1].value.iloc[0].tolist() == ["Cost of serving one", "9.5", "8"]
    taken = mine(button(app, "Take the other set-up").click().run())
    assert taken.answers.serving_cost == 8 and [a.serving_cost for a in taken.actuals] == [9.5] * 2


def test_a_daily_business_is_offered_a_week_and_a_plain_scenario_a_period(visit):
    app = visit("track", **link_of(takeaway(period="day")))
    shown = [row["hints"]["price"] for row in table(app)["rows"]]
    rows = {str(day): {"requests": ["950", ""]} for day in range(1, 8)}
    told(app, "typed", id=mine(app).id, rows=rows)
    assert [row["cells"]["price"] for row in table(app)["rows"]] == [*shown, *[""] * 7]
    app = reloaded(visit, entered(visit("track", DEFAULT), requests=500), "track")
    assert mine(app).actuals[0].requests == 500 and len(table(app)["rows"]) == 2


def test_a_copy_that_cannot_be_read_is_never_overwritten(visit):
    app = visit("track", **link_of(takeaway((USUAL,))))
    before = mine(app)
    told(app, "found", id=before.id, text="damaged", versions=["a"])
    assert "stays" in app.info[0].value and mine(app) == before and mine(app).id != before.id
    told(app, "chosen", key="k", query=urlencode(link_of(takeaway()) | {"actuals": "?"}))
    assert mine(app) == before


def test_the_date_of_a_plan_from_a_history_can_be_moved(visit):
    fitted = fit_history(
        "examples/simulated-kitchen.csv", capacity=480, capacity_cost=7, periods=26
    )
    business = replace(takeaway(), **{n: getattr(fitted, n) for n in vars(takeaway())})
    app = visit("data", **link_of(business))
    moved = mine(app.date_input(key="plan_start").set_value(date(2027, 5, 1)).run())
    assert moved.start.date() == date(2027, 5, 3) and "bridged" in moved.caveats


def test_figures_are_pasted_or_uploaded_and_the_download_reads_back(visit):
    app = visit("track", **link_of(takeaway()))
    button(app.text_area[0].set_value("x,y\n1,2").root, "Add these rows").click().run()
    assert "unchanged" in app.error[0].value and app.text_area[0].value == "x,y\n1,2"
    app.text_area[0].set_value("week\torders\tserved\n1\t900\t850\n2\t1000\t930")
    entered(button(app, "Add these rows").click().run(), status="closed")
    tracked = mine(entered(app, requests=910, served=860))
    assert [week.requests for week in tracked.actuals] == [900, 1000, None, 910]

    app = visit("track", **link_of(takeaway()))
    app.file_uploader[0].set_value(("a.csv", as_csv(actuals(tracked)), "text/csv")).run()
    assert actuals(mine(app)).equals(actuals(tracked))


def test_a_diarys_wait_is_asked_for_with_its_unit(visit):
    columns = table(visit("track", **link_of(groomer())))["columns"]
    assert (columns["requests"], columns["wait"]) == ("Bookings", "Wait, weeks")


def test_copies_that_are_set_up_differently_are_compared_as_they_were_typed():
    busier = bistro(
        requests=[0, 45, 55, 70, 140, 150, 65], ad_spend=40, price_drop=0.2, price_fixed=True
    )
    busier = replace(busier, brief=Brief(locked=("timing",), bounds=(("price", (30, 35.5)),)))
    table = differences.of_the_set_up(bistro(), busier).set_index("Answer")
    assert {label: tuple(row) for label, row in table.iterrows()} == {
        "Locked": ("", "campaigns"),
        "Limits on price": ("", "30 to 35.5"),
        "The price is fixed": ("No", "Yes"),
        "Customers served, from Monday": (
            "–, 45, 55, 70, 110, 110, 60",
            "–, 45, 55, 70, 110, 110, 65",
        ),
        "Ad spend in a week": ("180", "240"),
        "Were your price a tenth higher, how many fewer would ask?": ("", "20%"),
    }
