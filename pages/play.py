"""Play: join a class's room, or run the firm alone and then see what each move cost."""

from wom_ui.classroom import page
from wom_ui.classroom.game import alone, session
from wom_ui.classroom.student import join_form

title = page.begin("Can you run the firm?")
if not session.mode().fixed:
    with title:
        join_form.code_box()
alone.draw()
