"""Callsign lookup: the call history of earlier logs, and partial search in lists of calls.

Everything here can be rebuilt from the journals and the master list.
"""
