"""Reads what an operator has typed for the received exchange, forgiving the usual slips.

Text that is a valid number as it stands is never changed. Where other text can be read as two
numbers, it is read as neither.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rules.common.text import code_text, half_width
from rules.model.bands import default_rst
from rules.model.calls import has_call_shape, home_call, is_japanese, looks_usual
from rules.model.exchange import Exchange
from rules.model.number_search import CUT_DIGITS, GAP, Candidate, completions, uncut_numbers
from rules.model.reports import is_possible_report

if TYPE_CHECKING:
    from rules.model.place_search import PlaceMatch

_SHORTEST_ROMAJI = 3
_LONGEST_ENDING = 3
_MOST_PLACES = 60
_PORTABLE = re.compile("(/[A-Z0-9]{1,4}){1,2}")
_START_OF_CALL = re.compile("/|J([A-S]([0-9][A-Z]?)?)?|[78][J-N]([0-9][A-Z]?)?")
_SHORT_SERIAL = re.compile("(.*[^0-9?]|)([1-9][0-9]?)")
_USUAL_RST = re.compile("[3-5][1-9]9|5[1-9][1-9]")
_NAME = re.compile(r"([0-9 ]*)([^0-9 ?].*)")


class ExchangeReading(NamedTuple):
    """What the text of the number field means."""

    number: str
    """The valid number, or else the text as typed, without its report."""
    is_valid: bool = False
    rst: str = ""
    """Empty if none was typed."""
    call: str = ""
    """A corrected call that was typed beside the number."""
    candidates: tuple[Candidate, ...] = ()
    """What text that is not valid yet could become."""
    is_unfinished: bool = False
    """Whether more typing could make it valid."""
    is_ambiguous: bool = False
    """Whether it is a name or a cut number that fits several of the candidates."""


class ExchangeReader:
    """Reads a contest's exchanges on one band and mode.

    It reads the numbers of every class, and suggests only those of `class_ids`.
    """

    def __init__(
        self, exchange: Exchange, class_ids: Collection[str], band: str, mode: str
    ) -> None:
        self._exchange, self._class_ids, self._band, self._mode = exchange, class_ids, band, mode

    def read(self, typed: str, call: str = "") -> ExchangeReading:
        """Read text such as `25ME`, `5NN2TM`, `55 56` or `hirosaki`.

        If the `call` of the QSO is given, the text may also correct it.
        """
        words = self._with_whole_serials(half_width(typed).upper().split())
        if self._is_number_before_number(words):
            words = words[1:]
        if as_typed := self._as_typed(words):
            return as_typed
        corrected, others = "", []
        for word in words:
            if call and (new_call := self._corrected_call(word, corrected or call, words)):
                corrected = new_call
            else:
                others.append(word)
        reading = self._read_words(others)
        if not reading.is_valid and others[1:] and _START_OF_CALL.fullmatch(others[-1]):
            reading = reading._replace(is_unfinished=True)
        return reading._replace(call=corrected)

    def _with_whole_serials(self, words: list[str]) -> list[str]:
        """Give a serial number back its leading zeros, so that `599 1` is not read as 5991."""
        for field in (one for one in self._exchange.parts.values() if one.serial):
            for place, word in enumerate(words):
                found = _SHORT_SERIAL.fullmatch(word)
                is_report = not place and (word == "59" or (words[1:] and self._report(word)))
                if not found or is_report or self._as_typed([word]):
                    continue
                whole = found[1] + field.as_serial(int(found[2]))
                if self._as_typed([whole]) or self._as_typed([*words[:place], whole]):
                    words[place] = whole
        return words

    def _is_number_before_number(self, words: Sequence[str]) -> bool:
        """Whether the first word is a number that was typed again, though it could be an RST."""
        if not words[1:] or len(words[0]) != 3 or _USUAL_RST.fullmatch(words[0]):
            return False
        return all(self._exchange.number(word, self._band) for word in (words[0], words[-1]))

    def _read_words(self, words: Sequence[str]) -> ExchangeReading:
        """Read all the words as one exchange, or else the last of them: a number typed again."""
        whole = self._read_one(words)
        if whole.is_valid or whole.candidates or not words[1:]:
            return whole
        if (report := self._report(words[-1])) and not self._read_one(words[-1:]).is_valid:
            before = self._read_words(words[:-1])
            if before.is_valid:
                return before._replace(rst=report)
        begun = []
        for first in reversed(range(1, len(words))):
            later = self._read_one(words[first:])
            if later.is_valid:
                return later._replace(rst=later.rst or self._report_among(words[:first]))
            begun += [later] if later.candidates else []
        return begun[-1]._replace(number=whole.number, rst=whole.rst) if begun else whole

    def _read_one(self, words: Sequence[str]) -> ExchangeReading:
        """Read words that are one number, with or without a report before it."""
        if as_typed := self._as_typed(words):
            return as_typed
        splits = list(self._splits(words))
        found = {
            reading.number: reading
            for rst, text in splits
            for reading in self._uncut(rst, text.replace(" ", ""))
        }
        named = [(rst, places) for rst, text in splits if (places := self._places(text))]
        rst, places = named[-1] if named else ("", [])
        # A cut number gives way only to a whole name: ANAN is a city, and also 1919.
        candidates = [one for one, is_exact in places if is_exact or not found]
        candidates += [self._candidate(number) for number in found]
        if len({candidate.numbers for candidate in candidates}) == 1 and not candidates[0].missing:
            number = candidates[0].numbers[0]
            return found.get(number) or ExchangeReading(number, True, rst)
        if candidates:
            text = "".join(words)[len(rst) :]
            fitting = tuple({one.numbers: one for one in candidates}.values())
            return ExchangeReading(text, False, rst, "", fitting, True, bool(fitting[1:]))
        return self._unfinished(words, splits)

    def _as_typed(self, words: Sequence[str]) -> ExchangeReading | None:
        """Return the reading that needs no forgiveness, if there is one."""
        rst, number = self._exchange.split(" ".join(words), self._mode, self._band)
        if not (self._exchange.number(number, self._band) and is_possible_report(rst, self._mode)):
            return None
        text = "".join(words)
        # A number in words may be stored in a longer spelling than was typed.
        has_report = not text[:1].isalpha() if number[:1].isalpha() else len(number) < len(text)
        return ExchangeReading(number, True, rst if has_report else "")

    def _splits(self, words: Sequence[str]) -> Iterator[tuple[str, str]]:
        """Yield the text without a report, and then with one if it may begin with one."""
        text, length = " ".join(words), len(default_rst(self._mode))
        yield "", text
        if report := self._report(text[:length]):
            yield report, text[length:].strip()

    def _report(self, word: str) -> str:
        report = word.translate(CUT_DIGITS)
        return report if is_possible_report(report, self._mode) else ""

    def _report_among(self, words: Sequence[str]) -> str:
        """Return the report in the words before a number that was typed again."""
        readings = ((word, self._read_one([word])) for word in words)
        reports = [one.rst if one.is_valid else self._report(word) for word, one in readings]
        return next(filter(None, reversed(reports)), "") or self._report(words[0])

    def _uncut(self, rst: str, text: str) -> Iterator[ExchangeReading]:
        """Yield the readings of a cut number, or of one like `20M20M` that stands twice."""
        half = text[: len(text) // 2]
        # Digits alone that repeat, such as 0303, are more likely a miscopied longer number.
        is_repeated = text == half * 2 and not half.isdigit()
        numbers = [] if GAP in text else uncut_numbers(self._exchange, text, self._band)
        if is_repeated and not numbers and self._exchange.number(half, self._band):
            numbers = [half]
        for number in numbers:
            # With its digits back, the text splits by the same rules as any other.
            if reading := self._as_typed([rst + number]):
                yield reading

    def _places(self, text: str) -> list[tuple[Candidate, bool]]:
        """Return the numbers that a place name fits, and for each whether it is the whole name.

        Digits may come before the name and letters after it, as in `tokyo M` or `tokyoM`.
        """
        if not (found := _NAME.fullmatch(text)):
            return []
        head, rest = found[1].replace(" ", ""), found[2]
        best: list[tuple[Candidate, bool]] = []
        for length in range(min(_LONGEST_ENDING, len(rest) - 1) + 1):
            name, ending = rest[: len(rest) - length], rest[len(rest) - length :]
            if not (ending.isascii() and " " not in ending):
                break
            # Otherwise `saitam`, on the way to Saitama, would be Saitama with the power M.
            must_be_whole = bool(ending) and name[-1].isascii() and name[-1] != " "
            numbers = [
                (candidate, place.is_exact)
                for place in self._named(name.strip())
                if place.is_exact or not must_be_whole
                for candidate in self._with_place(head, place, ending)
            ]
            if exact := [pair for pair in numbers if pair[1]]:
                return exact
            best = best or numbers
        return best

    def _named(self, name: str) -> list["PlaceMatch"]:
        exchange = self._exchange
        if not exchange.has_places or (len(name) < _SHORTEST_ROMAJI and name.isascii()):
            return []
        from rules.model.place_search import find_places

        return find_places(exchange, name, exchange.classes, self._band)[:_MOST_PLACES]

    def _with_place(self, head: str, place: "PlaceMatch", ending: str) -> Iterator[Candidate]:
        """Yield the whole or begun numbers in which a place stands between `head` and `ending`."""
        exchange, text = self._exchange, head + place.code + ending
        number = exchange.number(text, self._band)
        if number and number.parts.get(place.field_id) == place.code:
            yield Candidate((number.text,), str(place.name))
        elif not ending:
            for candidate in completions(exchange, text, exchange.classes, self._band):
                if candidate.name == str(place.name):
                    yield candidate

    def _candidate(self, text: str) -> Candidate:
        number = self._exchange.number(text, self._band)
        return Candidate(
            (text,), self._exchange.place_name(number, fixed_only=True) if number else ""
        )

    def _unfinished(
        self, words: Sequence[str], splits: Sequence[tuple[str, str]]
    ) -> ExchangeReading:
        """Read text that is no number, with what it could still become."""
        exchange, joined = self._exchange, code_text("".join(words))
        report, bare = exchange.split(" ".join(words), self._mode, self._band)
        if bare == joined or not is_possible_report(report, self._mode):
            report, bare = "", joined
        for rst, text in sorted(splits, key=lambda split: split[0] != report):
            text = text.replace(" ", "")
            if text and (found := completions(exchange, text, self._class_ids, self._band)):
                return ExchangeReading(text, False, rst, "", tuple(found), is_unfinished=True)
        if splits[-1][0] and joined.translate(CUT_DIGITS) == default_rst(self._mode):
            report, bare = splits[-1]
        return ExchangeReading(bare, False, report, is_unfinished=not splits[-1][1])

    def _corrected_call(self, word: str, call: str, words: Sequence[str]) -> str:
        """Return the call that a word of the number field stands for, or "" if it is none."""
        if _PORTABLE.fullmatch(word):
            return home_call(call) + word
        if not (has_call_shape(word) and looks_usual(word)) or self._read_one([word]).is_valid:
            return ""
        # Many a mistyped number, such as A5MX, has the form of a foreign call.
        is_alike = 2 * sum(letter in call for letter in word) > len(word) > 3
        is_beside_number = len(word) > 4 and words[1:]
        return word if is_japanese(word) or is_alike or is_beside_number else ""
