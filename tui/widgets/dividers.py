"""The thin lines that divide one panel from the next."""

from tui.text.lines import Line, TextStyle, graphic, join, line


def title_rule(title: str, width: int) -> Line:
    """Draw a heading with a horizontal line after it."""
    start = line(f" {title} ", TextStyle.HEADING)
    return join(start, graphic("─" * (width - start.cells - 1)))


def with_left_rule(lines: list[Line], height: int) -> list[Line]:
    """Put a vertical line down the left of a panel."""
    return [join(graphic("│"), one) for one in [*lines, *[Line()] * height][:height]]
