"""The data types of a contest: bands, callsigns, exchanges, categories, entries and QSOs.

Reading them from a rule file belongs in loader, and scoring them in scoring.
"""
