"""Text measured in terminal cells, where a kanji takes two."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from rich.cells import cell_len, chop_cells, set_cell_size

# Japanese terminals may draw an "ambiguous" character one cell wide or two.
_STAND_INS = {"×": "x", "→": "->", "…": "...", "※": "*", "―": "-", "—": "-", "‐": "-", "−": "-"}
_STAND_INS |= dict.fromkeys("“”", '"') | dict.fromkeys("‘’", "'") | dict.fromkeys("○●", "o")
_WORD = re.compile(r" *(?:[!-~]+|[^ ])[、。）」]*")


def drawable(text: str) -> str:
    """Replace control characters, and those whose width differs from terminal to terminal."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(map(_drawable, text))


def fit(text: str, cells: int) -> str:
    """Cut or pad the text to exactly so many cells."""
    return set_cell_size(drawable(text), max(cells, 0))


def pad(text: str, cells: int) -> str:
    return text + " " * (cells - cell_len(text))


def pad_left(text: str, cells: int) -> str:
    return " " * (cells - cell_len(text)) + text


def wrap(text: str, cells: int) -> list[str]:
    """Break text into lines of at most so many cells, at spaces or between Japanese characters."""
    lines, cells = [], max(cells, 2)
    for paragraph in map(drawable, text.split("\n")):
        line, used = "", 0
        for word in _WORD.findall(paragraph):
            if line and used + cell_len(word) > cells:
                lines.append(line)
                line, word, used = "", word.lstrip(), 0
            line, used = line + word, used + cell_len(word)
            if used > cells:
                *whole, line = chop_cells(line, cells)
                lines, used = lines + whole, cell_len(line)
        lines.append(line)
    return lines


def columns(rows: Sequence[Sequence[object]], align: str = "") -> list[str]:
    """Lay out a table as lines. `align` has `>` for each column that is flush right, else `<`."""
    texts = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*texts, strict=True)]
    return [
        "  ".join(
            (pad_left if align[n : n + 1] == ">" else pad)(text, widths[n])
            for n, text in enumerate(row)
        ).rstrip()
        for row in texts
    ]


@lru_cache(maxsize=4096)
def _drawable(character: str) -> str:
    category = unicodedata.category(character)
    if category in ("Cc", "Zl", "Zp"):
        return " "
    if category in ("Mn", "Me", "Cf"):
        return ""
    is_emoji = 0x1F000 <= ord(character) < 0x20000
    width_class = unicodedata.east_asian_width(character)
    is_disputed = width_class == "A" or cell_len(character) != (2 if width_class in "WF" else 1)
    if category[0] == "C" or is_emoji or is_disputed:
        plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
        return _STAND_INS.get(character) or plain or "?"
    return character
