"""Helpers that every package but radio uses: errors, text cleaning and translation.

Nothing here knows about contests.
"""
