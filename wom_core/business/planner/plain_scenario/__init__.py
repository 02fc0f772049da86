"""Advice and tracking for a plain scenario, whose equations are taken to be true.

Its inputs may be off by stated shares, and the feedback rule times its campaigns.
"""
