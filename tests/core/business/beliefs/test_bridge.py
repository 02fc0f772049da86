from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from wom_core import advise
from wom_core.business.beliefs.bridge import starting_on, up_to_date
from wom_core.business.beliefs.from_fit import business_from_fit
from wom_core.business.fit.fit import fit
from wom_core.business.history.read import File, read
from wom_core.business.history.read_options import Choices

TRUTHS = {
    "W-MON": lambda days: 500 + 150 * np.sin(2 * np.pi * days.day_of_year.to_numpy() / 365.25),
    "D": lambda days: np.array([60, 70, 80, 90, 150, 170, 100])[days.day_of_week],
}


@pytest.mark.parametrize("step", TRUTHS)
def test_a_plan_from_an_old_history_starts_today_with_todays_season(step):
    days = pd.date_range(end="2026-08-31", periods=160, freq=step)
    asked = np.random.default_rng(1).poisson(TRUTHS[step](days))
    rows = pd.DataFrame({"date": days, "requests": asked, "served": asked})
    found = fit(read([File("a.csv", rows.to_csv(index=False).encode())], Choices()).history)
    stale = business_from_fit(found, {"price": 20, "capacity_cost": 5, "capacity": None})
    today = date(2026, 12, 25)
    fresh = up_to_date(stale, found, today)
    assert today <= fresh.start.date() < today + timedelta(7) and "bridges" in str(fresh.warnings)
    assert fresh.answers.measured.level_error >= stale.answers.measured.level_error
    assert up_to_date(stale, found, date(2026, 8, 1)) == stale
    for business in (fresh, starting_on(fresh, today + timedelta(17))):
        coming = advise(business).today.schedule.head(7)
        truth = TRUTHS[step](pd.DatetimeIndex(coming["date"]))
        assert coming["requests"].to_numpy() == pytest.approx(truth, rel=0.12)
