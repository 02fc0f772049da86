"""Several files as one history."""

import numpy as np
import pandas as pd
import pytest

from tests.core.business.history.exports import AD_REPORTS, DAYS, PER_DAY, SPEND, TILLS, table
from tests.core.business.history.test_logs import FOLDER
from wom_core import fit_history
from wom_core.business.history.read import File, read
from wom_core.business.history.read_options import Choices

TILL = TILLS["a French bakery"]
ADS = table("Date,Spend", DAYS, SPEND)


def reading(*tables, **choices):
    data = [t if isinstance(t, bytes) else t.to_csv(index=False).encode() for t in tables]
    return read([File(f"{n}.csv", each) for n, each in enumerate(data)], Choices(**choices))


def history(*tables, **choices):
    found = reading(*tables, **choices)
    assert found.history, found.problem
    return found.history


def spend(found):
    return found.ad_level * found.full_spend


@pytest.mark.parametrize("name", AD_REPORTS)
def test_orders_by_the_minute_and_spend_by_campaign(name):
    found = history(AD_REPORTS[name], TILLS["Shopify"])
    assert found.demand.tolist() == PER_DAY.tolist() and spend(found) == pytest.approx(SPEND)
    assert f"ads {SPEND.sum():,.0f} USD in all" in found.summary


def test_channels_add_up_but_two_exports_of_one_do_not():
    other = ADS.assign(Spend=7)
    assert spend(history(TILL, ADS, other)) == pytest.approx(SPEND + 7)
    assert spend(history(TILL, ADS[:30], ADS[20:])) == pytest.approx(SPEND)


def test_it_says_where_the_dates_do_not_overlap():
    late = ADS.assign(Date=DAYS + pd.Timedelta(days=10))
    found = reading(TILL, late)
    notes = " ".join(found.history.notes)
    assert "not cover 2025-03-03 to 2025-03-12" in notes and "2025-04-14 to 2025-04-23" in notes
    assert spend(found.history)[10:] == pytest.approx(SPEND[:-10]) and found.doubts
    assert not spend(history(TILL, late, no_other_ads=True))[:10].any()
    apart = reading(TILL, ADS.assign(Date=DAYS + pd.Timedelta(days=365)))
    assert "do not overlap: the customers run from 2025-03-03 to 2025-04-13" in str(apart.problem)


def test_spend_on_a_shut_day_is_not_lost():
    days = table("Date,Orders", DAYS, PER_DAY)[DAYS.day_of_week != 2]
    assert spend(history(days, ADS)).sum() == pytest.approx(SPEND.sum())


def test_the_longer_period_wins():
    days = pd.date_range("2024-01-01", periods=140)
    daily, weekly = np.arange(140) % 11 + 20, np.arange(20) % 3 * 70 + 7
    by_week = daily.reshape(-1, 7).sum(axis=1)
    for ads in (table("Week,Ads", days[::7], weekly), table("Week ending,Ads", days[6::7], weekly)):
        found = history(table("Date,Orders", days, daily), ads)
        assert found.demand.tolist() == by_week.tolist() and spend(found) == pytest.approx(weekly)
    found = history(table("Week ending,Orders", days[6::7], by_week), table("Day,Ads", days, daily))
    assert spend(found) == pytest.approx(by_week)


def test_a_tills_exports_follow_on_and_a_shared_day_counts_once():
    for first, second in (
        (TILL[:500], TILL[300:]),
        (TILL[TILL.date < "2025-03-20"], TILL[TILL.date >= "2025-03-20"]),
    ):
        assert history(second, first, ADS).demand.tolist() == PER_DAY.tolist()
    shop = TILLS["no number at all"][::2]
    assert "add them up" in str(reading(TILL, shop).problem)
    assert history(TILL, shop, sum_sites=True).demand.sum() == PER_DAY.sum() + len(shop)


def test_a_tally_of_those_turned_away_adds_to_a_tills_sales():
    refused = np.maximum(PER_DAY - 12, 0)
    found = history(TILL, table("Date,Turned away", DAYS, refused))
    assert [found.served.tolist(), found.demand.tolist()] == [[*PER_DAY], [*(PER_DAY + refused)]]


def test_a_refusal_names_its_file():
    bad = (
        table("Date,Orders", DAYS, PER_DAY).astype(str).replace({"Orders": {str(PER_DAY[0]): "x"}})
    )
    assert str(reading(ADS, bad).problem).startswith("In '1.csv': Row 2")
    whole = table(
        "Reporting starts,Reporting ends,Ad name,Amount spent",
        "2025-03-03",
        "2025-04-13",
        ["a", "b"],
        9,
    )
    assert "broken down by day" in str(reading(TILL, whole).problem)


def test_fit_history_takes_a_list():
    orders, ads = FOLDER / "two-files-orders.csv", pd.read_csv(FOLDER / "two-files-ads.csv")
    business = fit_history([orders, ads], price=20)
    assert business.summary.startswith("1,574 orders over 40 days, about 39 a day, all served")
    assert f"ads {ads.Spend.sum():,} in all" in business.summary
