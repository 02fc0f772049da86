"""The teacher's pages: a room on the projector, or a class by result code."""
