"""Play: run the firm a period at a time, then see what each move cost."""

from wom_ui.classroom.game import alone
from wom_ui.shell import frame

frame.begin("Can you run the firm?")
alone.draw()
