"""The journal file of a log, and the Logbook that is built from its events.

Every change to a log goes through here, and is on the disk before it is shown.
"""
