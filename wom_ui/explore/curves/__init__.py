"""Exact profit against capacity and price."""
