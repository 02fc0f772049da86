"""Reading and pressing a page under AppTest."""

OPEN_GROUP = {"additions": True}  # the sidebar's closed group


def text(app):
    return " ".join(block.value for block in [*app.main.markdown, *app.main.caption])


def button(app, label):
    return next(b for b in app.button if b.label == label)


def inputs(app):
    return app.session_state["inputs"].values
