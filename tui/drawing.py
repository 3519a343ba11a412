"""Lines of the screen, as strings with one character for each cell."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from tui.text.cells import drawable, width

SECOND_HALF = "\0"
"""Stands in the right-hand cell of a wide character."""


class Look(StrEnum):
    """What a piece of text is for. The theme decides how that looks."""

    PLAIN = " "
    BAR = "b"
    HEADING = "h"
    FIELD = "f"
    GUESS = "?"
    GOOD = "g"
    WARNING = "w"
    BAD = "x"
    WORKED = "m"


class Line(NamedTuple):
    text: str = ""
    looks: str = ""

    @property
    def cells(self) -> int:
        return len(self.looks)

    def fit(self, cells: int, look: Look = Look.PLAIN) -> "Line":
        """Cut, or padded in `look`, to exactly so many cells."""
        spare = cells - len(self.looks)
        if spare >= 0:
            return Line(self.text + " " * spare, self.looks + look * spare) if spare else self
        if cells > 0 and self.text[cells] == SECOND_HALF:
            return Line(self.text[: cells - 1] + " ", self.looks[:cells])
        return Line(self.text[: max(cells, 0)], self.looks[: max(cells, 0)])

    def runs(self, start: int = 0, end: int | None = None) -> Iterator[tuple[str, str]]:
        """The text to print and its look, for each stretch of one look."""
        for look, cells in groupby(self.looks[start:end]):
            after = start + len(list(cells))
            yield self.text[start:after].replace(SECOND_HALF, ""), look
            start = after


class Frame(NamedTuple):
    lines: list[Line]
    cursor: tuple[int, int] | None = None
    """Column and row."""


def line(text: str, look: Look = Look.PLAIN) -> Line:
    """The only way onto the screen, so no control character or disputed width gets there."""
    text = drawable(text)
    if not text.isascii():
        text = "".join(c + SECOND_HALF if width(c) == 2 else c for c in text)
    return Line(text, look * len(text))


def join(*parts: Line | str) -> Line:
    lines = [line(part) if isinstance(part, str) else part for part in parts]
    return Line("".join([one.text for one in lines]), "".join([one.looks for one in lines]))


def spread(left: Line, right: Line, cells: int, look: Look = Look.PLAIN) -> Line:
    """`right` is flush right, and `left` gives way to it."""
    return join(left.fit(cells - right.cells, look), right).fit(cells, look)


def bar(left: str, right: str, cells: int) -> Line:
    return spread(line(f" {left}", Look.BAR), line(f" {right} ", Look.BAR), cells, Look.BAR)


def flow(items: Iterable[Line], cells: int, rows: int | None = None) -> list[Line]:
    """Items side by side, wrapped. Past `rows`, the last line ends in `...`."""
    lines: list[list[Line]] = []
    used = cells
    for item in items:
        if used + item.cells > cells or not lines:
            if len(lines) == rows:
                if lines:
                    lines[-1][-1] = line("...")
                break
            lines.append([])
            used = 0
        lines[-1].append(item)
        used += item.cells
    return [join(*parts) for parts in lines]


def block(lines: Iterable[Line], cells: int, rows: int) -> list[Line]:
    """Exactly so many rows of so many cells."""
    fitted = [one.fit(cells) for one, _row in zip(lines, range(rows), strict=False)]
    return fitted + [Line().fit(cells)] * (rows - len(fitted))
