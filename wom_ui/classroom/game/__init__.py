"""The game as one player sees it, alone or in a room."""
