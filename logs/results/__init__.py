"""Does the organiser's work: reads the submitted logs, cross-checks and ranks them, and reports.

Checks of a single log that an entrant can also run belong in rules.checks.
"""
