"""Keeps a copy of the terminal's cells, and works out the bytes that bring it up to date."""

import re
from collections.abc import Iterator
from functools import lru_cache

from rich.cells import cell_len
from textual.strip import Strip

from tui.terminal.pens import PLAIN, Pens
from tui.text.cells import drawable, fit
from tui.text.lines import SECOND_HALF, Line

HIDE_CURSOR, SHOW_CURSOR = "\x1b[?25l", "\x1b[?25h"
Cell = tuple[int, int]
"""A column and a row."""

_GRAPHICS = "─│╭╮╰╯┌┐└┘▁▂▃▄▅▆▇█▼▲…"
_AS_ASCII = str.maketrans(_GRAPHICS, "-|++++++++___===##v^.")
_NOT_ASCII = re.compile("[^ -~]")
_SAVE_CURSOR, _RESTORE_CURSOR = "\x1b7", "\x1b8"
_LINE_FEED = "\v"  # the same to a terminal as a newline, to which the tty would add a return
_MOST_LINE_FEEDS = 4
_MOST_REPRINTED = 4  # bytes
_BLANKS = re.compile(" {11,}| {5,}$")
_FINAL_SKIP = re.compile("\x1b\\[([0-9]+)C$")


class Painter:
    """Everything that is drawn goes into these cells first, and only the changed ones are sent.

    `use_graphics` is whether box-drawing and block characters may be sent. With `ascii_only`,
    no other character may be either.
    """

    def __init__(self, width: int, height: int, ascii_only: bool = False) -> None:
        self.pens = Pens()
        self._ascii_only, self._use_graphics = ascii_only, False
        self._wanted: list[Line] = []
        self._pen = PLAIN
        self._shows_cursor = False
        self.resize(width, height)

    def resize(self, width: int, height: int) -> None:
        """Take a new size, and send every cell again: the terminal may have moved them."""
        rows = [*self._wanted, *[Line()] * height][:height]
        self._width, self._wanted = width, [row.fit(width) for row in rows]
        self._shown = [Line().fit(width)] * height
        self._dirty = set(range(height))
        self._must_clear = True
        self._position: Cell | None = None

    def use_graphics(self, is_allowed: bool) -> None:
        self._use_graphics = is_allowed
        self._dirty.update(range(len(self._wanted)))

    def put(self, x: int, y: int, cells: Line) -> None:
        """Set a run of cells. Its styles are pens."""
        if y >= len(self._wanted) or x >= self._width:
            return
        row, cells = self._wanted[y], cells.fit(min(cells.cells, self._width - x))
        left, end = row.fit(x), x + cells.cells
        right = row.text[end:]
        if right[:1] == SECOND_HALF:
            right = " " + right[1:]
        text, pens = left.text + cells.text + right, left.styles + cells.styles + row.styles[end:]
        self._wanted[y] = Line(text, pens)
        self._dirty.add(y)

    def put_strip(self, x: int, y: int, strip: Strip) -> None:
        """Set a run of cells from what Textual has rendered."""
        texts, pens = [], []
        for text, style, _control in strip:
            is_plain = text.isascii() and text.isprintable()
            texts.append(text if is_plain else "".join(map(_as_cells, text)))
            pens.append(self.pens.pen_for(style) * len(texts[-1]))
        self.put(x, y, Line("".join(texts), "".join(pens)))

    def changes(self, cursor: Cell | None) -> str:
        """Return what to send so that the terminal shows the cells, with the cursor there."""
        codes = []
        if self._must_clear:
            codes.append("\x1b[m\x1b[2J")
            self._must_clear, self._pen = False, PLAIN
        start, pen = self._position, self._pen
        for y in sorted(self._dirty):
            row = self._sendable(self._wanted[y])
            if row != self._shown[y]:
                self._paint_row(y, self._shown[y], row, codes)
                self._shown[y] = row
        self._dirty.clear()
        if cursor and cursor == start and cursor != self._position:
            # Shorter than a move, and it brings back the pen that the next letter needs.
            codes = [_SAVE_CURSOR, *codes, _RESTORE_CURSOR]
            self._position, self._pen = start, pen
        elif cursor:
            codes.append(self._move(cursor))
        if bool(cursor) != self._shows_cursor:
            self._shows_cursor = bool(cursor)
            codes.append(SHOW_CURSOR if cursor else HIDE_CURSOR)
        return "".join(codes)

    def _sendable(self, row: Line) -> Line:
        if self._use_graphics or row.text.isascii():
            return row
        text = row.text.translate(_AS_ASCII)
        return Line(_NOT_ASCII.sub("?", text) if self._ascii_only else text, row.styles)

    def _paint_row(self, y: int, old: Line, new: Line, codes: list[str]) -> None:
        blanks = self.pens.blanks
        for start, end in self._changed_spans(old, new):
            codes.append(self._move((start, y)))
            for text, pen in new.runs(start, end):
                if pen != self._pen and (text.strip(" ") or blanks[pen] != blanks[self._pen]):
                    codes.append(self.pens.change(self._pen, pen))
                    self._pen = pen
                # Erasing gives the terminal's own background, so it serves only for that.
                codes.append(text if blanks[pen] else _BLANKS.sub(_erase, text))
            if skip := _FINAL_SKIP.search(codes[-1]):
                codes[-1], end = codes[-1][: skip.start()], end - int(skip[1])
            self._position = (end, y) if end < self._width else None

    def _changed_spans(self, old: Line, new: Line) -> Iterator[tuple[int, int]]:
        blanks = self.pens.blanks
        cells = zip(old.text, new.text, old.styles, new.styles, strict=True)
        changed = [
            x
            for x, (was, now, old_pen, pen) in enumerate(cells)
            if was != now or (old_pen != pen and (now != " " or blanks[old_pen] != blanks[pen]))
        ]
        first = 0
        count = len(changed)
        for index, last in enumerate(changed, 1):
            if index < count and changed[index] == last + 1:
                continue
            if index == count or not _is_worth_reprinting(new, last, changed[index]):
                start, first = changed[first], index
                # Never half of a wide character.
                yield (
                    start - (new.text[start] == SECOND_HALF),
                    last + 1 + (new.text[last + 1 : last + 2] == SECOND_HALF),
                )

    def _move(self, to: Cell) -> str:
        """Return the shortest way to a cell."""
        old, (x, y), self._position = self._position, to, to
        ways = [f"\x1b[{y + 1};{x + 1}H" if x else f"\x1b[{y + 1}H"]
        if old and 0 <= y - old[1] <= _MOST_LINE_FEEDS:
            down = _LINE_FEED * (y - old[1])
            ways += [down + _across(old[0], x), f"\r{down}{_across(0, x)}"]
        return min(ways, key=len)


@lru_cache(maxsize=1024)
def _across(start: int, end: int) -> str:
    """Return the shortest way from one column to another."""
    if end <= start:
        return min("\b" * (start - end), f"\x1b[{end + 1}G", key=len)
    return "\x1b[C" if end == start + 1 else f"\x1b[{end - start}C"


def _is_worth_reprinting(row: Line, last: int, following: int) -> bool:
    """Whether the unchanged cells between two changed ones cost less to print than to skip."""
    gap = row.text[last + 1 : following]
    return len(gap.encode()) <= _MOST_REPRINTED and len(set(row.styles[last:following])) == 1


def _erase(blanks: re.Match[str]) -> str:
    return f"\x1b[{len(blanks[0])}X\x1b[{len(blanks[0])}C"


@lru_cache(maxsize=4096)
def _as_cells(character: str) -> str:
    """Return the cells for one character, as many as Textual has counted for it."""
    cells = cell_len(character)
    if character in _GRAPHICS or drawable(character) == character:
        return character + SECOND_HALF * (cells - 1)
    return fit(character, cells)
