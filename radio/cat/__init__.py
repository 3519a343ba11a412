"""Rig control (CAT): one driver for each protocol, and the polling and tuning that they share.

Opening and reconnecting the port belongs in radio.ports.
"""
