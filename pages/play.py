"""Play: run the firm a period at a time, then see what each move cost."""

from wom_ui import shell
from wom_ui.classroom import board, review, session

shell.begin("Can you run the firm?")
game = session.game()
(review if game.finished else board).draw(game)
