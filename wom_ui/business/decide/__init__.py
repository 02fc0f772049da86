"""The advice on Decide."""
