import pytest

from tests.ui.driving import text
from tests.ui.test_pages import EXTREMES
from wom_core.model.parameters import PARAMETERS
from wom_core.model.presets import AIRLINE, CLEANING


@pytest.mark.parametrize("name", PARAMETERS)
def test_sensitivity_to_any_parameter(name, visit, charts):
    for scenario in (AIRLINE, EXTREMES[1]):
        assert not visit("sensitivity", scenario, vary=name).error
        assert charts["sweep"].layout["xaxis"]["title"]["text"] == PARAMETERS[name].label


def test_states_explains_the_missing_thresholds(visit):
    assert "do not exist" in text(visit("states", CLEANING, tab="thresholds"))


def test_a_message_on_a_page_uses_labels(visit):
    app = visit(price="5", ad_low="7")
    said = " ".join(own.value for own in [*app.error, *app.warning])
    assert "above the capacity cost," in said and "Low ad level must" in said and "_" not in said
