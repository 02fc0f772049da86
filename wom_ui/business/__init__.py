"""A firm's own history, its stress test, its decisions and what it takes away."""
