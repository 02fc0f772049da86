from tests.ui.driving import text
from wom_core.model.presets import DEFAULT, NOODLE_BAR
from wom_core.paper.experiments import cycling_example


def box(app, label):
    return next(each for each in app.text_input if each.label == label)


def test_stress_inputs_and_the_question(visit):
    app = visit("stress", cycling_example())
    app.multiselect(key="unsure_names").select("price").run()
    app.slider(key="noise").set_value(3.0).run()
    assert "price (p) ±5%" in text(app) and "noise: 3%" in text(app)
    app = visit("stress", DEFAULT)
    app.number_input[0].set_value(6).run()
    box(app, "we had requests").set_value("500")
    box(app, "and served").set_value("350").run()
    assert "a reputation of 0.70: in period 7, **advertise" in text(app)
    assert "only 500 asked" in box(app, "and served").set_value("501").run().error[0].value


def test_the_noodle_bars_feedback_rule_is_said_as_a_simple_rule(visit):
    assert "Roughly: **Advertise high when reputation is below 0.55, up to period 8" in text(
        visit("stress", NOODLE_BAR)
    )
