"""Exchanges in words: free text such as a name, and codes that are the names of places."""

import re
from collections import Counter
from collections.abc import Mapping

from rules.common.i18n import Name
from rules.common.text import code_text

_TEXT = re.compile(r"[^\W\d_][\w.'/-]*")
# Without this, a corrected call that is typed after a name would become part of the name.
_PIECE_OF_CALL = re.compile("[A-Z][0-9]+[A-Z]|/[0-9]")
_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_KINDS_OF_PLACE = {
    "都": "ト",
    "府": "フ",
    "県": "ケン",
    "市": "シ",
    "区": "ク",
    "郡": "グン",
    "町": "マチ|チョウ",
    "村": "ムラ|ソン",
}


def is_text(value: str) -> bool:
    """Whether a value can be a name: it begins with a letter of any script, and is no call."""
    return bool(_TEXT.fullmatch(value)) and not _PIECE_OF_CALL.search(value)


def texts_differ(one: str, other: str) -> bool:
    """Whether two names surely differ. One in kanji cannot be compared with one in kana."""
    one, other = one.translate(_KATAKANA), other.translate(_KATAKANA)
    return one != other and _script(one) == _script(other)


def other_spellings(names: Mapping[str, Name]) -> dict[str, str]:
    """Return the code for each other way of writing it, given the names of codes that are words.

    A code like 高岡市 is also written as its names, in either kind of kana, and without its 市.
    A spelling that two codes share is left out.
    """
    found = {code: _spellings(code, name) - names.keys() for code, name in names.items()}
    counts = Counter(spelling for spellings in found.values() for spelling in spellings)
    return {one: code for code, spellings in found.items() for one in spellings if counts[one] == 1}


def _spellings(code: str, name: Name) -> set[str]:
    reading = code_text(name.ja).translate(_KATAKANA)
    spellings = {code_text(name.en), reading}
    if code[2:] and code[-1] in _KINDS_OF_PLACE:
        spellings |= {code[:-1], re.sub(f"(?:{_KINDS_OF_PLACE[code[-1]]})$", "", reading)}
    hiragana = {katakana: one for one, katakana in _KATAKANA.items()}
    return (spellings | {spelling.translate(hiragana) for spelling in spellings}) - {""}


def _script(text: str) -> str:
    return "latin" if text.isascii() else "kana" if re.fullmatch("[ァ-ー]+", text) else "kanji"
