"""Columns are judged by their values, and a command is suggested only where those support it."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.core.business.history.exports import DAYS, PER_DAY, L, S, on, table
from tests.core.business.history.test_joining import history, reading, spend
from wom_core import fit_history
from wom_core.business.history.places import country_code
from wom_core.business.history.read import File, read
from wom_core.business.history.read_options import Choices
from wom_core.cli import main

CASES = Path(__file__).parents[3] / "fixtures" / "cases"
RANDOM = np.random.default_rng(5)
ORDERS = table("date,orders", DAYS, RANDOM.poisson(40, len(DAYS)))


def case(*names, **choices):
    files = [File(name, (CASES / f"{name}.csv").read_bytes()) for name in names]
    return read(files, Choices(**choices))


def answered(found, place=0):
    return found.problems[0].answers[place].changes


@pytest.mark.parametrize(
    ("names", "choices", "words"),
    [
        ("campaign-number-orders campaign-number-ads", {}, "ads 1,327 in all"),
        ("item-lines-under-name", {}, "280 sales over 28 days, about 10 a day"),
        ("scheduled-and-appointment", {}, "280 appointments over 28 days, about 10 a day"),
        ("room-rate-per-night", {}, "The average sale is 304.64"),
        ("quiet-days-absent", {}, "about 0.62 a day"),
        ("quiet-days-absent", {"keep_zeros": True}, "about 0.62 a day"),
        ("ad-report-blank-leads", {"all_served": True}, "about 0.64 a day"),
        ("try-unknown-no-show", {}, "204 served, 76 cancelled"),
        ("try-portuguese-log", {}, "191 served, 89 cancelled"),
        ("try-part-and-decimal", {"decimal": "."}, "about 198 a day"),
        ("three-days-a-week", {}, "156 open days"),
    ],
)
def test_the_cases_are_read_right(names, choices, words):
    assert words in case(*names.split(), **choices).history.summary


SUGGESTED = {
    "try-row-number": "about 89 a day",
    "try-impressions": "about 21 a day",
    "try-handled-coded": "about 202 a day",
    "ad-report-blank-leads": "about 0.64 a day",
    "campaign-number-ads": None,
    "second-site-opens": "over 53 weeks",
    "sites-stop-early": None,
    "try-part-and-decimal": None,
    "utc-evenings": None,
}


@pytest.mark.parametrize("name", SUGGESTED)
def test_a_suggested_command_reads_the_case_right_or_there_is_none(name, capsys):
    assert main(["fit", str(CASES / f"{name}.csv")]) == 2
    command = capsys.readouterr().err.partition(" Try: wom ")[2]
    assert bool(command) == bool(SUGGESTED[name])
    if command:
        assert main(shlex.split(command)) == 0
        assert SUGGESTED[name] in capsys.readouterr().out.splitlines()[0]


def test_no_other_case_is_refused():
    assert {path.stem for path in CASES.iterdir() if case(path.stem).problems} == {*SUGGESTED}


def test_candidates_come_with_what_they_give_and_their_flag(capsys):
    main(["fit", str(CASES / "try-row-number.csv")])
    refusal = capsys.readouterr().err
    assert "'hires': about 89 a day (--demand hires)" in refusal and "--demand seq" not in refusal
    with pytest.raises(ValueError, match=r"about 198 a row \(decimal='\.'\).*197,661"):
        fit_history(CASES / "try-part-and-decimal.csv")


@pytest.mark.parametrize("heading", ["campaign", "ad", "Facebook Ads", "promo", "Werbung"])
@pytest.mark.parametrize("codes", [(1, 2), (916, 1178), (23851234567890123, 23851234567890456)])
def test_a_code_is_never_ad_spend(heading, codes):
    cost = RANDOM.uniform(10, 40, 2 * len(DAYS)).round(2)
    ads = table(f"date,{heading},clicks,cost", DAYS.repeat(2), codes * len(DAYS), 30, cost)
    assert spend(history(ORDERS, ads)).sum() == pytest.approx(cost.sum())


def test_spend_out_of_all_proportion_stops_the_reading():
    micros = ORDERS.assign(spend=RANDOM.integers(10, 40, len(DAYS)) * 10**6)
    reach = ORDERS.assign(facebook=RANDOM.integers(5000, 9000, len(DAYS)), price=30)
    for each in (micros, reach):
        found = reading(each)
        assert "for each customer" in str(found.problem) and not found.suggestion
        assert history(each, **answered(found)).ad_level is None
        assert history(each, **answered(found, 1)).ad_level is not None


def test_demand_is_told_from_counters_and_parts_in_any_language():
    inside, out = RANDOM.poisson([[50], [30]], (2, len(DAYS)))
    total, number = inside + out, range(len(DAYS))
    days = table(
        "日期,№,周,堂食,外卖,合计,累计",
        DAYS,
        number,
        DAYS.day_of_week,
        inside,
        out,
        total,
        total.cumsum(),
    )
    offered = [answer.label for answer in reading(days).problems[0].answers]
    assert offered == ["Use '合计'", "Use '堂食'", "Use '外卖'"]
    assert history(days, all_served=True).demand.tolist() == total.tolist()
    assert not reading(days.drop(columns="合计")).suggestion


def test_rows_that_share_a_time_and_an_amount_are_one_sale():
    lines = table("horodatage,libellé,montant", L["at"], L["item"], L.total)
    for each in (lines, lines.sample(frac=1, random_state=0)):
        assert history(each).demand.sum() == pytest.approx(len(S), abs=1)
    by_day = lines.assign(horodatage=L.day).rename(columns={"montant": "total"})
    sales = history(by_day, **answered(reading(by_day))).demand.sum()
    assert sales == pytest.approx(len(S), rel=0.05)


def test_customers_who_share_a_minute_by_chance_are_not_one_sale():
    minutes = pd.to_timedelta(RANDOM.integers(540, 1020, 600 * 24), "min")
    times = (DAYS[:24].repeat(600) + minutes).sort_values()
    assert set(history(table("when,fare", times, 3)).demand) == {600}


@pytest.mark.parametrize("headings", ["Gebucht,Termin", "booking_date,travel_date", "a,b"])
def test_of_two_dates_the_later_is_the_visit(headings):
    made = S.day - pd.to_timedelta(S.n % 9, "D")
    found = reading(table(f"booking id,{headings}", S.n, made, S.day))
    assert found.history.demand.tolist() == PER_DAY.tolist()
    assert found.doubts[0].answers[0].changes == {"columns": {"period": (headings.split(",")[0],)}}


def test_a_rate_is_multiplied_by_the_nights_unless_it_grows_with_them():
    out = S.day + pd.to_timedelta(S.party, "D")
    for stays in (
        table("booking id,check_in,check_out,room_rate", S.n, S.day, out, 100),
        table("reserva,llegada,noches,precio_noche", S.n, S.day, S.party, 100),
        table("booking id,arrival,nights,price", S.n, S.day, S.party, 100 * S.party),
    ):
        assert history(stays).usual_price == pytest.approx(100 * S.party.mean())


def test_statuses_in_an_unknown_language_are_asked_about():
    log = table("Tarih,Durum", S["at"], np.where(S.off, "Gelmedi", "Tamamlandı"))
    assert not reading(log).suggestion
    chosen = answered(reading(log), 1)
    assert len(reading(log, **chosen).problems) == 2 and not reading(log, **chosen).suggestion
    means = {"gelmedi": "cancelled", "Tamamlandı": "served"}
    assert f"{sum(~S.off)} served" in history(log, status_means=means, **chosen).summary


def test_a_total_that_collapses_as_sites_stop_is_asked_about():
    found = case("sites-stop-early", sum_sites=True)
    assert "'Mill', 'Park', 'Quay' stop early" in str(found.problem)
    late, closed = (case("sites-stop-early", sum_sites=True, **answered(found, n)) for n in (0, 1))
    assert late.history.demand[-5:] == pytest.approx(1200, rel=0.1)
    assert closed.history.demand[-1] < 350 and closed.history.site_changes == ("2024-11-18",)
    assert "stop early" in str(
        reading(ORDERS, ORDERS[:-8].assign(orders=60), sum_sites=True).problem
    )


def test_a_long_gap_is_a_closure_even_where_customers_are_few():
    days = table("date,orders", pd.date_range("2024-01-01", periods=200), RANDOM.poisson(2, 200))
    found = history(days[days.orders > 0].query("date.dt.month != 4"))
    assert 30 <= found.closed.sum() <= 34 and (found.demand == 0).sum() > 10


@pytest.mark.parametrize("zone", ["UTC-8", "america/los_angeles", "-08:00"])
def test_times_in_utc_move_to_the_firms_zone(zone):
    found = case("utc-evenings", time_zone=zone).history
    by_weekday = pd.Series(found.demand).groupby(pd.DatetimeIndex(found.starts).day_name()).mean()
    assert "Monday" not in by_weekday and by_weekday["Saturday"] == pytest.approx(80, rel=0.1)


def test_a_country_with_one_zone_gives_it():
    in_utc = S["at"] - pd.Timedelta(hours=9)
    for log in (
        table("Order id,Created (UTC)", S.n, in_utc),
        table("Order id,at", S.n, on(in_utc, "%FT%XZ")),
    ):
        assert reading(log).problem.field == "time_zone"
        assert history(log, country="JP").demand.tolist() == PER_DAY.tolist()
    assert "no time zone" in str(reading(log, time_zone="Mars").problem)


def test_a_country_can_have_a_region():
    assert {*map(country_code, ["gb-sct", "UK-Scotland", "United Kingdom - SCT"])} == {"GB-SCT"}
    assert country_code("Guinea-Bissau") == "GW"
    with pytest.raises(ValueError, match="GB-ENG"):
        country_code("GB-X")


def test_a_tables_numbers_and_dates_are_taken_as_they_are():
    prices = np.resize([1.459, 1.479, 1.499], len(DAYS))
    for choices in (Choices(), Choices(decimal=",", dates="mdy")):
        found = read([File("", ORDERS.assign(price=prices).convert_dtypes())], choices).history
        assert found.price == pytest.approx(prices) and found.labels == list(on(ORDERS.date))


def test_a_bad_first_date_is_the_one_that_is_blamed():
    log = table("Order id,Date", S.n, on(S.day, "%d/%m/%Y"))
    log.loc[0, "Date"] = "n/a"
    assert history(log).demand.sum() == len(S) - 1
    assert str(reading(log[:60].assign(Date=log.Date.mask(S.n == 30, "?"))).problem).startswith(
        "Row 2,"
    )


def test_row_numbers_that_look_like_months_are_row_numbers():
    numbered = table("period,orders", range(199_900, 200_100), RANDOM.poisson(9, 200) + 20)
    assert (
        history(table("period,orders", range(199_000, 202_000), 5), last=20).labels[-1] == "201999"
    )
    assert len(history(numbered).labels) == 200


def test_a_column_can_be_left_unused():
    lines = table("Date,Ticket,Quantity,Unit price", L.day, L.n, L.qty, L.unit)
    assert history(lines, unused=("quantity",)).usual_price == pytest.approx(L.unit.sum() / len(S))
    assert history(ORDERS, unused=("orders",), columns={"demand": ("orders",)})


def test_a_stray_word_among_ticks_is_asked_about():
    log = table("Booking id,Date,No-show", S.n, S.day, np.where(S.off, "1.0E+00", "0"))
    assert f"{sum(S.off)} cancelled" in history(log).summary
    log.loc[3, "No-show"] = "maybe"
    assert "what does 'maybe' mean" in str(reading(log).problem)


@pytest.mark.parametrize("figures", [PER_DAY, 50 + 3.5 * np.arange(len(DAYS))])
@pytest.mark.parametrize("heading", ["value", "y", "level"])
def test_where_all_were_served_a_lone_figure_is_demand(heading, figures):
    found = history(table(f"date,{heading}", DAYS, figures), all_served=True)
    assert found.demand.tolist() == figures.tolist()
