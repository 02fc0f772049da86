"""Reading and pressing a page under AppTest."""

from wom_core.formats.links import about_to_query, to_query

OPEN_GROUP = {"additions": True}  # the sidebar's closed group


def text(app):
    return " ".join(block.value for block in [*app.main.markdown, *app.main.caption])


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
