"""What a row is, and why a customer was lost."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.core.business.history.exports import BOOKINGS, DAYS, PER_DAY, TILLS, L, S, on, table
from wom_core.business.history.events.outcomes import Fate, outcome_of
from wom_core.business.history.read import read
from wom_core.business.history.read_options import Choices

FOLDER = Path(__file__).parents[3] / "fixtures" / "exports"


def reading(source, **choices):
    if isinstance(source, str):
        return read((FOLDER / f"{source}.csv").read_bytes(), Choices(**choices))
    return read(source.to_csv(index=False).encode(), Choices(**choices))


def history(source, **choices):
    found = reading(source, **choices)
    assert found.history, found.problem
    return found.history


@pytest.mark.parametrize("name", TILLS)
def test_a_sale_counts_once_and_gives_the_average(name):
    found = history(TILLS[name])
    assert found.demand.tolist() == found.served.tolist() == PER_DAY.tolist()
    assert found.usual_price == pytest.approx(S.total.mean()) and found.price is None
    assert found.summary.startswith(f"{len(S)} ") and "all served" in found.summary


@pytest.mark.parametrize("name", BOOKINGS)
def test_a_booking_counts_on_its_day_and_a_cancellation_is_not_turned_away(name):
    found = history(BOOKINGS[name])
    assert found.demand.tolist() == found.served.tolist() == PER_DAY.tolist()
    assert f"{sum(~S.off)} served, {sum(S.off)} cancelled" in found.summary
    assert found.price is None and found.ad_level is None
    paid = S.total * S.party if name.startswith("a hotel") else S.total  # a rate, and its nights
    assert found.usual_price in (None, pytest.approx(paid[~S.off].mean()))


@pytest.mark.parametrize(
    ("name", "choices", "words"),
    [
        ("till-item-lines", {}, "281 tickets over 28 days, about 10 a day, all served"),
        ("till-ticket-numbers", {"per": "day", "all_served": True}, "281 tickets over 28 days"),
        ("till-ticket-numbers", {"columns": {"demand": ("Transaction",)}}, "281 tickets over"),
        ("shop-continuation-lines", {}, "281 orders over 28 days, about 10 a day, all served"),
        ("booking-log-extra-requests", {}, "317 bookings over 28 days, about 11 a day"),
        ("booking-log-not-canceled", {}, "254 served, 63 cancelled or no-shows and none turned"),
        ("appointments-no-shows", {}, "514 served, 81 cancelled or no-shows and none turned"),
        ("steady-cancellations", {}, "1,588 cancelled or no-shows and none turned away"),
        ("covers-only", {}, "4,689 covers over 60 days"),
        ("duration-beside-month", {"sum_sites": True}, "over 14 months"),
        ("date-once-a-day-time-local", {}, "over 168 hours"),
        ("week-of-month", {}, "5,410 orders over 60 periods"),
        ("ads-report-title-total", {"all_served": True}, "858 conversions .* ads 3,265 GBP in all"),
        ("conversions-hint", {"all_served": True}, "conversions over 40 weeks"),
    ],
)
def test_the_reading_in_words(name, choices, words):
    assert re.search(words, history(name, **choices).summary)


STATUSES = {
    Fate.SERVED: "Not_Canceled, non-cancelled, Checked out, partially_refunded, unpaid, Show",
    Fate.CANCELLED: "No-Show, NoShow, Did not attend, Refunded, voided, Late cancel, DNA",
    Fate.NO_ROOM: "No Cars Available, Fully booked, Waitlisted, Cancelled - no capacity, busy",
    Fate.LOST: "Not delivered, Rejected, unserved, not completed",
    None: "Gold, Not sure",
}


@pytest.mark.parametrize("outcome", STATUSES)
def test_statuses_understand_negation(outcome):
    statuses = STATUSES[outcome].split(", ")
    assert {status: outcome_of(status) for status in statuses} == dict.fromkeys(statuses, outcome)


def test_only_those_without_room_are_turned_away():
    is_full = S.of_day > 12
    log = table("Date,Status", on(S.day), np.where(S.off | is_full, "Cancelled", "Completed"))
    by_reason = log.assign(Reason=np.where(is_full, "Fully booked", ""))
    for each in (by_reason, log.assign(Status=log.Status.mask(is_full, "Waitlist"))):
        assert history(each).served.tolist() == np.minimum(PER_DAY, 12).tolist()
    assert reading(log).doubts[0].answers[0].changes == {"losses": "all-no-room"}
    assert history(log, losses="all-no-room").served.sum() == sum(log.Status == "Completed")


def test_a_table_of_counts_by_status_or_product_is_not_counted_by_its_rows():
    status = pd.Series(np.where(S.off, "Cancelled", "Completed"), name="Status")
    tally = S.groupby([S.day.rename("Date"), status]).size().reset_index(name="Count")
    assert history(tally).demand.tolist() == PER_DAY.tolist()
    products = L.groupby(["day", "item"]).qty.sum().reset_index(name="Quantity")
    assert reading(products).problems[0].answers[0].label == "Use 'Quantity'"


def test_lines_without_a_number_are_asked_about():
    found = reading(table("Date,Time,Item", on(L.day), on(L["at"], "%X"), L["item"]))
    assert "lines of one sale" in str(found.problem)
    lines = table("Date,Time,Item", on(L.day), on(L["at"], "%X"), L["item"])
    assert (
        history(lines, **found.problems[0].answers[0].changes).demand.tolist() == PER_DAY.tolist()
    )


def test_bookings_that_are_still_to_come_are_left_out():
    ahead = BOOKINGS["Booking.com"][:6].assign(**{"Book number": range(6)})
    ahead["Check-in"] = pd.date_range("2025-04-20", periods=6, freq="9D").astype(str)
    found = history(pd.concat([BOOKINGS["Booking.com"], ahead]))
    assert found.demand.tolist() == PER_DAY.tolist() and "still to come" in " ".join(found.notes)


RANDOM = np.random.default_rng(2)
DEMAND = RANDOM.poisson(200 + 40 * np.sin(np.arange(len(DAYS))))


@pytest.mark.parametrize("heading", ["Lost", "Abandoned", "Turned away"])
def test_losses_are_a_lack_of_room_only_if_they_rise_with_load(heading):
    def lost(counts, **choices):
        found = reading(table(f"Date,Requests,{heading}", DAYS, DEMAND, counts), **choices)
        return (found.history.demand - found.history.served).tolist(), found.doubts

    over, steady = np.maximum(DEMAND - 210, 0), RANDOM.binomial(DEMAND, 0.15)
    assert lost(over)[0] == over.tolist() and not any(lost(over, losses="other")[0])
    assert not any(lost(steady)[0]) and "does not rise with load" in str(lost(steady)[1][0])
    assert lost(steady, losses="no-room") == (steady.tolist(), [])


def test_a_table_keeps_cancellations_apart_from_those_turned_away():
    over, off = np.maximum(DEMAND - 210, 0), RANDOM.binomial(150, 0.1, len(DAYS))
    for each in (
        table(
            "Date,Bookings,Attended,Cancelled,No-shows",
            DAYS,
            DEMAND,
            DEMAND - over - off - 3,
            off,
            3,
        ),
        table("Date,Bookings,Cancelled,Capacity reason", DAYS, DEMAND, off + over, over),
        table("Date,Bookings,Turned away,Cancellation rate", DAYS, DEMAND, over, "10%"),
        table("Date,Covers,Turned away", DAYS, DEMAND - over, over),
    ):
        found = history(each)
        assert [found.demand.tolist(), found.served.tolist()] == [[*DEMAND], [*(DEMAND - over)]]


def test_a_partys_size_is_not_taken_for_demand_unasked():
    log = table("Date,Guests", on(S.day), S.party)
    found = reading(log)
    assert "'Guests' may not be demand" in str(found.problem)
    assert history(log, **found.problems[0].answers[0].changes).demand.tolist() == PER_DAY.tolist()


def test_returns_in_money_are_no_cancellations():
    days = table("Day,Orders,Returns,Net sales", DAYS, PER_DAY, -3.25, 19.5 * PER_DAY)
    assert "all served" in history(days).summary and history(days).usual_price == 19.5


def test_a_small_firms_weeks_without_rows_were_closed():
    days = pd.date_range("2024-01-01", periods=280).repeat(3)
    found = history(table("Date,Ticket", days, range(len(days)))[days.month != 4])
    assert found.unit == "week" and np.flatnonzero(found.closed).tolist() == [13, 14, 15, 16]
