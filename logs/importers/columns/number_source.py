"""Reads contest numbers from one column, and describes them: valid, unchanging, a counter."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice, pairwise

from logs.importers.columns.sample import Column, Sample
from logs.importers.exchange import REPORT, ExchangeSide, whole_number
from logs.importers.remark_parser import FoundNumber
from rules.common.text import code_text
from rules.model import jarl_tables
from rules.model.calls import call_area

REMARKS = ("memo", "memo2", "code", "place")
REPORTS = ("rst_sent", "rst_rcvd", "rst")

_USUAL_REPORT = re.compile(r"([3-5][3-9N][7-9N]|[45][4-9]|5NN)[+]*|[+-][0-2][0-9]")
_WORDS = re.compile(r"[^ -~]|[A-Z]{3}.*[ :=]|[ :=].*[A-Z]{4}|[A-Z][:=]|\S+ +\S+ +\S+ ")
_MOST_COUNTED = 1_000

ModeAndBand = tuple[str, str]


class NumberSource:
    """Holds a column as a source of numbers, which stand alone, behind reports or in remarks."""

    def __init__(self, sample: Sample, column: Column, where: Sequence[ModeAndBand]) -> None:
        """`where` has the mode and the band of each sampled row."""
        self.column, self._sample, self._where = column, sample, where
        self._parser, self._remarks = sample.context.exchange_parser, sample.context.remark_parser
        self._read: dict[str, FoundNumber] = {}
        self.is_remark = column.name in REMARKS or (
            column.name not in ("sent", "rcvd", *REPORTS) and column.share(self._is_prose) > 0.2
        )

    def _is_prose(self, text: str) -> bool:
        """Tell whether a cell has words, other than a name or a place that the contest asks for."""
        words = code_words(text)
        if not _WORDS.search(words):
            return False
        if not self._sample.context.contest.exchange.has_words:
            return True
        number = self._parser.in_free_text(text, "CW", "").number
        return words.count(" ") > 1 or not self._parser.is_valid(number, "")

    def read(self, text: str, mode: str, band: str, report: str = "") -> FoundNumber:
        """Return the number in a cell of this column. `report` is the row's, if it has one."""
        if self.is_remark:
            return self._remarks.received(text, mode, band, report, self._own)
        text = whole_number(text)
        if self.has_reports and REPORT.fullmatch(code_text(text).rstrip("+")):
            return FoundNumber(ExchangeSide(code_text(text).rstrip("+")))
        if self.column.name in ("sent", "rcvd", *REPORTS):
            return FoundNumber(self._parser.cells("", text, mode, band))
        return FoundNumber(self._parser.in_free_text(text, mode, band))

    def read_anywhere(self, text: str) -> FoundNumber:
        """Do as `read` for a row whose mode and band are not known."""
        if text not in self._read:
            self._read[text] = self.read(text, self._where[0][0] if self._where else "CW", "")
        return self._read[text]

    def has_valid_number(self, row: Sequence[str]) -> bool:
        """Tell whether any row of the table has a valid number in this column."""
        at = self.column.index
        number = self.read_anywhere(row[at]).side.number if at < len(row) else ""
        return bool(number) and self._parser.fits(number, "")

    @cached_property
    def report_share(self) -> float:
        """Return the share of the cells that are reports alone, such as 599 or 57."""
        likely = 0
        for text, (mode, _band) in zip(self.column.cells, self._where, strict=True):
            word = code_text(whole_number(text))
            # In CW, a report of two digits is a slip, and 57 is far more likely a number.
            is_short = mode == "CW" and len(word) == 2 and word != "59"
            likely += bool(_USUAL_REPORT.fullmatch(word)) and not is_short
        return likely / (self.column.filled or 1)

    @cached_property
    def has_reports(self) -> bool:
        """Tell whether this is a column of reports, whatever some of them have behind them."""
        if self.column.name in REPORTS:
            return self.column.share(lambda t: REPORT.fullmatch(code_text(whole_number(t)))) >= 0.5
        if self.column.name in ("sent", "rcvd", "number") and "599" not in self.column.counts:
            # 59 is an age too, but not that of nearly every station on both sides.
            named = [c for c in self._sample.columns if c.name in ("sent", "rcvd", "number")]
            usual = [c for c in named if c.filled > 1 and c.share(_is_usual_report) > 0.6]
            is_paired = len(usual) > 1 or self.column.name == "rcvd"
            return self.column in usual and is_paired and self.report_share > 0.8
        return self.column.share(_is_usual_report) > 0.3 and self.report_share > 0.8

    @cached_property
    def letters_column(self) -> Column | None:
        """Return the next column, if it may hold the numbers' letters. ADIF's fields have none."""
        beside = self._sample.beside(self.column, 1)
        is_free = beside is not None and beside.name in ("", "place", "number")
        return beside if is_free and not self._sample.context.has_optional_fields else None

    @cached_property
    def sides(self) -> list[ExchangeSide]:
        """Return the report and the number in each sampled row."""
        beside = self.letters_column
        known: dict[tuple[str, str, ModeAndBand], ExchangeSide] = {}
        sides = []
        for row, (text, where) in enumerate(zip(self.column.cells, self._where, strict=True)):
            key = text, beside.cells[row] if beside else "", where
            if key not in known:
                known[key] = self._side(*key) if text else ExchangeSide()
            sides.append(known[key])
        return sides

    @cached_property
    def numbers(self) -> list[str]:
        """Return the sampled numbers, without the rows that have none."""
        return [side.number for side in self.sides if side.number]

    @cached_property
    def valid_share(self) -> float:
        """Return the share of the rows whose number is valid, or would be with its zeros."""
        # Some contests accept an empty number, but that does not make stray marks numbers.
        if self.numbers and not any(self._parser.fits(number, "") for number in {*self.numbers}):
            return 0
        valid = 0.0
        for side, (_mode, band) in zip(self.sides, self._where, strict=True):
            if self._parser.is_valid(side.number, band):
                valid += 1
            elif self._parser.fits(side.number, band):
                valid += 0.9
        return valid / (len(self.sides) or 1)

    @cached_property
    def is_distinctive(self) -> bool:
        """Tell whether a valid number has letters or many digits, as few other things have."""
        return any(
            (len(number) > 3 or not number.isdigit()) and self._parser.is_valid(number, "")
            for number in set(self.numbers)
        )

    @cached_property
    def variety(self) -> int:
        """Count the different numbers, leaving aside a serial or a power letter after them."""
        exchange = self._sample.context.contest.exchange
        parsed = ((text, exchange.number(text)) for text in {*self.numbers})
        return len({str((n and exchange.fixed_fields(n)) or text) for text, n in parsed})

    @cached_property
    def is_in_order(self) -> bool:
        """Tell whether the numbers only rise or only fall, as one station's serials do."""
        values = [int(number) for number in self.numbers if number.isdecimal() and not number[9:]]
        is_sorted = sorted({*values}) in (values, values[::-1])
        return is_sorted and len(values) == len(self.numbers)

    @cached_property
    def own_share(self) -> float:
        """Return the share of the numbers that are the one this station sends, if that is known."""
        entry = self._sample.context.options.entry
        if entry is None or entry.serial_field:
            return 0
        own = [
            side.number.lstrip("0") == entry.sent_on(band).lstrip("0")
            for side, (_mode, band) in zip(self.sides, self._where, strict=True)
            if side.number
        ]
        return sum(own) / (len(own) or 1)

    @cached_property
    def counts_from(self) -> int | None:
        """Return the first value of a column that counts the rows, or None for any other."""
        if not self.numbers or not all(map(str.isdigit, self.numbers)):
            return None
        cells = self.column.every_cell()
        if self.column.share(str.isdigit) < 1:
            cells = (self.read_anywhere(t).side.number for t in islice(cells, _MOST_COUNTED))
        return counter_start(cells)

    def is_part_of(self, other: "NumberSource") -> bool:
        """Tell whether this column repeats parts of another's numbers, as multipliers do."""
        pairs = [(a.number, b.number) for a, b in zip(self.sides, other.sides, strict=True)]
        pairs = [pair for pair in pairs if pair[0].strip("-")]
        is_less = len(other.numbers) > len(pairs) or any(part != whole for part, whole in pairs)
        return is_less and sum(part in whole for part, whole in pairs) > 0.8 * len(pairs)

    def names_prefectures(self, calls: Sequence[str]) -> bool:
        """Tell whether the numbers are those of prefectures, in a contest that asks for none."""
        if not self.numbers or self._asks_for_places:
            return False
        if self.column.name == "place":
            return all(map(str.isdigit, self.numbers))
        areas = jarl_tables.call_areas()
        is_code = self.column.name == "code"
        # A city's code starts with its prefecture's.
        codes = (
            (text[:2] for text in self.column.cells) if is_code else (s.number for s in self.sides)
        )
        agreeing = sum(
            area == call_area(code_text(call))
            for call, code in zip(calls, codes, strict=True)
            if (area := code and areas.get(code.zfill(2)))
        )
        if is_code:
            agreeing *= all(map(str.isdigit, self.numbers))
            return 2 * agreeing >= len(self.numbers)
        return agreeing > 1 and agreeing >= 0.7 * len(self.numbers)

    @property
    def _asks_for_places(self) -> bool:
        fields = self._sample.context.contest.exchange.parts.values()
        return any(field.codes or field.prefectures for field in fields)

    @cached_property
    def _own(self) -> set[str]:
        """Return the operator's own numbers: those in every remark that has several."""
        each = (
            self._remarks.numbers(text, mode, band)
            for text, (mode, band) in zip(self.column.cells, self._where, strict=True)
            if len(text) > 4
        )
        several = [{side.number for side in sides} for sides in each if sides[1:]]
        return set.intersection(*several) if several[1:] else set()

    def _side(self, text: str, beside: str, where: ModeAndBand) -> ExchangeSide:
        side, candidates = self.read(text, *where)
        if candidates:
            return ExchangeSide("", candidates[0])
        if beside and self._parser.is_split(side.number, code_text(beside), where[1]):
            return ExchangeSide(side.rst, self._parser.whole(side.number, code_text(beside)))
        return side


