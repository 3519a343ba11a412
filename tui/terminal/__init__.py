"""The Textual driver: it turns the terminal's bytes into keys, and sends only changed cells.

Everything that depends on Textual's internals belongs here.
"""
