"""Reads the rows of a table, once it is known which column holds which field."""

import re
from collections.abc import Iterable, Mapping, Sequence

from logs.importers import band_mode, text_row
from logs.importers.cell_values import (
    PORTABLE,
    RowClock,
    in_metres,
    note_taken_from_above,
    unclaimed_marks,
)
from logs.importers.column_mapping import ABSENT, ColumnMapping
from logs.importers.columns.number_columns import NumberColumns
from logs.importers.context import ImportContext
from logs.importers.delimited import Ditto, NumberedRow, filled_width
from logs.importers.exchange import REPORT, whole_number
from logs.importers.parsed_log import RowError
from logs.importers.tables.numbers import RowNumbers
from logs.importers.times import zone_named
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text
from rules.model.calls import has_call_shape

_WHOLE = {"points", "year", "month", "day", "hour", "minute", "portable"}
_CHECK_LOG = re.compile(r"\s*# ?CHECK ?LOG\s*", re.IGNORECASE)


class TableRows:
    """Adds a table's rows to the context, remembering what a row may take from the one above."""

    def __init__(
        self, context: ImportContext, numbers: NumberColumns, mapping: ColumnMapping
    ) -> None:
        self._context, self._above = context, dict[str, str]()
        self._columns = {name: at for name, at in mapping.columns.items() if at != ABSENT}
        mapping = ColumnMapping(self._columns, mapping.settings, mapping.other_rcvd)
        self._clock, self._numbers = (
            RowClock(context, mapping),
            RowNumbers(context, numbers, mapping),
        )
        self._is_in_metres = mapping.settings.get("band_unit") == "m"
        self._width = filled_width(numbers.labels)
        zone = zone_named(mapping.settings.get("zone", "")) or context.zone()
        headed = {column.name: column.index for column in numbers.columns if column.name}
        self._layout = text_row.RowLayout(zone, headed | self._columns)
        self._marks: set[str] = set()
        if "unclaimed" in self._columns:
            self._marks = unclaimed_marks(numbers.columns[self._columns["unclaimed"]].all_cells())
        if not self._columns.keys() & {"band", "frequency"}:
            self._need(_("band"), context.contest.bands, "band")
        if "mode" not in self._columns:
            self._need(_("mode"), context.contest.modes, "mode")

    def read(self, records: Iterable[NumberedRow]) -> None:
        """Add each row as a QSO, or report why it is none."""
        for number, row in records:
            try:
                self._row(number, row)
            except RowError as error:
                self._failed(number, row, error)

    def _need(self, label: str, choices: frozenset[str], name: str) -> None:
        """Supply the band or mode of a table without that column, if the contest has only one."""
        if len(choices) > 1:
            message = _("{source} has no column for the {field}. Add one, headed {heading}.")
            source = self._context.log.source
            raise NoroshiError(message.format(source=source, field=label, heading=name.title()))
        self._above[name] = min(choices)

    def _cells(self, row: Sequence[str]) -> dict[str, str]:
        """Return a row's cells that are not empty, by their fields."""
        cell = {name: row[at] for name, at in self._columns.items() if at < len(row) and row[at]}
        for name in cell.keys() & _WHOLE:
            cell[name] = whole_number(cell[name])
        return cell

    def _row(self, number: int, row: list[str]) -> None:
        context, cell = self._context, self._cells(row)
        if self._is_out_of_line(row):
            raise RowError(_("The row's cells do not match the headings."))
        if "call" not in cell:
            raise RowError(_("The row has no callsign."))
        time, where = self._clock.time(number, cell), self._band(number, cell)
        mode = band_mode.mode(self._value_or_above(number, cell, "mode"))
        sent = self._numbers.sent(number, row, mode, where.band)
        rcvd = self._numbers.received(number, row, mode, where.band)
        memo = " ".join(cell[name] for name in ("memo", "memo2") if name in cell)
        working = cell.get("working", "")
        is_marked = row[0] in ("X", "x") and 0 not in self._columns.values()
        context.add(
            *(number, time, where, mode, _call(cell), sent, rcvd),
            points=cell.get("points", ""),
            operator=cell.get("operator", ""),
            memo="" if memo in (rcvd.number, "-DUPE-") and not self._width else memo,
            unclaimed=is_marked or self._layout.check_log or cell.get("unclaimed") in self._marks,
            working=working if context.verbatim or text_row.may_be_call(working) else "",
        )
        if Ditto in map(type, cell.values()):
            context.log.note(_("A ditto mark was read as the cell above it."), number)

    def _band(self, number: int, cell: Mapping[str, str]) -> band_mode.BandFrequency:
        band, frequency = cell.get("band", ""), cell.get("frequency", "")
        if self._is_in_metres and "band" in self._columns:
            band = in_metres(band)
        elif self._is_in_metres:
            frequency = in_metres(frequency)
        if not (band or frequency):
            band = self._value_or_above(number, cell, "band")
        where = band_mode.band_of_row(band, frequency)
        self._above["band"] = where.band
        return where

    def _value_or_above(self, number: int, cell: Mapping[str, str], name: str) -> str:
        """Return a band or mode, or that of the row above: people write only the changes."""
        if name in cell:
            self._above[name] = cell[name]
        elif name in self._above and (name in self._columns or name == "band"):
            note_taken_from_above(self._context, number)
        return self._above.get(name, "")

    def _is_out_of_line(self, row: list[str]) -> bool:
        """Tell whether the row has cells that its heading does not name, such as reports."""
        columns = self._columns
        if not self._width or columns.keys() & {"rst_sent", "rst_rcvd"} or "sent" not in columns:
            return False
        if filled_width(row) > self._width and "memo" not in columns:
            return True
        first, second, third, fourth = [*row[columns["sent"] :], "", "", "", ""][:4]
        reports = REPORT.fullmatch(first) and REPORT.fullmatch(third) and third not in second
        is_shifted = reports and first in ("59", "599") and second[:2] != "59" and fourth
        return bool(is_shifted) and columns.get("rcvd") == columns["sent"] + 1

    def _failed(self, number: int, row: list[str], error: RowError) -> None:
        """Deal with a row that does not fit the mapping: it may have another shape, or be text."""
        line, cell = "\t".join(row), self._cells(row)
        if re.fullmatch(r"[\W_]*", line):
            return
        if _CHECK_LOG.fullmatch(line):
            self._layout.check_log = True
        elif not self._by_shape(number, row, line):
            words = code_text(line.replace("\t", ",")[:500]).split(",")
            timed = re.search("[0-9]", cell.get("time", ""))
            if timed or text_row.has_time(line) or any(map(has_call_shape, words)):
                self._context.reject_row(number, error)
            else:
                self._context.skip_line(number)

    def _by_shape(self, number: int, row: list[str], line: str) -> bool:
        """Try to read a row as a line of a text log, and tell whether that worked."""
        cell = self._cells(row)
        in_line = band_mode.known_mode(cell.get("mode", "")) and not self._is_out_of_line(row)
        if in_line and not row[0].upper().startswith("X "):
            return False
        try:
            text_row.read(self._context, number, line, self._layout)
        except RowError:
            return False
        return True


def _call(cell: Mapping[str, str]) -> str:
    """Return a row's call, with the portable part that has a column of its own."""
    call = cell["call"]
    if "portable" in cell and (part := PORTABLE.fullmatch(code_text(cell["portable"]))):
        call = code_text(call).rstrip("/")
        return call if call.endswith(f"/{part[1]}") else f"{call}/{part[1]}"
    return call
