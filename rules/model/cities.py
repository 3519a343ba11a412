"""JARL's city, gun and ward numbers (JCC and JCG): their format, and a user's list of names."""

import re
from unicodedata import normalize

from rules.common.i18n import Name
from rules.common.text import one_line

_NUMBER = re.compile(r"(0[1-9]|[1-3][0-9]|4[0-7])((?!00)[0-9]{2}|0(?!00))((?!00)[0-9]{2})?")
_LIST_LINE = re.compile(r'"?([0-9]{4,6})"?[\s,;]+(.+)')


def is_city_number(text: str) -> bool:
    """Whether `text` has the format of a city, gun or ward number.

    That is a prefecture's two digits, then two for a city, three for a gun or four for a ward.
    """
    return 4 <= len(text) <= 6 and _NUMBER.fullmatch(text) is not None


def read_city_list(text: str) -> dict[str, Name]:
    """Return the names by number, from every line that starts with a number and a name.

    A line that JARL has marked as deleted, with `*`, is skipped.
    """
    names = {}
    for line in text.splitlines():
        found = _LIST_LINE.match(one_line(normalize("NFKC", line[:200])).strip())
        if found and is_city_number(found[1]) and (words := re.findall(r'[^\s,;"]+', found[2])):
            kanji = next((n for n, word in enumerate(words) if not word.isascii()), len(words))
            english, japanese = " ".join(words[:kanji]), "".join(words[kanji : kanji + 1])
            names[found[1]] = Name(english or japanese, japanese or english)
    return names
