"""The parts of the Play, Teach and Lessons pages."""
