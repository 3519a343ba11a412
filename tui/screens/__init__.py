"""The Textual screens: the operating screen, the forms, the lists and the yes-or-no question.

Screens arrange widgets and route keys; their layout and colours are in app.tcss.
"""
