"""Writes a submission as JARL e-log, Cabrillo, ADIF, CSV or printable sheets.

There is one module for each format. `exporting` lists them, and `pipeline` runs a whole export.
"""
