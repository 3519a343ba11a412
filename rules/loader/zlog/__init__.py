"""Converts a zLog contest definition (.cfg and .dat) into a rule file.

Reading zLog's logs belongs in logs.importers.
"""
