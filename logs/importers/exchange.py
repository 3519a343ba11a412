"""Tells reports from contest numbers, with the help of what the contest's stations send."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from rules.common.text import code_text, half_width
from rules.model.bands import default_rst
from rules.model.exchange import Exchange

REPORT = re.compile(r"[1-5][1-9N][1-9N]?|[+-][0-9]{2}")

_LIKELY_REPORT = re.compile("[45][4-9N][7-9N]?|3[3-9]9|[+-][0-2][0-9]|")
_EXPONENT = re.compile(r"[0-9](?:\.[0-9]{1,9})?E\+0[0-6]")
_AMOUNT = re.compile(r"([0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)(?:[.,]00?)?")
# A report that signs set off from the number: 599-54ME, 59/61, 5/9 61, 59+ 26ME, 59+20dB 26ME.
_SIGNED = re.compile(
    r"(?P<report>[1-5][1-9N][1-9N]?|[3-5]/[1-9](?:/9)?(?= |$)|5-9(?:-9)?(?![0-9]))"
    r"(?:\++(?:[1-6]0 ?DB|[1-6]0(?=[ /-]+[0-9A-Z]*[0-9]))?|(?=[ ,./:;_(-])|$)"
    r"[ ,./:;_(-]*(?P<number>[^)]*)\)?"
)


class ExchangeSide(NamedTuple):
    """Holds the report and the number that one station sent."""

    rst: str = ""
    number: str = ""


class _SideGuess(NamedTuple):
    """Holds one way to take the next words of a row as one side's exchange."""

    side: ExchangeSide
    words: int
    likelihood: int
    style: str


class ExchangeParser:
    """Divides the exchange in a file's row into reports and numbers, by which are valid."""

    def __init__(self, exchange: Exchange) -> None:
        self._exchange = exchange
        self._valid: dict[tuple[str, str], bool] = {}

    def is_valid(self, number: str, band: str) -> bool:
        valid = self._valid.get((number, band))
        if valid is None:
            valid = self._valid[number, band] = self._exchange.number(number, band) is not None
        return valid

    def with_zeros(self, number: str, band: str) -> list[str]:
        """Return the valid numbers that a spreadsheet would have shortened to this one."""
        if not number.isdigit() or self.is_valid(number, band):
            return []
        padded = ("0" * zeros + number for zeros in (1, 2, 3))
        return [one for one in padded if self.is_valid(one, band)]

    def fits(self, number: str, band: str) -> bool:
        """Tell whether a number is valid, or would be with its leading zeros."""
        return self.is_valid(number, band) or bool(self.with_zeros(number, band))

    def is_split(self, start: str, letters: str, band: str) -> bool:
        """Tell whether these are one number with its letters set apart, as in `54 ME`."""
        # Where a name is sent, any word after it would make another valid name.
        if self._exchange.has_words and self.is_valid(start, band):
            return False
        whole = (zeros + start + letters for zeros in ("", "0"))
        return bool(start) and letters.isalpha() and any(self.is_valid(n, band) for n in whole)

    def whole(self, start: str, letters: str) -> str:
        """Return the number whose letters were set apart, with a zero that it may have lost."""
        return start + letters if self.is_valid(start + letters, "") else "0" + start + letters

    def joined(self, text: str, mode: str, band: str) -> ExchangeSide:
        """Parse a field that is meant to start with the report, such as `59954ME`."""
        if signed := self._at_signs(text, band):
            return signed
        first, *rest = text.split() or [""]
        if rest and (first == "-" or REPORT.fullmatch(code_text(first))):
            return ExchangeSide(code_text(first), code_text("".join(rest)))
        word, length = code_text(text), len(default_rst(mode))
        cuts = [n for n in (length, 5 - length) if REPORT.fullmatch(word[:n])]
        if not cuts:
            return ExchangeSide("", word)
        # A report of the other length is a mistake after a change of mode.
        is_other_length = not self.fits(word[length:], band) and word.startswith(
            "599"[: 5 - length]
        )
        cut = 5 - length if is_other_length and self.is_valid(word[5 - length :], band) else cuts[0]
        return ExchangeSide(word[:cut], word[cut:])

    def cells(self, report: str, number: str, mode: str, band: str) -> ExchangeSide:
        """Parse a table's report and number. Either cell may be empty, or hold both."""
        if not number.strip():
            return (
                ExchangeSide(report)
                if REPORT.fullmatch(report)
                else self.joined(report, mode, band)
            )
        rst, whole = code_text(report), self._without_signs(code_text(number), band)
        if signed := not rst.isalnum() and self._at_signs(re.sub(r"\+\d0$", "+", rst), band):
            rst = rst if signed.number else signed.rst
        split = self.joined(number, mode, band)
        if rst:
            repeated = split.rst == rst and self.fits(split.number, band)
            return split if repeated and not self.fits(whole, band) else ExchangeSide(rst, whole)
        if self.fits(whole, band):
            usual = split.rst == default_rst(mode) and split.number
            return split if usual and self.fits(split.number, band) else ExchangeSide("", whole)
        plainly = " " in number.strip() or (whole[:1] == "5" and not split.number[:1].isalpha())
        plainly = plainly or split == self._at_signs(number, band)
        return split if plainly or self.fits(split.number, band) else ExchangeSide("", whole)

    def in_free_text(self, word: str, mode: str, band: str) -> ExchangeSide:
        """Parse a word that may be anything, so that the city number 2101 is no report and age."""
        side = self.cells("", word, mode, band)
        return side if _LIKELY_REPORT.fullmatch(side.rst) else ExchangeSide("", code_text(word))

    def sides(
        self, words: Sequence[str], gaps: Sequence[bool], mode: str, band: str, both: bool
    ) -> tuple[ExchangeSide, ExchangeSide, int]:
        """Return the sent and the received side of a row of words, and how many they take.

        Loggers leave an empty number blank, and 59 may be a report or an age, so every way to
        divide the words is weighed. `gaps` tells which words have room for a number after them.
        """
        best, most = (ExchangeSide(), ExchangeSide(), 0), -99
        firsts = [_SideGuess(ExchangeSide(), 0, -1, "")]
        if both:
            firsts += self._guesses(words, gaps, 0, mode, band)
        for sent in firsts:
            for rcvd in self._guesses(words, gaps, sent.words, mode, band):
                used = sent.words + rcvd.words
                likelihood = sent.likelihood + rcvd.likelihood + _alike(sent.style, rcvd.style)
                likelihood += _as_ending(words[used:], rcvd.side.number, mode)
                if likelihood > most:
                    best, most = (sent.side, rcvd.side, used), likelihood
        return best

    def _at_signs(self, text: str, band: str) -> ExchangeSide | None:
        """Divide a field in which signs follow the report, or return None for any other."""
        if text.replace(" ", "").isalnum():
            return None
        found = _SIGNED.fullmatch(" ".join(half_width(text[:80]).upper().split()))
        # In 54-ME, the sign stands inside the number.
        if found is None or self.is_split(found["report"], found["number"], band):
            return None
        number = self._without_signs(code_text(found["number"]), band)
        return ExchangeSide(re.sub("[/-]", "", found["report"]), number)

    def _without_signs(self, number: str, band: str) -> str:
        """Return `54-ME` as `54ME`, if only that is valid."""
        if number.isalnum() or self.is_valid(number, band):
            return number
        plain = re.sub("(?<=[0-9])[/-](?=[A-Z])", "", number)
        return plain if self.is_valid(plain, band) else number

    def _guesses(
        self, words: Sequence[str], gaps: Sequence[bool], at: int, mode: str, band: str
    ) -> Iterator[_SideGuess]:
        """Yield each way in which the words from `at` can begin with one side's exchange."""
        if at >= len(words):
            return
        word, after = words[at], words[at + 1 : at + 3]
        if report := _as_report(word := _without_plus(word), mode):
            if after:
                likelihood = report + self._as_number(after[0], band) - 2 * gaps[at]
                yield _SideGuess(ExchangeSide(word, after[0]), 2, likelihood, "apart")
            if len(after) == 2 and self._is_joinable(after, band):
                yield _SideGuess(ExchangeSide(word, "".join(after)), 3, report + 4, "apart")
            crowded = bool(after) and not gaps[at]
            yield _SideGuess(
                ExchangeSide(word, ""), 1, report + 2 * self.is_valid("", band) - crowded, "blank"
            )
        side = self.joined(word, mode, band)
        if side.rst and side.number:
            likelihood = _as_report(side.rst, mode) + self._as_number(side.number, band)
            yield _SideGuess(side, 1, likelihood - (not side.number[1:]), "joined")
        yield _SideGuess(ExchangeSide("", word), 1, self._as_number(word, band) or -1, "bare")

    def _is_joinable(self, words: Sequence[str], band: str) -> bool:
        # Letters that are no number alone may be followed by a serial, as in `TK 003`.
        is_unfinished = words[0].isalpha() and not self.is_valid(words[0], band)
        is_split = is_unfinished or self.is_split(words[0], words[1], band)
        return is_split and self.is_valid("".join(words), band)

    def _as_number(self, word: str, band: str) -> int:
        """Rate how much a word looks like a number."""
        if word == "-":
            return 1
        return 3 if self.is_valid(word, band) else int(self.fits(word, band))


