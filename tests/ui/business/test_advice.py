import pytest

from tests.ui.driving import button, inputs, text
from wom_core.paper.experiments import cycling_example


def test_stress_inputs_and_the_question(visit):
    app = visit("stress", cycling_example())
    app.multiselect(key="unsure_names").select("price").run()
    app.slider(key="noise").set_value(3.0).run()
    assert "price (p) ±5%" in text(app) and "noise: 3%" in text(app)
    app.number_input[0].set_value(7)
    app.number_input[1].set_value(0.52).run()
    assert "In period 7, with a reputation of 0.52: **advertise" in text(app)


def test_decide_applies_a_choice(visit):
    app = button(visit("decide"), "Apply the aware firm's choice").click().run()
    assert inputs(app)["capacity"] == pytest.approx(950, abs=1) and "no change" in text(app)
