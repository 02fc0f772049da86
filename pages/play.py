"""Play: run the firm a period at a time, then see what each move cost."""

from wom_ui.classroom import page
from wom_ui.classroom.game import alone

page.begin("Can you run the firm?")
alone.draw()
