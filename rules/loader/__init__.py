"""Reads and validates TOML rule files, and lists the contests that ship with Noroshi.

Each section of a rule file has its own module; rulefile puts them together.
"""
