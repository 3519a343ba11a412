"""Rig control (CAT): one driver for each protocol, and the table of rig models.

Opening and reconnecting the port belongs in radio.ports.
"""