def whole_number(cell: str) -> str:
    """Undo a spreadsheet's formatting of a number, as in `599.0`, `5.99E+02` or `1,002`."""
    if ("." in cell or "," in cell) and (found := _AMOUNT.fullmatch(cell)):
        return found[1].replace(",", "")
    if "E+" in cell and _EXPONENT.fullmatch(cell):
        return f"{Decimal(cell).normalize():f}"
    return cell


def _without_plus(word: str) -> str:
    """Return the report `59+` as `59`, and any other word as it is."""
    return word.rstrip("+") if REPORT.fullmatch(word.rstrip("+")) else word


def _as_report(word: str, mode: str) -> int:
    """Rate how much a word looks like a report in this mode."""
    if not REPORT.fullmatch(word):
        return int(word == "-")
    usual = default_rst(mode)
    if word.replace("N", "9") == usual or word[0] in "+-":
        return 5
    if len(word) == len(usual):
        return 4 if word[0] == "5" else 2
    return 2 if word.startswith("59") else 0


def _alike(sent: str, rcvd: str) -> int:
    """Rate how well the styles of two sides agree, as a logger writes both in the same way."""
    if not sent:
        return 0
    if sent == rcvd:
        return 4 if sent == "bare" else 1
    return -2 if "bare" in (sent, rcvd) else int("blank" in (sent, rcvd))


def _as_ending(words: Sequence[str], rcvd: str, mode: str) -> int:
    """Rate how much the remaining words look like a multiplier and points."""
    if not words:
        return 1
    if words[0] == default_rst(mode) and words[0] not in rcvd:
        return -3
    its_multiplier = len(words[0]) > 1 and words[0] in rcvd
    two = len(words) > 1 and (words[1] == "-" or (words[1].isdigit() and len(words[1]) < 3))
    one = len(words) == 1 and (words[0] == "-" or words[0].isdigit())
    return 2 * its_multiplier + 2 * two + one
