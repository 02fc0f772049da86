"""A history on Set up. Uploads stay in the visitor's session, in memory."""
