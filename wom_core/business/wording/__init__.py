"""Results in a manager's words. Bold is marked as in Markdown."""
