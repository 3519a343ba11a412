"""What reaches the terminal: cells of certain width, and changes that add up to the frame."""

import unicodedata

import pyte
import pytest
from hypothesis import given
from hypothesis import strategies as st

from logs.journal.entry_settings import EntrySettings
from rules.loader.catalog import contest_ids, rule_sets
from tests.support import qso
from tests.terminal import ESC, UP
from tui.actions.table import ACTIONS
from tui.drawing import SECOND_HALF, Frame, Look, block, join, line
from tui.language import choose_language
from tui.terminal.painter import Painter
from tui.terminal.themes import styles
from tui.text.cells import width

runs = st.tuples(st.text("ab 漢字", max_size=9) | st.just(" " * 13), st.sampled_from(Look))
rows = st.lists(runs, max_size=4).map(lambda parts: join(*(line(*part) for part in parts)))
frames = st.builds(
    Frame,
    st.lists(rows, max_size=3).map(lambda lines: block(lines, 25, 3)),
    st.none() | st.tuples(st.integers(0, 24), st.integers(0, 2)),
)


@given(st.lists(frames, min_size=1, max_size=4), st.sampled_from(["dark", "light"]))
def test_painting_the_changes_gives_the_frame(sequence, theme):
    screen = pyte.Screen(25, 3)
    stream, painter, old = pyte.Stream(screen), Painter(styles(theme)), Frame(block([], 25, 3))
    stream.feed("\x1b[?7l\x1b[?25l")
    for frame in sequence:
        stream.feed(painter.changes(old, frame))
        old = frame
        for y, row in enumerate(frame.lines):
            for x, (character, look) in enumerate(zip(*row, strict=True)):
                cell = screen.buffer[y][x]
                assert cell.data == character.replace(SECOND_HALF, "")
                assert cell.reverse == bool(styles(theme)[look].reverse)
        assert screen.cursor.hidden == (frame.cursor is None)
        assert frame.cursor in (None, (screen.cursor.x, screen.cursor.y))


def test_an_unchanged_frame_costs_nothing_and_an_echo_one_byte():
    painter = Painter(styles("dark"))
    old, new = (Frame(block([line(t)], 25, 1), (len(t), 0)) for t in ("JA", "JA1"))
    assert (painter.changes(old, old), painter.changes(old, new)) == ("", "1")


@given(st.text())
def test_no_text_can_draw_a_control_or_a_character_of_disputed_width(text):
    drawn = line(text)
    shown = drawn.text.replace(SECOND_HALF, "")
    assert width(shown) == drawn.cells
    assert not any(unicodedata.east_asian_width(c) == "A" for c in shown)
    assert not any(unicodedata.category(c)[0] == "C" for c in shown)


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("contest_id", contest_ids())
async def test_every_page_is_80_cells_of_certain_width(sit, contest_id, language):
    choose_language(language)
    contest = rule_sets(contest_id)[-1]
    category = next(iter(contest.categories.values()))
    setup = EntrySettings(contest_id, 2027, "JA2ZZZ", category.code, "25ME", practice=True)
    op = sit(setup, [qso(memo="①→○ \x1b[2J é 😀")], rig="sim", keyer="sim")
    pages = (
        "help",
        "dupes",
        "mults",
        "score",
        "crew",
        "warnings",
        "profile",
        "entry",
        "check",
        "logs",
    )
    for keys in ("", "ssb\r", "ja2aaa 1", UP, ":edit\r", *(f":{page}\r" for page in pages)):
        for row in op.type(keys).lines:
            assert width(row) == 80
            assert not [c for c in row if unicodedata.east_asian_width(c) == "A" or c < " "]
        op.type(ESC)


async def test_a_larger_terminal_shows_more_and_a_smaller_one_says_so(sit):
    op = sit(qsos=[qso(f"JA1A{a}{b}", memo="note") for a in "ABCD" for b in "ABCDE"])
    assert op.text.count("08:30") == 6
    op.size = (132, 50)
    assert (op.text.count("08:30"), op.text.count("note")) == (20, 20)
    op.size = (60, 20)
    assert "too small: 60x20" in op.text
    assert len(op.type("ja9new 54\r").book.qsos) == 21


async def test_help_lists_every_action(sit):
    text = sit(size=(80, 100)).type("?").text
    assert [name for name in ACTIONS if f":{name} " not in text] == []
