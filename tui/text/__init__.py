"""Plain text for the command line and the screen alike: cell widths, wrapping, descriptions.

Nothing here imports Textual.
"""
