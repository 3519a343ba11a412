"""Reads a table: finds its headings, has `columns` choose the mapping, and reads each row by it.

Start at `reading.py`.
"""
