import re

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
        assert re.match(r"\*\*(Figure [3-9][abc]?|Appendix M)\.", app.markdown[0].value)
    assert inputs(button(app, "Open in Plan").click().run()) == vars(cycling_example(version))


def test_the_tables_and_the_eleven_sets(visit):
    for figure in experiments():
        assert "rows** of Appendix" in text(visit("paper", figure=figure, tab="plans-and-states"))
    assert len(visit("paper", tab="the-eleven-sets-ω").table[0].value) == 11


def test_the_quick_study_gives_no_verdict_and_says_whose_reading_it_is(visit):
    said = text(visit("study", tab="the-papers-claims"))
    assert "readings are ours" in said and "gives no verdict" in said
    assert not re.search("Agrees|Disagrees", said)
