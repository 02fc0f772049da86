"""Format 5's samples. Like those of the earlier formats, they never change."""

import json
from dataclasses import replace
from urllib.parse import urlsplit

import pytest

from tests.test_format_4 import FIXTURES, LEARNING
from wom_core import track
from wom_core.business.record import Actual, Dispute, Planned, Promise
from wom_core.errors import InputError
from wom_core.formats.business_file import from_text, load_business
from wom_core.formats.ledger_parts import identified

OPENED = Actual(None, None, 600, 18, 350, "", None, 4, 6, 500, Planned(18, 350, 600))
LEDGER = replace(
    LEARNING,
    id="0123456789abcdef",
    actuals=(
        replace(OPENED, requests=431, served=360, capacity=360, is_stretched=True, wait=1.5),
        OPENED,
        replace(OPENED.emptied, requests=12, status="closed"),
        replace(OPENED, requests=425, estimated=330, ad_spend=0, capacity_cost=5),
    ),
    promised=(Promise(1400, 1000, 1700),) * 16,
    disputed=(Dispute(4, replace(OPENED, requests=452, served=340)),),
)


def test_a_format_5_file_and_its_money():
    stored = load_business((FIXTURES / "format-5-scenario.json").read_bytes())
    assert (stored, stored.id) == (LEDGER, LEDGER.id)
    last = track(stored).scoreboard.iloc[-1]
    assert last["earned"] == (14 * 360 - 6 * 360 - 600 - 500) + (14 * 330 - 5 * 350 - 500)
    assert last[["planned", "planned_low", "planned_high"]].tolist() == [2800, 2000, 3400]


def test_a_format_5_link():
    text = urlsplit(json.loads((FIXTURES / "format-5-links.json").read_text())["link"]).fragment
    assert from_text(text) == LEDGER
    for damaged in (text[:-9], "é", ""):
        with pytest.raises(InputError, match="cut short"):
            from_text(damaged)


def test_the_id_that_an_older_business_gets_never_changes():
    assert identified(LEARNING).id == "fa7b155fc595a2cd"
