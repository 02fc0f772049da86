"""From rows to one series of figures, an entry a period."""
