"""Devices that know the time: a GPS receiver behind gpsd, and a rig's clock or GPS.

They only report it. What is done with it is up to the logger.
"""
