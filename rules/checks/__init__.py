"""The checks of a log against the rules, shared by the entrant and the organiser.

A check returns findings; showing them belongs in logs.submission and logs.results.
"""
