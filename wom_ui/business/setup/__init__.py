"""The questions that make a business, with or without a history."""
