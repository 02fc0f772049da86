"""Several files as one history, joined by date."""
