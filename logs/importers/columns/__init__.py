"""Chooses which column of a table holds which field, by the reading that fits the contest best.

`sample.py` describes the columns. One module for each group of fields rates the columns that could
hold them, and `choosing.py` picks the best combination.
"""
