"""The Textual widgets that the screens are made of, and the tables that they draw.

Most are panels, which use the Line API and redraw only when what they show has changed.
"""
