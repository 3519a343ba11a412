"""The shortest simple way from one frame to the next, as terminal codes."""

import re
from collections.abc import Iterator, Mapping

from rich.color import ColorSystem
from rich.style import Style

from tui.drawing import SECOND_HALF, Frame, Line, Look

HIDE_CURSOR, SHOW_CURSOR = "\x1b[?25l", "\x1b[?25h"

_WORTH_A_JUMP = 7  # unchanged cells that cost more to print again than to skip
_BLANKS = re.compile(" {12,}")


class Painter:
    def __init__(self, styles: Mapping[str, Style]) -> None:
        self._pens = {look: _pen(style) for look, style in styles.items()}
        # Erasing gives the terminal's own background, so it serves only where that is wanted.
        self._can_erase = not styles[Look.PLAIN]

    def changes(self, old: Frame, new: Frame) -> str:
        """Both frames have the same size. The pen is plain before and after."""
        codes, pen, place = [], "", old.cursor
        for row, (was, now) in enumerate(zip(old.lines, new.lines, strict=True)):
            if was == now:
                continue
            for start, end in _differences(was, now):
                codes.append(_move(place, (start, row)))
                for text, look in now.runs(start, end):
                    if self._pens[look] != pen:
                        pen = self._pens[look]
                        codes.append(f"\x1b[0;{pen}m" if pen else "\x1b[m")
                    codes.append(self._short(text) if look == Look.PLAIN else text)
                place = (end, row) if end < now.cells else None
        if pen:
            codes.append("\x1b[m")
        if new.cursor:
            codes.append(_move(place, new.cursor))
        if bool(new.cursor) != bool(old.cursor):
            codes.append(SHOW_CURSOR if new.cursor else HIDE_CURSOR)
        return "".join(codes)

    def _short(self, text: str) -> str:
        if not self._can_erase:
            return text
        return _BLANKS.sub(lambda run: f"\x1b[{len(run[0])}X\x1b[{len(run[0])}C", text)


def _pen(style: Style) -> str:
    return style.render("|", color_system=ColorSystem.STANDARD).partition("|")[0][2:-1]


def _move(old: tuple[int, int] | None, new: tuple[int, int]) -> str:
    if old == new:
        return ""
    if old and old[1] == new[1]:
        return f"\x1b[{new[0] + 1}G"
    return f"\x1b[{new[1] + 1};{new[0] + 1}H"


def _differences(was: Line, now: Line) -> Iterator[tuple[int, int]]:
    cells = zip(was.text, now.text, was.looks, now.looks, strict=True)
    changed = [n for n, (a, b, c, d) in enumerate(cells) if a != b or c != d]
    start = changed[0]
    for last, following in zip(changed, [*changed[1:], now.cells + _WORTH_A_JUMP + 1], strict=True):
        if following - last > _WORTH_A_JUMP:
            # Never half of a wide character.
            yield (
                start - (now.text[start] == SECOND_HALF),
                last + 1 + (now.text[last + 1 : last + 2] == SECOND_HALF),
            )
            start = following
