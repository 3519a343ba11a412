"""Makes a log ready for the organiser: the station profile, the summary and the entry check.

Writing it in a file format belongs in logs.exporters.
"""
