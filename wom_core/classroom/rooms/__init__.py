"""Live classrooms, kept in a database that several servers can share."""
