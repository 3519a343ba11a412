"""What counts in a contest: rule files, the scorer and the entry checks.

Nothing here reads or writes a file, except to load the package's own data.
"""
