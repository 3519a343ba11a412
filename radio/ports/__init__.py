"""Serial ports, sockets and GPIO lines: finding, opening and reconnecting them.

What is said over a port belongs in radio.cat and radio.keyers.
"""
