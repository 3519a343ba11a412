"""Reads a user's list of city numbers and names, whatever the order of its columns."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

from rules.common.i18n import Name
from rules.common.text import one_line
from rules.model import city_table, jarl_tables
from rules.model.cities import is_city_number
from rules.model.place_spelling import is_kanji, search_key

_LONGEST_LINE = 1_000
_JAPANESE = r"[^\W\x00-\u024f]"
_LATIN = r"[A-Za-z\u00c0-\u024f]"
_TOKEN = re.compile(
    # Digits in a date, a time or a decimal fraction are no number.
    r"(?P<number>(?<![0-9A-Za-z])(?<![0-9][-/.:])[0-9]{3,6}(?:\.0+)?(?![0-9A-Za-z年]|[-/.:][0-9]))"
    rf"|(?P<japanese>{_JAPANESE}+(?:23区)?(?: ?\({_JAPANESE}+\))?)"
    rf"|(?P<latin>(?<![0-9]){_LATIN}+(?:[-' ]{_LATIN}+)*(?: ?\({_LATIN}+\))?)"
)
_DELETED = re.compile(r"\*|消滅|廃止|削除|\b(?:deleted|abolished)\b", re.IGNORECASE)
_NO_NAME = re.compile(
    r"[市郡区町村年月日]|市郡区?|現存|現行|JC[CG]|AJA|city|gun|ku|shi|ward|county|yes|no|true|false",
    re.IGNORECASE,
)
_TITLE = re.compile(
    r"一覧|リスト|ナンバー|番号|現在|更新|作成|合計|[0-9]年?版|[0-9]件|JARL"
    r"|\b(?:list|table|total|numbers?|report|export(?:ed)?|updated?|generated|page|rows)\b",
    re.IGNORECASE,
)
_DIGITS_BY_SUFFIX = {"市": 4, "郡": 5, "区": 6, "-shi": 4, "-gun": 5, "-ku": 6}
_SUFFIX = re.compile(r"(市|郡|区|-shi|-gun|-ku)(?: ?\(.*\))?$")


class CityNames(NamedTuple):
    """What a list gives."""

    names: dict[str, Name]
    unread_lines: list[int]
    """The lines that seem to be entries, but lack a name or a valid number."""


class _Row(NamedTuple):
    """A name, and every run of digits on its line that may be its number."""

    line: int
    digits: list[str]
    name: Name


def read_city_list(text: str) -> CityNames:
    """Read the lines that have a city number and a name.

    Titles, headings, lines that start with `#` and numbers marked as deleted are skipped.
    """
    rows = [row for number, line in enumerate(text.split("\n"), 1) for row in _rows(number, line)]
    # A spreadsheet drops the zero of 0102.
    has_zeros = any(digits.startswith("0") for row in rows for digits in row.digits)
    choices = [[_as_number(d, row.name, has_zeros) for d in row.digits] for row in rows]
    votes = _votes_for_columns(rows, choices)
    found = CityNames({}, [])
    for row, numbers in zip(rows, choices, strict=True):
        # Counted from the end, since a row number is no candidate until it has three digits.
        column = max(range(-len(numbers), 0), key=lambda n: votes[n], default=0)
        if numbers and numbers[column] and row.name.ja:
            found.names[numbers[column]] = row.name
        elif _SUFFIX.search(row.name.ja) or (any(numbers) and not row.name.ja):
            found.unread_lines.append(row.line)
    return found


def _rows(line_number: int, line: str) -> list[_Row]:
    """Return the entries of a line. As on a printed sheet, it may have several."""
    text = one_line(normalize("NFKC", line[:_LONGEST_LINE]).replace("\t", ",")).strip()
    if text.lstrip('"').startswith(("#", "//")) or _DELETED.search(text):
        return []
    tokens = [token for token in _TOKEN.finditer(text) if not _NO_NAME.fullmatch(token[0])]
    pairs = [tokens[start : start + 2] for start in range(0, len(tokens), 2)]
    is_pairs = all({token.lastgroup for token in pair} == {"number", "japanese"} for pair in pairs)
    is_entries = is_pairs and all(_SUFFIX.search(t[0]) for t in tokens if t["japanese"])
    rows = [_row(line_number, group) for group in (pairs if is_entries else [tokens])]
    return [row for row in rows if _SUFFIX.search(row.name.ja) or not _TITLE.search(text)]


def _row(line_number: int, tokens: Sequence[re.Match[str]]) -> _Row:
    digits = [token[0].partition(".")[0] for token in tokens if token["number"]]
    english = next(iter(_without_prefectures([t[0] for t in tokens if t["latin"]])), "")
    words = _without_prefectures([token[0] for token in tokens if token["japanese"]])
    # The name has a suffix or at least a kanji, unlike its reading or a remark.
    words.sort(key=lambda word: (not _SUFFIX.search(word), not any(map(is_kanji, word))))
    is_ward = len(words) > 1 and words[0].endswith("市") and words[1].endswith("区")
    is_whole = is_ward and words[1].startswith(words[0])
    japanese = "".join(words[is_whole : 1 + is_ward])
    return _Row(line_number, digits, Name(english or japanese, japanese or english))


def _without_prefectures(words: list[str]) -> list[str]:
    """Drop the first word that is a prefecture's name, unless it is the only one."""
    names = jarl_tables.prefectures().values()
    for position, word in enumerate(words if words[1:] else ()):
        if any(word in (name.ja, name.ja[:-1]) or word.title() == name.en for name in names):
            return words[:position] + words[position + 1 :]
    return words


def _as_number(digits: str, name: Name, has_zeros: bool) -> str:
    """Return the city number that the digits are, with any lost zero put back, or ""."""
    padded = "0" + digits
    if not has_zeros and is_city_number(padded):
        suffix = _SUFFIX.search(name.ja)
        if _DIGITS_BY_SUFFIX[suffix[1]] == len(padded) if suffix else _is_name_of(padded, name):
            return padded
    return digits if is_city_number(digits) else ""


def _votes_for_columns(rows: Sequence[_Row], choices: Sequence[list[str]]) -> Counter[int]:
    """Count how well each column of digits serves as the numbers, where a list has several."""
    votes = Counter[int]()
    for row, numbers in zip(rows, choices, strict=True):
        for column, number in enumerate(numbers if numbers[1:] else (), -len(numbers)):
            if number:
                votes[column] += 1 + 10 * _is_name_of(number, row.name)
    return votes


def _is_name_of(number: str, name: Name) -> bool:
    city = city_table.city(number)
    known = search_key(" ".join((*city.name, city.kana))) if city else ""
    return any((key := search_key(text)) and key in known for text in name)
