"""What was worked: the journal, its backup and sync, import, export and results.

This package uses rules, and knows nothing of the radio or the screen.
"""
