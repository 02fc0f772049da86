"""From answers, a fit and tracked figures to the markets that a business may be in."""
