"""The ways to send CW: CAT, DTR/RTS or GPIO lines, WinKeyer and cwdaemon.

Each keyer queues text, reports its progress and stops at once on request.
"""
