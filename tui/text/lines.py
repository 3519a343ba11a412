"""Styled lines of text, stored with one character and one style for each terminal cell."""

from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len

from tui.text.cells import drawable, wrap

SECOND_HALF = "\0"
"""Stands in the right-hand cell of a wide character."""


class TextStyle(StrEnum):
    """The role of a piece of text. The stylesheet has a class `text--<name>` for each."""

    PLAIN = " "
    STRONG = "s"
    FADED = "."
    HEADING = "h"
    STATUS = "t"
    FRAME = "r"
    FIELD = "f"
    PREFILL = "?"
    SELECTED = ">"
    GOOD = "g"
    GOOD_MARK = "G"
    WARNING = "w"
    BAD = "x"
    ALERT = "X"


class Line(NamedTuple):
    """One row of cells. Both strings are as long as the row is wide, so slicing is cheap."""

    text: str = ""
    styles: str = ""

    @property
    def cells(self) -> int:
        return len(self.styles)

    def fit(self, cells: int, style: str = TextStyle.PLAIN) -> "Line":
        """Cut the line, or pad it in `style`, to exactly so many cells."""
        spare = cells - len(self.styles)
        if spare >= 0:
            return Line(self.text + " " * spare, self.styles + style * spare) if spare else self
        if cells > 0 and self.text[cells] == SECOND_HALF:
            return Line(self.text[: cells - 1] + " ", self.styles[:cells])
        return Line(self.text[: max(cells, 0)], self.styles[: max(cells, 0)])

    def restyled(self, style: TextStyle) -> "Line":
        return Line(self.text, style * len(self.text))

    def runs(self, start: int = 0, end: int | None = None) -> Iterator[tuple[str, str]]:
        """Yield the text to print and its style, for each stretch of one style."""
        for style, cells in groupby(self.styles[start:end]):
            after = start + len(list(cells))
            yield self.text[start:after].replace(SECOND_HALF, ""), style
            start = after


class StyledText(NamedTuple):
    """A sentence and its style, before it is wrapped into lines."""

    text: str
    style: TextStyle = TextStyle.PLAIN


@lru_cache(maxsize=1024)
def line(text: str, style: str = TextStyle.PLAIN) -> Line:
    """Make a line of any text, without control characters or characters of uncertain width."""
    text = drawable(text)
    if not text.isascii():
        text = "".join(c + SECOND_HALF if cell_len(c) == 2 else c for c in text)
    return Line(text, style * len(text))


def graphic(characters: str, style: TextStyle = TextStyle.FADED) -> Line:
    """Make a line of box-drawing or block characters. The driver may send ASCII in their place."""
    return Line(characters, style * len(characters))


def join(*parts: Line | str) -> Line:
    lines = [line(part) if isinstance(part, str) else part for part in parts]
    return Line("".join([one.text for one in lines]), "".join([one.styles for one in lines]))


def spread(left: Line, right: Line, cells: int, style: TextStyle = TextStyle.PLAIN) -> Line:
    """Put `right` flush right, and cut `left` if both do not fit."""
    return join(left.fit(cells - right.cells, style), right).fit(cells, style)


def flow(items: Iterable[Line], cells: int, rows: int | None = None) -> list[Line]:
    """Put items side by side in as many lines as needed. Past `rows`, end with `...`."""
    lines: list[list[Line]] = []
    used = cells
    for item in items:
        if used + item.cells - _trailing_spaces(item.text) > cells or not lines:
            if len(lines) == rows:
                if lines:
                    lines[-1][-1 if used + 3 > cells else len(lines[-1]) :] = [line("...")]
                break
            lines.append([])
            used = 0
        lines[-1].append(item)
        used += item.cells
    return [join(*parts) for parts in lines]


def _trailing_spaces(text: str) -> int:
    return len(text) - len(text.rstrip(" "))


def paragraphs(texts: Iterable[str], cells: int, style: TextStyle = TextStyle.PLAIN) -> list[Line]:
    """Wrap each text into lines of at most so many cells."""
    return [line(part, style) for text in texts for part in wrap(text, cells)]


def labelled(label: Line, lines: Sequence[Line]) -> list[Line]:
    """Put a label before the first line, and indent the other lines to match."""
    indent = Line().fit(label.cells)
    return [join(indent if row else label, one) for row, one in enumerate(lines)]
