"""Picks the received number out of a remark, which may hold other numbers too."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import NamedTuple

from logs.importers.exchange import ExchangeParser, ExchangeSide, whole_number
from rules.common.text import narrow
from rules.model.bands import default_rst
from rules.model.contest import Contest, Edition

_LONGEST = 200
# A word of letters and digits that is no part of a frequency, a time or a date.
_CODE = re.compile(r"(?<![0-9A-Z])(?<![0-9][.:])[0-9A-Z]++(?![.:][0-9])")
_NO_NUMBERS = (
    r"%[^%]*%",  # where Hamlog has the name of an award or contest
    r"第? ?[0-9]+ ?[回年月日時分円]",
    r"[0-9]+ (?:W|WATTS?|[KMG]HZ|ELE?)\b",
    r"\b(?:TNX|TKS|TU|QSO|CUAGN|GL|BEST)\W+(?:73|88)\b",
    r"[#＃] ?[0-9]\b",
)
_LABEL = r"(?:(?<![0-9A-Z])(?:{})|{})\W*(?:(?:NR|NO|RST?|ナンバ.|番号)\W*)?$"
_SENT = re.compile(_LABEL.format("SENT|SEND|SNT|TX|S", "送信?|送出|自局"))
_RCVD = re.compile(_LABEL.format("RCVD?|RECEIVED|RECV|RX|R", "受信?|相手局?"))


class FoundNumber(NamedTuple):
    """Holds the received number of a remark, or the candidates if it could be several."""

    side: ExchangeSide = ExchangeSide()
    candidates: tuple[str, ...] = ()
    """Valid numbers of which nothing tells the received one."""


class RemarkParser:
    """Finds contest numbers in free text, passing over dates, units and the contest's name."""

    def __init__(self, parser: ExchangeParser, contest: Contest, edition: Edition) -> None:
        self._parser, self._contest, self._edition = parser, contest, edition

    @cached_property
    def _noise(self) -> re.Pattern[str]:
        return re.compile("|".join([*_NO_NUMBERS, *_names(self._contest, self._edition.number)]))

    def numbers(self, text: str, mode: str, band: str, report: str = "") -> list[ExchangeSide]:
        """Return the valid numbers in a remark that may be the received one."""
        valid = self._parser.is_valid
        found = [
            (before, side)
            for before, side in self._sides(text, mode, band, report)
            if side.number and valid(side.number, band) and not _SENT.search(before)
        ]
        received = [side for before, side in found if _RCVD.search(before)]
        return received or [side for _before, side in found]

    def received(
        self, text: str, mode: str, band: str, report: str = "", own: Collection[str] = ()
    ) -> FoundNumber:
        """Pick the received number. Those in `own` are the operator's, and are taken last."""
        sides = self.numbers(text, mode, band, report)
        sides = [side for side in sides if side.number not in own] or sides
        candidates = tuple(dict.fromkeys(side.number for side in sides))
        # Two reports with their numbers are written as in a log, the sent one first.
        if len(candidates) == 1 or (len(sides) == 2 and all(side.rst for side in sides)):
            return FoundNumber(sides[-1])
        if candidates:
            return FoundNumber(candidates=candidates)
        plain = self._plain(text)
        if len(plain.split()) > 2 or not (plain.replace(" ", "").isalnum() and plain.isascii()):
            return FoundNumber()
        # With nothing else in the remark, it is a miscopied number.
        words = self._sides(text, mode, band, report)
        coded = [
            s for before, s in words if re.search("[0-9]", s.number) and not _SENT.search(before)
        ]
        return FoundNumber(coded[-1]) if coded else FoundNumber()

    def sent(self, text: str, mode: str, band: str) -> str:
        """Return the sent number of a remark: the one labelled so, else the first, else nothing."""
        found = [
            (not _SENT.search(before), side.number)
            for before, side in self._sides(text, mode, band, "")
            if side.number and self._parser.is_valid(side.number, band) and not _RCVD.search(before)
        ]
        return min(found, key=lambda pair: pair[0], default=(True, ""))[1]

    def _plain(self, text: str) -> str:
        return self._noise.sub(";", whole_number(narrow(text[:_LONGEST]).upper())).strip("; ")

    def _sides(
        self, text: str, mode: str, band: str, report: str
    ) -> Iterator[tuple[str, ExchangeSide]]:
        """Yield each word with the text before it, joining a report or letters set apart."""
        parser, plain = self._parser, self._plain(text)
        words = list(_CODE.finditer(plain))
        while words:
            first = word = words.pop(0)
            rst = ""
            is_report = word[0] in (report, default_rst(mode)) and _follows(word, words)
            if is_report and not parser.is_split(word[0], words[0][0], band):
                rst, word = word[0], words.pop(0)
            if rst:
                side = parser.cells(rst, word[0], mode, band)
            else:
                side = parser.in_free_text(word[0], mode, band)
            if _follows(word, words) and parser.is_split(side.number, words[0][0], band):
                side = side._replace(number=side.number + words.pop(0)[0])
            yield plain[max(0, first.start() - 24) : first.start()], side


def _follows(word: re.Match[str], rest: list[re.Match[str]]) -> bool:
    return bool(rest) and word.string[word.end() : rest[0].start()].strip() in ("", "-", "/", "+")


def _names(contest: Contest, edition: int | None) -> Iterator[str]:
    """Yield patterns for the numbers in the contest's name, with enough around them to be sure."""
    numbers = {str(edition)} if edition else set()
    for name in (narrow(name).upper() for name in (contest.name.en, contest.name.ja)):
        yield " ?".join(map(re.escape, name.replace(" ", ""))) + "(?![0-9A-Z])"
        for before, number in re.findall(r"([^\W0-9]{1,2}) ?([0-9]+)", name):
            numbers.add(number)
            yield rf"{re.escape(before)}[ -]?{number}(?![0-9A-Z])"
    for number in numbers:
        yield rf"(?<![0-9]){number} ?(?:CONTEST|TEST|コンテスト)"
