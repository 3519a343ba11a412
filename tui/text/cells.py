"""Text measured in terminal cells, where a kanji takes two."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

# Japanese terminals may draw an "ambiguous" character one cell wide or two.
_STAND_INS = {"×": "x", "→": "->", "…": "...", "※": "*", "―": "-", "—": "-", "‐": "-", "−": "-"}
_STAND_INS |= dict.fromkeys("“”", '"') | dict.fromkeys("‘’", "'") | dict.fromkeys("○●", "o")
_WORD = re.compile(r" *(?:[!-~]+|[^ ])[、。）」]*")


def drawable(text: str) -> str:
    """The text with a stand-in for each character whose width a terminal might dispute."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(map(_drawable, text))


def width(text: str) -> int:
    return len(text) if text.isascii() else sum(map(_width, text))


def cut(text: str, cells: int) -> str:
    if text.isascii():
        return text[: max(cells, 0)]
    used = 0
    for index, character in enumerate(text):
        used += _width(character)
        if used > cells:
            return text[:index]
    return text


def fit(text: str, cells: int) -> str:
    """Cut or padded to exactly so many cells."""
    text = cut(drawable(text), cells)
    return text + " " * (cells - width(text))


def pad(text: str, cells: int) -> str:
    return text + " " * (cells - width(text))


def pad_left(text: str, cells: int) -> str:
    return " " * (cells - width(text)) + text


def wrap(text: str, cells: int) -> list[str]:
    """Lines of at most so many cells, broken at spaces or between Japanese characters."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in _WORD.findall(drawable(paragraph)):
            if line and width(line + word) > cells:
                lines.append(line)
                line, word = "", word.lstrip()
            line += word
            while width(line) > max(cells, 2):
                lines.append(cut(line, max(cells, 2)))
                line = line[len(lines[-1]) :]
        lines.append(line)
    return lines


def columns(rows: Sequence[Sequence[object]], align: str = "") -> list[str]:
    """A table's lines. `align` has `>` for each column that is flush right, else `<`."""
    texts = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*texts, strict=True)]
    return [
        "  ".join(
            (pad_left if align[n : n + 1] == ">" else pad)(text, widths[n])
            for n, text in enumerate(row)
        ).rstrip()
        for row in texts
    ]


@lru_cache(maxsize=4096)
def _width(character: str) -> int:
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


@lru_cache(maxsize=4096)
def _drawable(character: str) -> str:
    category = unicodedata.category(character)
    if category in ("Cc", "Zl", "Zp"):
        return " "
    if category in ("Mn", "Me", "Cf"):
        return ""
    is_emoji = 0x1F000 <= ord(character) < 0x20000
    if category[0] == "C" or is_emoji or unicodedata.east_asian_width(character) == "A":
        plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
        return _STAND_INS.get(character) or plain or "?"
    return character
