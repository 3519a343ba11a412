"""Draws a text field that may be longer than the room it has."""

from tui.operating.text_field import TextField
from tui.text.lines import Line, TextStyle, line


def draw_field(
    field: TextField, cells: int, style: TextStyle = TextStyle.FIELD
) -> tuple[Line, int]:
    """Return the part of a field that is in view, and the cursor's column in it.

    The cursor may be just past the last cell.
    """
    start = max(0, field.cursor - cells)
    while line(field.text[start : field.cursor]).cells > cells > 0:
        start += 1
    column = line(field.text[start : field.cursor]).cells
    return line(field.text[start:], style).fit(cells, style), column
