import pandas as pd

from tests.ui.business.managing import box, entered, mine, takeaway, text
from tests.ui.driving import button, link_of, reloaded
from wom_core import advise, track
from wom_core.business.record import Actual
from wom_core.business.wording.track_words import headline
from wom_core.formats.csv_export import as_csv
from wom_ui.business.track.tables import actuals

USUAL = Actual(960, 920, 150, 24, 1400)


def test_typed_weeks_give_what_the_library_gives_and_a_score_that_adds_up(visit):
    app, business = visit("track", **link_of(takeaway())), advise(takeaway()).business
    assert "only 380 asked" in entered(app, requests=380, served=390).error[0].value
    assert box(app, "Requests").value == "380"
    assert "capacity for" in entered(app, requests=3000, served=2900).error[0].value
    for week, (requests, served) in enumerate([(870, 820), (1080, 940)], start=1):
        app = reloaded(visit, entered(app, requests=requests, served=served), "track")
        rows = pd.DataFrame({"period": [week], "requests": [requests], "served": [served]})
        business = (tracking := track(business, rows)).business
        assert mine(app).actuals == business.actuals and headline(tracking) in text(app)
    earned = sum((a.price - 9.5) * a.served - 5 * a.capacity - a.ad_spend for a in business.actuals)
    assert f"You have earned {business.terms.about(earned)} in 2 weeks" in text(app)


def test_a_closed_or_missing_week_records_nothing_and_can_be_corrected(visit):
    app = button(visit("track", **link_of(takeaway((USUAL,)))), "We were closed").click().run()
    button(app, "I have no figures").click().run()
    assert mine(app).actuals[1:] == (Actual(status="closed"), Actual())
    assert "There are no figures for the week of 18 Jan 2027" in text(app)
    entered(button(app, "Correct it").click().run(), requests=950, price=24)
    assert mine(app).actuals[2].requests == 950 and "no figures for" not in text(app)
    assert len(mine(button(app, "Remove the last week").click().run()).actuals) == 2


def test_an_odd_week_is_asked_about(visit):
    app = entered(visit("track", **link_of(takeaway((USUAL,) * 3))), requests=96)
    assert "96 asked in the week of 25 Jan 2027" in text(app)
    assert mine(button(app, "A one-off").click().run()).actuals[3].status == "odd"
    assert "96 asked" not in text(app) and app.table[0].value["Requests"][0] == "96 (one-off)"


def test_figures_are_pasted_or_uploaded_and_the_download_reads_back(visit):
    app = visit("track", **link_of(takeaway()))
    button(app.text_area[0].set_value("x,y\n1,2").root, "Add these rows").click().run()
    assert "unchanged" in app.error[0].value and app.text_area[0].value == "x,y\n1,2"
    app.text_area[0].set_value("week\torders\tserved\n1\t900\t850\n2\t1000\t930")
    button(button(app, "Add these rows").click().run(), "We were closed").click().run()
    tracked = mine(entered(app, requests=910, served=860))
    assert [own.requests for own in tracked.actuals] == [900, 1000, None, 910]

    app = visit("track", **link_of(takeaway()))
    app.file_uploader[0].set_value(("a.csv", as_csv(actuals(tracked)), "text/csv")).run()
    assert mine(app).actuals[2].status == "closed"
    assert [mine(app).actuals[n] for n in (0, 1, 3)] == [tracked.actuals[n] for n in (0, 1, 3)]
