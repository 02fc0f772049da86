"""The Paper and Study pages."""
