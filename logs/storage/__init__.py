"""Where Noroshi keeps its files, and how they are written safely.

The journal has its own append-only writing, in logs.journal.
"""
