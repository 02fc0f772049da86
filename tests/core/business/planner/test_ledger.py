import random
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest

from wom_core import advise, describe_business, track
from wom_core.business.beliefs.from_answers import with_answers
from wom_core.business.planner import copies, ledger
from wom_core.business.planner.track import tracking_of
from wom_core.business.wording import track_words
from wom_core.formats.business_file import dump_business, load_business

BARBER = {"requests": 130, "capacity": 120, "price": 22, "serving_cost": 2, "capacity_cost": 9}


@cache
def first_plan():
    return advise(describe_business(**BARBER, ad_spend=40, period="week"), trials=True)


def barber(*weeks):
    business = first_plan().business
    for period, cells in enumerate(weeks, start=1):
        business = ledger.entered(business, period, cells)
    return business


def week(requests=124, served=112, **more):
    return {"requests": requests, "served": served, **more}


def costing(business, **costs):
    return with_answers(business, replace(business.answers, **costs))


def earned(business):
    return sum(row.takings[0] - row.takings[1] for row in business.actuals if row.takings)


class Notebook:
    """The same steps in plain dictionaries, as a manager would keep them on paper."""

    def __init__(self):
        self.rows, self.staff = [], 9
        self.plan = first_plan().schedule[["price", "capacity", "ad_spend"]].to_dict("records")

    def enter(self, period, cells):
        while len(self.rows) < period:
            self.rows.append({**self.plan[len(self.rows)], "staff": self.staff})
        row = self.rows[period - 1]
        row |= {"status": "", **cells}

    def remove(self, period):
        row = self.rows.pop(period - 1)
        if period <= len(self.rows):
            self.rows.insert(period - 1, {**self.plan[period - 1], "staff": row["staff"]})

    @property
    def earned(self):
        return sum(
            (row["price"] - 2) * row["served"] - row["staff"] * row["capacity"] - row["ad_spend"]
            for row in self.rows
            if "served" in row and row["status"] != "closed"
        )


def a_step(luck, business, paper):
    done, kind = len(paper.rows), luck.choice(["enter"] * 4 + ["close", "remove", "cost", "fix"])
    period = luck.randint(1, min(done + 2, 20))
    if kind in ("enter", "close"):
        cells = week(luck.randint(110, 150), luck.randint(80, 100), status="")
        cells |= luck.choice([{}, {}, {"price": luck.randint(20, 25)}, {"ad_spend": 0}])
        cells = {"status": "closed"} if kind == "close" else cells
        paper.enter(period, cells)
        return ledger.entered(business, period, cells)
    if kind == "remove":
        if period <= done:
            paper.remove(period)
        return ledger.removed(business, period)
    before, old, paper.staff = ledger.costs_of(business), paper.staff, luck.choice([8, 9, 10])
    business = replace(costing(business, capacity_cost=paper.staff), adopted=business.adopted)
    if kind == "fix":
        for row in paper.rows:
            row["staff"] = paper.staff if row["staff"] == old else row["staff"]
        business = ledger.with_costs_corrected(business, before)
    return business


@pytest.mark.parametrize("seed", range(8))
def test_after_any_steps_no_period_is_lost_and_the_earnings_are_a_plain_sum(seed):
    luck, business, paper, older = random.Random(seed), barber(), Notebook(), []
    for _ in range(25):
        business = a_step(luck, business, paper)
        older.append(load_business(dump_business(business).encode()))
        assert older[-1] == business and earned(business) == pytest.approx(paper.earned)
        assert [a.requests for a in business.actuals] == [r.get("requests") for r in paper.rows]

        copy = luck.choice(older)
        both = copies.merged(business, copy).business
        versions = [*enumerate(both.actuals, 1), *((d.period, d.actual) for d in both.disputes)]
        for each in (business, copy):
            for period, row in enumerate(each.actuals, start=1):
                kept = (other for number, other in versions if number == period)
                assert not row.has_entries or any(not copies.differences(row, k) for k in kept)
        assert all(
            a == b for a, b in zip(business.actuals, both.actuals, strict=False) if a.requests
        )
        assert copies.merged(business, copy, base=copy).business == business
        if luck.random() < 0.2:  # the manager opens it, keeps their own figures, and goes on
            for dispute in both.disputes:
                both = copies.decided(both, dispute, take_it=False)
            business = replace(business, actuals=both.actuals)
            for t, row in enumerate(both.actuals):
                if t >= len(paper.rows) or "status" not in paper.rows[t]:
                    cells = {
                        n: v
                        for n, v in vars(copy.actuals[t] if row.has_entries else row).items()
                        if v
                    }
                    cells |= {"staff": row.capacity_cost, "status": row.status}
                    cells |= {"ad_spend": 0} if row.ad_spend == 0 else {}
                    if not row.has_entries:
                        del cells["status"]
                    paper.rows[t : t + 1] = [paper.plan[t] | cells]
    assert tracking_of(business).scoreboard["earned"].iloc[-1] == pytest.approx(paper.earned)
    assert business.promised == first_plan().business.promised


