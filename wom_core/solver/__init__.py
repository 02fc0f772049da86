"""The exact solver. docs/solver.md explains the method."""
