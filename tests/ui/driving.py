"""Reading and pressing a page under AppTest."""

import json

from wom_core.formats.links import about_to_query, to_query

OPEN_GROUP = {"more_inputs": True, "additions": True}  # the sidebar's closed groups


def screen(app):
    """What the first screen is given to draw; nothing on another page."""
    sent = [json.loads(each.proto.json or "{}") for each in app.main.get("bidi_component")]
    return next((data for data in sent if data.get("script") == "screen"), {})


def text(app):
    first = screen(app)
    shown = [first["frame"]["answer"], *first["frame"]["texts"].values()] if first else []
    return " ".join([*shown, *(block.value for block in [*app.main.markdown, *app.main.caption])])


def button(app, label):
    return next(b for b in app.button if b.label == label)


def inputs(app):
    return app.session_state["inputs"].values


def link_of(business):
    return to_query(vars(business.scenario)) | about_to_query(business)


def reloaded(visit, app, page, **more):
    """A new visit with nothing but the address."""
    query = {k: v[0] if isinstance(v, list) else v for k, v in app.query_params.items()}
    return visit(page, **query | more)
