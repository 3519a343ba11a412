"""Describes the columns of a table, from a bounded sample of its rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from logs.importers import band_mode
from logs.importers.column_mapping import ABSENT, ColumnMapping
from logs.importers.context import ImportContext
from logs.importers.delimited import NumberedRow, has_several_cells
from logs.importers.exchange import whole_number
from logs.importers.headings import HEADED, Heading
from logs.importers.parsed_log import RowError
from logs.importers.times import clock_time, date_and_time, has_date_shape
from rules.common.text import code_text, narrow
from rules.model.calls import has_call_shape

MAX_COLUMNS = 200

# A column's rating is the share of its cells that are valid in a field, from 0 to 1, plus
# HEADED if the heading names the field, and these.
HEADED_OTHERWISE = -0.3
CUSTOMARY = 0.06
"""The column stands where loggers put the field. This only settles what would be a tie."""

_RUNS, _RUN_LENGTH = 6, 8
_LOCATOR = re.compile("[A-R]{2}[0-9]{2}[A-X]{2}")


class Candidate(NamedTuple):
    """Holds one way to read a group of fields, and its rating."""

    rating: float
    mapping: ColumnMapping


class Column:
    """Holds one column's heading, and its cells in the sampled rows."""

    def __init__(self, index: int, heading: Heading, sample: "Sample") -> None:
        self.index, self.heading, self._sample = index, heading, sample
        self.name = heading.field
        self.cells = [row[index] if index < len(row) else "" for row in sample.rows]
        self.counts = Counter(filter(None, self.cells))
        self.filled = self.counts.total()

    def share(self, test: Callable[[str], object]) -> float:
        """Return the share of the cells that pass a test, among those that are not empty."""
        return sum(n for text, n in self.counts.items() if test(text)) / (self.filled or 1)

    def every_cell(self) -> Iterator[str]:
        """Yield the cells that are not empty, from every row of the table."""
        at = self.index
        return (row[at] for _line, row in self._sample.records if at < len(row) and row[at])

    def all_cells(self) -> list[str]:
        """Return the cell of every row of the table that may be a QSO, even if it is empty."""
        rows = (row for _line, row in self._sample.records if has_several_cells(row))
        return [row[self.index] if self.index < len(row) else "" for row in rows]

    @cached_property
    def kind(self) -> str:
        """Return `call`, `mode`, `date` or `time` if most cells can be nothing else."""
        kinds, is_number = Counter[str](), self._sample.context.exchange_parser.is_valid
        for text, count in self.counts.items():
            kind = kind_of(text)
            # A number such as W07TK has the shape of a call.
            kinds["" if kind == "call" and is_number(code_text(text), "") else kind] += count
            if 2 * kinds[""] >= self.filled:
                return ""
        return next((kind for kind, n in kinds.most_common(1) if 2 * n > self.filled), "")

    def heading_rating(self, *fields: str, fit: float) -> float:
        """Rate the heading for some fields. `fit` is the share of the cells that look like them."""
        if self.name in fields:
            return HEADED * (0.2 + 0.8 * fit)
        # A heading that is wrong about a column of times or calls says nothing at all.
        return HEADED_OTHERWISE if self.name and not self.kind else 0


