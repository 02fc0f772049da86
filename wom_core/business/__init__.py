"""A real business: its record, its money and dates, and the way from its figures to advice."""
