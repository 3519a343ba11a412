"""Exchanges in words: free text such as a name, and codes that are the names of places."""

import re
from collections import Counter
from collections.abc import Mapping

from rules.common.i18n import Name
from rules.common.text import code_text

# With digits, a report or a corrected call typed beside a name would become part of it.
_TEXT = re.compile(r"[^\W\d_](?:[^\W\d_]|[.'/-])*")
_LONG_VOWEL = re.compile("(?<=[ぁ-ゖァ-ヺ])-")
_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_KINDS_OF_PLACE = {
    "都": {"ト": "TO"},
    "府": {"フ": "FU"},
    "県": {"ケン": "KEN"},
    "市": {"シ": "SHI"},
    "区": {"ク": "KU"},
    "郡": {"グン": "GUN"},
    "町": {"マチ": "MACHI", "チョウ": "CHO"},
    "村": {"ムラ": "MURA", "ソン": "SON"},
}


def is_text(value: str) -> bool:
    """Whether a value can be a name: it begins with a letter of any script, and has no digit."""
    return _TEXT.fullmatch(value) is not None


def with_long_vowels(text: str) -> str:
    """Put back the ー of a name like ジョー, which `half_width` takes for a hyphen."""
    return text if text.isascii() else _LONG_VOWEL.sub("ー", text)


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


def is_other_kind_of_place(text: str, word: str) -> bool:
    """Whether a text begins like a word but for its ending, as 富山県 does for 富山市."""
    ending = text[len(word) - 1 : len(word)]
    return text.startswith(word[:-1]) and ending != word[-1] and ending in _KINDS_OF_PLACE


def _spellings(code: str, name: Name) -> set[str]:
    reading = with_long_vowels(code_text(name.ja)).translate(_KATAKANA)
    romaji = code_text(name.en)
    spellings = {romaji, reading}
    if code[2:] and code[-1] in _KINDS_OF_PLACE:
        endings = _KINDS_OF_PLACE[code[-1]]
        spellings |= {code[:-1], re.sub(f"(?:{'|'.join(endings)})$", "", reading)}
        spellings |= {
            romaji + dash + end for end in endings.values() for dash in ("", "-") if romaji
        }
    hiragana = {katakana: one for one, katakana in _KATAKANA.items()}
    return (spellings | {spelling.translate(hiragana) for spelling in spellings}) - {""}


def _script(text: str) -> str:
    return "latin" if text.isascii() else "kana" if re.fullmatch("[ァ-ー]+", text) else "kanji"