def _is_usual_report(text: str) -> bool:
    return code_text(whole_number(text)).rstrip("+") in ("59", "599", "5NN")


def code_words(text: str) -> str:
    """Return a cell in upper case and half width, with its spaces."""
    return " ".join(map(code_text, text[:100].split()))


def counter_start(cells: Iterable[str]) -> int | None:
    """Return where a column of counts starts, or None if it does not count.

    It may run backwards, have gaps where QSOs were deleted, or start again on each band.
    """
    values = [int(text) for text in cells if text.isdecimal() and len(text) < 9]
    if not values:
        return None
    if values[0] > values[-1] and all(a > b for a, b in pairwise(values)):
        values.reverse()
    least, steps = min(values), [b - a for a, b in pairwise(values)]
    is_rising = all(step > 0 for step in steps)
    if least != 1:
        is_close = len(values) > 2 and steps.count(1) >= 0.6 * len(steps)
        return least if is_close or (is_rising and len(values) > 5) else None
    awaited: list[int] = []
    following = 0
    for value in values[:_MOST_COUNTED]:
        if value in awaited:
            awaited.remove(value)
            following += 1
        awaited = [*awaited[-15:], value + 1]
    is_dense = len(set(values)) == len(values) and max(values) <= 2 * len(values)
    is_chained = following >= 0.7 * (len(values[:_MOST_COUNTED]) - values.count(1)) > 0
    return 1 if is_dense or is_chained or (is_rising and len(values) > 3) else None
