"""Reads other loggers' files and spreadsheets into a log.

There is one module for each format, beside the parsers that the formats share.
"""
