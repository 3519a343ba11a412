"""Finds contests by name, by month and by prefecture."""

import re
from calendar import monthrange
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cache, cached_property

from rules.common.text import half_width
from rules.model import jarl_tables
from rules.model.contest import ContestOutline, Edition
from rules.model.dates import MONTHS
from rules.model.place_spelling import romanise, search_key

_PREFECTURE_SUFFIXES = {"県": "ken", "都": "to", "府": "fu"}
_FILLERS = ("contest", "kontesuto")
_EXACT, _BY_NAME, _BY_PLACE_OR_DATE = range(3)


class ListedContest:
    """One edition of a contest, as a row of the list of contests."""

    def __init__(self, contest: ContestOutline, edition: Edition, years: str) -> None:
        self.contest, self.edition = contest, edition
        self.years = years
        """The years that there are rules for, in words."""

    @property
    def months(self) -> set[int]:
        """The months in which it runs."""
        day = self.contest.begins(self.edition).date()
        last, months = (self.contest.ends(self.edition) - timedelta(minutes=1)).date(), set()
        while day <= last:
            months.add(day.month)
            day = date(day.year, day.month, 1) + timedelta(monthrange(day.year, day.month)[1])
        return months

    @cached_property
    def _names(self) -> list[tuple[str, str]]:
        """Each name as it is written and by its sound."""
        contest = self.contest
        # The readings of the prefectures are known, so that おーるみえ finds オール三重.
        read = contest.name.ja
        for kanji, romaji in _prefecture_stems().values():
            read = read.replace(kanji, romaji)
        return [_keys(name) for name in (contest.id, *contest.name, read, *contest.search_words)]

    def _fit(self, word: "_Word") -> int | None:
        if any(word.written in written or word.sound in sound for written, sound in self._names):
            return _BY_NAME
        fits = (
            word.prefecture in self.contest.prefectures
            or word.month in self.months
            or (word.text[:4].isdecimal() and str(self.edition.start).startswith(word.text))
        )
        return _BY_PLACE_OR_DATE if fits else None


class _Word:
    """A word of a search, with all that it could stand for."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.written, self.sound = _keys(text)
        self.prefecture = None if text.isdecimal() else prefecture_named(text)
        self.month = None if text.isdecimal() else month_named(text)


def search(listed: Iterable[ListedContest], text: str) -> list[ListedContest]:
    """Return the contests that fit every word: a part of a name, a prefecture or a month.

    A name typed in full comes first, then the matches by name. Otherwise the order is kept.
    """
    words = [_Word(word) for word in half_width(text).split()]
    words = [word for word in words if word.written not in _FILLERS] or words
    whole, found = "".join(word.written for word in words), []
    for one in listed:
        fits = [fit for word in words if word.written and (fit := one._fit(word)) is not None]
        if len(fits) == len(words):
            is_exact = bool(whole) and any(whole == written for written, _sound in one._names[:3])
            found.append((_EXACT if is_exact else max(fits, default=_BY_NAME), one))
    return [one for _fit, one in sorted(found, key=lambda pair: pair[0])]


def month_named(text: str) -> int | None:
    """Return the month for `1`, `1月`, `一月`, `jan` or `January`, or None."""
    word = half_width(text).strip().lower()
    if len(word) >= 3 and (fitting := [name for name in MONTHS if name.startswith(word)]):
        return MONTHS.index(fitting[0]) + 1
    number = re.sub("(?:月|がつ|gatsu)$", "", word)
    kanji = [*"一二三四五六七八九十", "十一", "十二"]
    if number in kanji and number != word:
        return kanji.index(number) + 1
    return int(number) if re.fullmatch("0?[1-9]|1[0-2]", number) else None


def prefecture_named(text: str) -> str | None:
    """Return JARL's number for `27`, `兵庫`, `兵庫県`, `ひょうご` or `Hyogo`, or None."""
    return _prefecture_keys().get(search_key(half_width(text).strip().zfill(2)))


def _keys(text: str) -> tuple[str, str]:
    return re.sub(r"[\W_]", "", romanise(text)), search_key(text)


@cache
def _prefecture_stems() -> dict[str, tuple[str, str]]:
    """Return each prefecture's name without its suffix, in kanji and in romaji, by number."""
    return {
        number: (name.ja[:-1] if name.ja[-1] in _PREFECTURE_SUFFIXES else name.ja, name.en)
        for number, name in jarl_tables.prefectures().items()
    }


@cache
def _prefecture_keys() -> dict[str, str]:
    keys = {}
    for number, name in jarl_tables.prefectures().items():
        in_full = name.en + _PREFECTURE_SUFFIXES.get(name.ja[-1], "")
        for spelling in (number, name.ja, in_full, *_prefecture_stems()[number]):
            keys[search_key(spelling)] = number
    return keys
