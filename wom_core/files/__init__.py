"""What users store and bring: scenario files, links and tables."""
