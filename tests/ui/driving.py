"""Reading and pressing a page under AppTest."""

import json

from wom_core.formats.links import about_to_query, to_query


def sent_to(script, block):
    sent = [json.loads(each.proto.json or "{}") for each in block.get("bidi_component")]
    return next((data for data in sent if data.get("script") == script), {})


def screen(app):
    """What the first screen is given to draw; nothing on another page."""
    data = sent_to("screen", app.main)
    return data and data | {"frame": json.loads(data["frame"])}


def boxes(app):
    """The sidebar's inputs, by name."""
    return sent_to("inputs", app.sidebar).get("boxes", {})


def edit(app, **changes):
    """As a browser reports them."""
    log = app.session_state["edit_log"]
    edits = [[log.applied + n, *pair] for n, pair in enumerate(changes.items(), start=1)]
    app.session_state["edits"] = {"sent": {"visit": log.visit, "edits": edits}}
    assert not app.run().exception and log.applied == edits[-1][0]
    return app


def text(app):
    shown = screen(app)["frame"]["texts"].values() if screen(app) else []
    return " ".join([*shown, *(block.value for block in [*app.main.markdown, *app.main.caption])])


def button(app, label):
    return next(b for b in app.button if b.label == label)


def inputs(app):
    return app.session_state["inputs"].values


def link_of(business):
    return to_query(vars(business.scenario)) | about_to_query(business)


def reloaded(visit, app, page, **more):
    """A new visit with nothing but the address, and what the browser has kept."""
    query = {k: v[0] if isinstance(v, list) else v for k, v in app.query_params.items()}
    kept, app = sent_to("device", app.main).get("copy"), visit(page, **query | more)
    return told(app, "found", **kept) if kept and "business" in query else app


def told(app, kind, **body):
    """A message of the device or of the table of periods, as a browser sends it."""
    link = app.session_state["device_link"]
    message = {"kind": kind, "number": link.applied + 1, **body}
    app.session_state["device"] = {"sent": {"visit": link.visit, "messages": [message]}}
    assert not app.run().exception and link.applied == message["number"]
    return app
