"""Exact profit against capacity and price, behind a tab of Decide."""
