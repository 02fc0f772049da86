"""A student in a room."""
