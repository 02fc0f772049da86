"""Questions about a scenario that take many solves or many runs."""
