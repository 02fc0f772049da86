"""The regression on a history: its calendar, its evidence and its forecast."""
