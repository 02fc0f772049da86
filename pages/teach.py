"""Teach: open a room, or run the game by result code."""

from wom_ui.classroom import page
from wom_ui.classroom.teacher import opening

page.begin("How do I run the game with a class?")
opening.draw()
