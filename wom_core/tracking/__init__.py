"""What really happened, against the forecast; and what to do next."""
