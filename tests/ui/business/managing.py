"""A business, and filling in its pages under AppTest."""

from dataclasses import replace
from datetime import date

from tests.ui import driving
from tests.ui.driving import button
from wom_core import describe_business
from wom_ui.shell.routes import page_file

SYMBOLS = "[αΛΩ₁ₐ]|naive|aware|nan\\b|e-0"


def takeaway(actuals=(), **changes):
    figures = {"requests": 960, "capacity": 1400, "turned_away": 40, "price": 24}
    figures |= {"serving_cost": 9.5, "capacity_cost": 5, "ad_spend": 150, "campaign_spend": 500}
    figures |= {"name": "Luigi's", "currency": "EUR", "period": "week", "start": date(2027, 1, 4)}
    return replace(describe_business(**figures | changes), actuals=actuals)


def text(app):
    return driving.text(app).replace("\u2060", "")


def mine(app):
    return app.session_state["my_business"].business


def box(app, label):
    return next(each for each in app.text_input if each.label == label)


def answered(app, **answers):
    for name, value in answers.items():
        app.text_input(key=f"answer_{name}").set_value(str(value))
        app.session_state["optional"] = True
        app.run()
    return app


def table(app):
    return driving.sent_to("ledger", app.main)


def entered(app, period=None, **figures):
    """Typed into the table of periods; by default, into the coming one."""
    row = table(app)["rows"][(period or table(app)["done"] + 1) - 1]
    cells = {name: [str(value), row["cells"][name]] for name, value in figures.items()}
    return driving.told(app, "typed", id=mine(app).id, rows={str(row["period"]): cells})


def pressed(app, label, page):
    """AppTest does not follow a switch of page beyond the run that makes it."""
    return button(app, label).click().run().switch_page(page_file(page)).run()
