"""Reads the logs of other programs. `detect.read_sheet` is the way in."""
