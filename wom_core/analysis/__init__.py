"""Questions that take many solves or many runs."""
