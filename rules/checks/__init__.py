"""Checks a log against the rules, for the entrant and the organiser alike.

A check returns findings; showing them belongs in logs.submission and logs.results.
"""
