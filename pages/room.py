"""Room: the teacher's page, for the projector."""

from wom_ui.classroom import page
from wom_ui.classroom.teacher import projector

page.begin("Who can run the firm best?")
projector.draw()
