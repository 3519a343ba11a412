"""The Morse alphabet and its timing. A letter is one character, one prosign or a space."""

import re
import unicodedata

_TABLE = """
    A .-     B -...   C -.-.   D -..    E .      F ..-.   G --.    H ....   I ..
    J .---   K -.-    L .-..   M --     N -.     O ---    P .--.   Q --.-   R .-.
    S ...    T -      U ..-    V ...-   W .--    X -..-   Y -.--   Z --..
    0 -----  1 .----  2 ..---  3 ...--  4 ....-  5 .....  6 -....  7 --...  8 ---..  9 ----.
    / -..-.  ? ..--..  . .-.-.-  , --..--  - -....-
    <AR> .-.-.  <SK> ...-.-  <BT> -...-  <KN> -.--.
"""
CODE = dict(re.findall(r"(\S+) (\S+)", _TABLE))
_ALIASES = {"+": "<AR>", "=": "<BT>"}


def letters(text: str) -> list[str]:
    """Return the sendable letters of `text`.

    Everything else is dropped, so that no text can end or begin a device's command.
    """
    found: list[str] = []
    for token in re.findall(
        r"(?s)<(?:AR|SK|BT|KN)>|.", unicodedata.normalize("NFKC", text).upper()
    ):
        letter = _ALIASES.get(token, token)
        if letter in CODE:
            found.append(letter)
        elif letter.isspace() and found and found[-1] != " ":
            found.append(" ")
    return found[:-1] if found[-1:] == [" "] else found


def find_word(word: list[str], text: list[str], start: int = 0) -> list[range]:
    """Return where `word` stands in `text` from `start` on, other than within a longer word."""

    def is_in_a_word(position: int) -> bool:
        return start <= position < len(text) and (text[position].isalnum() or text[position] == "/")

    return [
        range(first, first + len(word))
        for first in range(start, len(text))
        if word
        and text[first : first + len(word)] == word
        and not (is_in_a_word(first - 1) or is_in_a_word(first + len(word)))
    ]


def common_start(first: list[str], second: list[str]) -> int:
    """Return how many letters two texts have in common at their start."""
    differing = (n for n, pair in enumerate(zip(first, second, strict=False)) if pair[0] != pair[1])
    return next(differing, min(len(first), len(second)))


def seconds(letter: str, wpm: int) -> float:
    """Return how long a letter takes, with the gap after it. A space makes that a word gap."""
    dits = 4 if letter == " " else sum(4 if mark == "-" else 2 for mark in CODE[letter]) + 2
    return dits * 1.2 / wpm
