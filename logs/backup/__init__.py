"""The second copy of a journal on a USB drive.

It is written by a thread, so that a slow or missing drive cannot delay logging.
"""
