"""The painter's changes add up to the cells that it was given, in few bytes."""

import pyte
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip

from tui.terminal.painter import Painter
from tui.text.lines import SECOND_HALF, join, line

WIDTH, HEIGHT = 25, 3
# Each style, and the text colour, background, bold and reverse that pyte should show for it.
STYLES = {
    "": ("default", "default", False, False),
    "bold": ("default", "default", True, False),
    "cyan": ("cyan", "default", False, False),
    "bold green reverse": ("green", "default", True, True),
    "bold bright_white on blue": ("brightwhite", "blue", True, False),
    "black on bright_white": ("black", "brightwhite", False, False),
}

texts = st.text("ab 漢字", max_size=9) | st.just(" " * 13) | st.just(" " * 7)
runs = st.lists(st.tuples(texts, st.sampled_from(list(STYLES))), max_size=4)
puts = st.lists(st.tuples(st.integers(0, WIDTH), st.integers(0, HEIGHT), runs), max_size=4)
cursors = st.none() | st.sampled_from([(0, 0), (7, 1), (24, 2)])


@settings(max_examples=300)
@given(st.lists(st.tuples(puts, cursors), min_size=1, max_size=5))
def test_the_terminal_ends_up_showing_the_cells(frames):
    screen, painter = pyte.Screen(WIDTH, HEIGHT), Painter(WIDTH, HEIGHT)
    stream = pyte.Stream(screen)
    stream.feed("\x1b[?7l\x1b[?25l")
    pens = {name: painter.pens.pen_for(Style.parse(name)) for name in STYLES}
    looks = {pen: STYLES[name] for name, pen in pens.items()}
    for changes, cursor in frames:
        for x, y, parts in changes:
            painter.put(x, y, join(*(line(text, pens[style]) for text, style in parts)))
        stream.feed(painter.changes(cursor))
        for y, row in enumerate(painter._wanted):
            for x, (character, pen) in enumerate(zip(*row, strict=True)):
                cell, (colour, background, bold, reverse) = screen.buffer[y][x], looks[pen]
                assert cell.data == character.replace(SECOND_HALF, "")
                assert (cell.bg, cell.reverse) == (background, reverse)
                assert character == " " or (cell.fg, cell.bold) == (colour, bold)
        assert screen.cursor.hidden == (cursor is None)
        assert cursor in (None, (screen.cursor.x, screen.cursor.y))


def test_an_unchanged_screen_costs_nothing_and_an_echo_one_byte():
    painter = Painter(WIDTH, 1)
    painter.put(0, 0, line("JA"))
    painter.changes((2, 0))
    painter.put(0, 0, line("JA"))
    assert painter.changes((2, 0)) == ""
    painter.put(0, 0, line("JA1"))
    assert painter.changes((3, 0)) == "1"


@pytest.mark.parametrize(
    ("ascii_only", "graphics", "shown"),
    [(False, True, "╭─1[2J漢?"), (False, False, "+-1[2J漢?"), (True, False, "+-1[2J???")],
)
def test_what_textual_renders_is_made_safe_for_the_terminal(ascii_only, graphics, shown):
    painter = Painter(WIDTH, 1, ascii_only)
    painter.use_graphics(graphics)
    painter.changes((0, 0))
    painter.put_strip(0, 0, Strip([Segment("╭─①\x1b[2J", None), Segment("漢Ω")]))
    screen = pyte.Screen(WIDTH, 1)
    pyte.Stream(screen).feed(painter.changes(None))
    assert screen.display[0].rstrip() == shown
