"""Logs: a row for each order, booking or call, or for each line of one."""
