"""Format 4's samples. Like those of the earlier formats, they never change."""

import json
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.test_compatibility import CONSTANT, FOLLOWED
from wom_core import Scenario, advise, track
from wom_core.business.answers import Answers, Measured
from wom_core.business.levers import Adopted, Brief, Setting, Trial
from wom_core.business.record import Actual, Business, Practice
from wom_core.business.wording.track_words import score
from wom_core.formats.business_file import dump_business, load_business
from wom_core.formats.links import about_from_query, from_query

FIXTURES = Path(__file__).parent / "fixtures"
UNEVEN = replace(CONSTANT, unevenness=0.12, turnaway_weight=0.5, serving_cost=4)
LEARNING = Business(
    scenario=UNEVEN,
    name="Café & co",
    period="week",
    start=FOLLOWED.start,
    today=Practice(420, 600, 18, 350),
    answers=Answers(
        requests=420,
        price=18,
        capacity=350,
        turned_away=90,
        serving_cost=4,
        capacity_cost=6,
        overheads=500,
        ad_spend=600,
        capacity_step=50,
        periods=16,
        lasting_ad_lift=0.05,
        closed=(3, "12-24..01-01"),
        market_index=tuple(round(0.74 + 0.01 * week, 3) for week in range(52)),
        measured=Measured(price=(1.8, 0.4), busy_period=(450, 110), level_error=0.03, drift=0.01),
    ),
    brief=Brief(trials=False),
    adopted=Adopted(
        Setting(18, 400, 500, 1200, trial=Trial("price", 19, 17, 5, 4)),
        UNEVEN,
        Setting(18, 350, 600, 1200),
    ),
    actuals=(
        Actual(431, 340, 600, 18, 350),
        Actual(120, 120, 600, 18, 350, "odd"),
        Actual(status="closed"),
        Actual(425, None, 600, 18),
    ),
)


def test_a_format_4_file():
    assert load_business((FIXTURES / "format-4-scenario.json").read_bytes()) == LEARNING


def test_a_format_4_link():
    link = json.loads((FIXTURES / "format-4-links.json").read_text())["link"]
    query = dict(parse_qsl(urlsplit(link).query))
    opened = Business(scenario=Scenario(**from_query(query)[0]))
    assert about_from_query(opened, query) == (LEARNING, [])


def test_stored_businesses_are_advised_and_tracked():
    for name, coming in (("2", 1), ("3", 4), ("4", 5)):
        business = load_business((FIXTURES / f"format-{name}-scenario.json").read_bytes())
        advice = advise(business)
        assert advice.schedule["period"][0] == track(business).period == coming
        assert [a.requests for a in advice.business.actuals] == [
            a.requests for a in business.actuals
        ]
        assert advice.business.options == business.options


def test_its_money_is_what_its_release_made_of_it():
    review = track(LEARNING)  # its season starts at 0.74, and so must be read from that entry
    last = review.scoreboard.iloc[-1]
    assert (round(last["earned"]), round(last["planned"])) == (1537, 4306)
    assert round(review.advice.current_profit) == 24_829


@pytest.mark.parametrize(("name", "earned"), [("tracked", 31_842.8), ("finished", 64_686)])
def test_format_3_is_costed_at_its_adopted_capacity_and_its_promise_is_not_made_up(name, earned):
    stored = load_business((FIXTURES / f"format-3-{name}.json").read_bytes())
    s = stored.scenario
    by_hand = sum(
        (a.price - s.serving_cost) * a.served - s.capacity_cost * s.capacity - a.ad_spend
        for a in stored.actuals
    )
    saved_by_format_4 = replace(track(stored).business, actuals=stored.actuals)
    for business in (stored, advise(stored).business, saved_by_format_4):
        review = track(load_business(dump_business(business).encode()))
        assert review.scoreboard["earned"].iloc[-1] == pytest.approx(by_hand) == earned
        assert "was not stored" in score(review) and "expected" not in score(review)
