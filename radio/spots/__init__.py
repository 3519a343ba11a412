"""Spots, which say who was heard on which frequency, and the DX cluster as a source of them.

Whether a station is worth working is for the logger to say.
"""
