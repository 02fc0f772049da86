"""The first screen: both firms in one scenario, and how they change with an input."""
