"""The operating logic: the entry line, ESM, tuning, the clock and resuming a position.

Nothing here imports Textual or draws; the widgets show this state.
"""
