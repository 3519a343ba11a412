"""The scorer, which gives each QSO its points and multipliers and finds the dupes.

The screen, the checks, the exports and the results all ask this one scorer.
"""
