"""A snapshot: the text of a screen and the style of each of its cells, as a text file."""

from string import ascii_letters
from typing import NamedTuple

from rich.cells import cell_len

_ATTRIBUTES = {"bold": "bold", "underscore": "underline", "reverse": "reverse"}
_STYLES, _LEGEND = "== styles ==", "== legend =="


class Cell(NamedTuple):
    text: str
    """Empty in the right half of a wide character."""
    style: str


def take(screen):
    """Write what a pyte screen shows. Each style gets a letter, in order of appearance."""
    letters, masks = {"": " "}, []
    for y in range(screen.lines):
        styles = [_style(screen.buffer[y][x]) for x in range(screen.columns)]
        for style in styles:
            letters.setdefault(style, ascii_letters[len(letters) - 1])
        masks.append("".join(map(letters.get, styles)).rstrip())
    cursor = "hidden" if screen.cursor.hidden else f"{screen.cursor.x},{screen.cursor.y}"
    legend = [f"{letter} {style}" for style, letter in letters.items() if style]
    rows = [row.rstrip() for row in screen.display]
    head = f"{screen.columns}x{screen.lines} cursor {cursor}"
    return "\n".join([head, *rows, _STYLES, *masks, _LEGEND, *legend, ""])


def read(snapshot):
    """Return the rows of cells of a snapshot, and the cursor's column and row or None."""
    head, *lines = snapshot.split("\n")
    size, _word, cursor = head.split()
    width, height = map(int, size.split("x"))
    styles = {line[0]: line[2:] for line in lines[2 * height + 2 :] if line} | {" ": ""}
    rows = []
    for text, mask in zip(lines[:height], lines[height + 1 : 2 * height + 1], strict=True):
        texts = [half for one in text for half in (one, "")[: cell_len(one)]]
        texts += " " * (width - len(texts))
        rows.append(
            [Cell(*pair) for pair in zip(texts, map(styles.get, mask.ljust(width)), strict=True)]
        )
    return rows, None if cursor == "hidden" else tuple(map(int, cursor.split(",")))


def _style(cell):
    """Name what can be seen of a cell's style: a plain space has no colour or weight."""
    shows_text = cell.data != " " or cell.reverse or cell.underscore
    words = [word for name, word in _ATTRIBUTES.items() if getattr(cell, name) and shows_text]
    if cell.fg != "default" and shows_text:
        words.append(cell.fg)
    if cell.bg != "default":
        words.append(f"on {cell.bg}")
    return " ".join(words)
