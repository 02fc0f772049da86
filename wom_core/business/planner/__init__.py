"""The one planner. `advise.py` has its steps, and docs/advice.md its method."""
