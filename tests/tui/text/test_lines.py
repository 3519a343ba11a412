import unicodedata

from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from tui.text.cells import wrap
from tui.text.lines import SECOND_HALF, line


@given(st.text())
def test_no_text_can_draw_a_control_or_a_character_of_disputed_width(text):
    drawn = line(text)
    shown = drawn.text.replace(SECOND_HALF, "")
    assert sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in shown) == drawn.cells
    assert not any(unicodedata.east_asian_width(c) == "A" for c in shown)
    assert not any(unicodedata.category(c)[0] == "C" for c in shown)


@given(st.text("ab 、。漢字"), st.integers(2, 12))
def test_wrapping_fits_the_width_and_loses_only_spaces(text, cells):
    lines = wrap(text, cells)
    assert max(map(cell_len, lines)) <= cells
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