@pytest.mark.parametrize("seed", range(4))
def test_a_period_that_is_entered_late_gives_what_it_gives_on_time(seed):
    luck = random.Random(seed)
    weeks = [week(luck.randint(115, 145), luck.choice([None, 105])) for _ in range(6)]
    late = luck.randrange(5)
    instead = luck.choice([{}, {"status": "closed"}, week(999, 800)])
    on_time, delayed = (
        costing(barber(*rows), capacity_cost=11)
        for rows in (weeks, [*weeks[:late], instead, *weeks[late + 1 :]])
    )
    assert ledger.entered(delayed, late + 1, weeks[late]) == on_time


def test_a_late_week_keeps_its_own_price_though_the_plan_has_moved_on():
    business = track(barber(week(), {}, week(), week(), week())).business
    row = ledger.entered(business, 2, week(141, 121)).actuals[1]
    plan = first_plan().schedule.iloc[1]
    assert row.price == plan["price"] != first_plan().schedule["price"][0]
    costs = 2 * 121 + 9 * max(plan["capacity"], 121) + plan["ad_spend"]
    assert row.takings == (121 * plan["price"], costs)


def test_a_wage_rise_and_later_weeks_leave_what_was_earned_and_promised():
    before = track(barber(week(), week(130, None))).scoreboard
    later = ledger.entered(
        costing(barber(week(), week(130, None)), capacity_cost=10), 3, week(140, 90)
    )
    after = track(later).scoreboard
    assert after[["earned", "planned"]].head(2).equals(before[["earned", "planned"]])
    assert [row.capacity_cost for row in later.actuals] == [9, 9, 10]
    promised = sum(each.profit for each in later.promised)
    assert promised == pytest.approx(first_plan().expected_profit)


def test_two_tabs_that_change_different_things_both_have_their_way():
    base = barber(week(), week(125), week(126))
    one = costing(ledger.removed(base, 3), capacity_cost=10)
    other = replace(ledger.entered(base, 1, {"requests": 119}), name="Ali's")
    for both in (copies.merged(one, other, base), copies.merged(other, one, base)):
        business = both.business
        assert [row.requests for row in business.actuals] == [119, 125] and not both.passed_over
        assert (business.name, business.answers.capacity_cost) == ("Ali's", 10)
    clash = copies.merged(barber(week(120)), barber(week(121))).business
    assert copies.decided(clash, clash.disputes[0], take_it=True) == barber(week(121))


@pytest.mark.parametrize(
    ("slip", "heading"),
    [
        ({"ad_spend": 4000}, "Ad spend is 4,000"),
        ({"price": 252}, "Price is 252"),
        ({"price": 2.2}, "Price is 2.20"),
        ({"capacity": 1200}, "Capacity is 1,200"),
        ({"served": 12}, "Served is 12"),
        ({"requests": 1240}, "Requests is 1,240"),
    ],
)
def test_a_far_figure_is_asked_about_by_its_column_and_teaches_nothing(slip, heading):
    review = track(business := barber(week(), week(**slip)))
    assert heading in track_words.doubts(review)[2]
    assert review.advice.schedule["ad_spend"].min() > 20
    assert review.belief.weights == pytest.approx(track(barber(week(), {})).belief.weights)
    for each in (review, confirmed := track(ledger.entered(business, 2, {"status": "usual"}))):
        last = each.scoreboard.iloc[-1]
        assert last["carrying_on_low"] <= last["carrying_on"] <= last["carrying_on_high"]
    assert not confirmed.doubts and confirmed.belief.lessons.taught[1]


def test_a_small_firms_empty_month_is_a_month_with_its_costs():
    firm = describe_business(requests=3, capacity=4, price=3000, capacity_cost=1500, period="month")
    review = track(firm, pd.DataFrame({"requests": [3, 0, 4, 2], "served": [3, 0, 4, 2]}))
    assert "earned 3,000 in 4 months" in track_words.score(review)  # 9 × 3,000 less 4 × 6,000
    assert not review.doubts and review.belief.lessons.taught.all()
    assert 2 < review.advice.today.schedule["requests"][0] < 3.2


def test_a_price_with_three_decimals(tmp_path):
    pump = describe_business(requests=9000, price=1.479, serving_cost=1.2, capacity_cost=0.05)
    rows = pd.DataFrame({"requests": [9100], "price": [1.499]})
    (file := tmp_path / "a.csv").write_text("requests;price\n9100;1,499")
    assert track(pump, rows).table["price"][0] == track(pump, file).table["price"][0] == 1.499


def test_a_wait_is_kept_and_a_queue_may_serve_more_than_book():
    business = track(barber(), pd.DataFrame({"requests": [124], "wait": [2.5]})).business
    rows = pd.DataFrame({"period": [2], "requests": [110], "served": [118], "wait": [2.4]})
    table = track(load_business(dump_business(business).encode()), rows).table
    assert table["wait"][:2].tolist() == [2.5, 2.4] and table["served"][1] == 118


def test_a_row_that_lacks_those_served_keeps_its_requests():
    rows = pd.DataFrame({"requests": [124, 131], "served": [112, None]})
    late = track(barber(), rows).business.actuals[1]
    assert (late.requests, late.served) == (131, None) and 100 < late.sold < 131
