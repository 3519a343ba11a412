"""The tests' own screen shows what pyte's does."""

import pyte
from hypothesis import given
from hypothesis import strategies as st

from tests.screen import Screen

TEXTS = ["JA1AAA", "三重", "\u0301", "\r\n", "\x1b[H", "\x1b[2;4H", "\x1b[K", "\x1b[2J", "\x1bM"]
SIZES = st.tuples(st.integers(1, 4), st.integers(4, 12))


def shown(screen):
    try:
        return screen.display
    except (AssertionError, IndexError):
        return "half of a wide character"


@given(st.lists(st.sampled_from(TEXTS) | SIZES, min_size=10))
def test_the_rows_are_those_that_pyte_renders(steps):
    ours, theirs = Screen(10, 3), pyte.Screen(10, 3)
    for step in steps:
        for screen in (ours, theirs):
            if isinstance(step, str):
                pyte.Stream(screen).feed(step)
            else:
                screen.resize(*step)
        assert shown(ours) == shown(theirs)