class Sample:
    """Holds the rows of a table by which its columns are judged: all, or some runs of them."""

    def __init__(
        self,
        context: ImportContext,
        headings: Sequence[Heading],
        records: Sequence[NumberedRow],
        given: ColumnMapping,
    ) -> None:
        self.context, self.records, self.given = context, records, given
        self.labels = [heading.text for heading in headings]
        self.rows = _sampled(context, [row for _line, row in records])
        width = max([len(headings), *(len(row) for _line, row in records)])
        padded = [*headings, *[Heading()] * width][: min(width, MAX_COLUMNS)]
        self.columns = [Column(at, heading, self) for at, heading in enumerate(padded)]
        self.confidence = len(self.rows) / (len(self.rows) + 1)
        """The weight of the cells against a heading, which one odd row should not overrule."""

    def allowed(self, *fields: str) -> list[Column]:
        """Return the columns that may hold one of these fields, in view of the user's mapping."""
        given = self.given.columns
        if chosen := [given[name] for name in fields if given.get(name, ABSENT) != ABSENT]:
            return [column for column in self.columns if column.index == chosen[0]]
        if all(name in given for name in fields):
            return []
        taken = {at for name, at in given.items() if not name.startswith("memo")}
        return [
            column
            for column in self.columns
            if column.index not in taken and (column.filled or column.name in fields)
        ]

    def is_given(self, *fields: str) -> bool:
        """Tell whether the user has named a column for one of these fields."""
        return any(self.given.columns.get(name, ABSENT) != ABSENT for name in fields)

    def named(self, name: str) -> Column | None:
        """Return the column that the user gave for a field, else the first that is headed so."""
        columns = self.allowed(name)
        return next((c for c in columns if c.name == name or self.is_given(name)), None)

    def beside(self, column: Column, step: int) -> Column | None:
        """Return the column so many places to the right, if there is one."""
        at = column.index + step
        return self.columns[at] if 0 <= at < len(self.columns) else None


@lru_cache(maxsize=4096)
def kind_of(text: str) -> str:
    """Return `call`, `mode`, `date` or `time` for a cell that can be nothing else."""
    if len(text) > 40 or whole_number(text).isdigit():
        return ""
    word = code_text(text)
    if has_call_shape(word):
        return "" if _LOCATOR.fullmatch(word) else "call"
    if band_mode.known_mode(word):
        return "mode"
    if date_and_time(text) or (re.search(r"[:時]|^0\.[0-9]{3}", word) and is_clock(text)):
        return "time"
    # 59/10 and 13/5 may be a report or a number too, so one sign alone does not make a date.
    return "date" if has_date_shape(text) and not re.fullmatch(r"\d\d[-/]\d+", word) else ""


def is_clock(text: str) -> bool:
    """Tell whether a cell can be read as a time of day."""
    try:
        clock_time(text)
    except RowError:
        return False
    return True


def is_qso_row(row: Sequence[str]) -> bool:
    """Tell whether a row has a call and at least two cells that start with a digit."""
    digits = sum(narrow(cell[:1]).isdigit() for cell in row)
    return digits > 1 and any(kind_of(cell) == "call" for cell in row)


def _sampled(context: ImportContext, rows: list[list[str]]) -> list[list[str]]:
    """Return the rows of a short table, or runs of rows from all parts of a long one."""
    if len(rows) > _RUNS * _RUN_LENGTH:
        rows = _on_contest_days(context, rows)
    if len(rows) > _RUNS * _RUN_LENGTH:
        rows = [row for row in rows if has_several_cells(row)] or rows
        starts = (n * max(0, len(rows) - _RUN_LENGTH) // (_RUNS - 1) for n in range(_RUNS))
        places = {at for start in starts for at in range(start, start + _RUN_LENGTH)}
        rows = [rows[at] for at in sorted(places) if at < len(rows)]
    filled = [row for row in rows if has_several_cells(row)]
    return [row for row in filled if any(kind_of(cell) == "call" for cell in row)] or filled


def _on_contest_days(context: ImportContext, rows: list[list[str]]) -> list[list[str]]:
    """Leave out the other days of a station's whole log, which show nothing about the contest."""
    is_contest_day = lru_cache(maxsize=None)(context.date_parser.is_contest_day)
    for at, cell in enumerate(rows[len(rows) // 2][:MAX_COLUMNS]):
        if kind_of(cell) == "date" or re.fullmatch("(19|20)[0-9]{6}|[34][0-9]{4}", cell):
            kept = [row for row in rows if at >= len(row) or not row[at] or is_contest_day(row[at])]
            return kept if any(at < len(row) and row[at] for row in kept) else rows
    return rows
