"""The two sources of markets: what is believed of a business, and what a scenario states."""
