import pytest

from tests.ui.driving import button, inputs, text
from wom_core.paper.experiments import cycling_example, experiments


@pytest.mark.parametrize("version", ["recovered", "printed"])
def test_every_figure_of_the_paper(version, visit, charts, valid_figure):
    app = visit("paper").radio[0].set_value(version).run()
    for figure in [*experiments(), "cycle"]:
        app.selectbox[0].set_value(figure).run()
        assert not app.exception and f"With the {version}" in text(app)
        valid_figure(charts["figure"])
    assert inputs(button(app, "Open in Plan").click().run()) == vars(cycling_example(version))
