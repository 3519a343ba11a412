"""The terminal sizes, in columns and rows, at which the layout of the screen changes."""

SMALLEST_FRAMED = (40, 12)
"""Below this the entry line has no frame, and the status line and the checks are left out."""
FULL_SIZE = (80, 24)
TWO_COLUMNS_FROM = 72
"""Columns. Below this there is no room for the grid and the score beside the log."""
GRID_ABOVE_LOG_FROM = 36
"""Rows. From this a narrow screen has the grid above the log."""
WIDE_FROM = (120, 36)
ALL_CHECKS_FROM = 20
"""Rows. Below this the checks under the entry line share one line."""
