"""Sharing one log between positions: on one Pi, through a NATS server, or by merging files.

Only whole journal lines and short status messages are exchanged.
"""
