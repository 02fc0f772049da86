"""Play: run the firm a period at a time, then see what each move cost."""

from wom_ui.classroom import board, review, session
from wom_ui.shell import frame

frame.begin("Can you run the firm?")
game = session.game()
(review if game.finished else board).draw(game)
