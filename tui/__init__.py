"""The terminal: the command line, and the Textual app with its screens and actions.

Only the commands that open the screen import Textual.
"""
