"""The parts of the Your data page. Uploads stay in the visitor's session, in memory."""
