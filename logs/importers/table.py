"""Reads rows of cells: a spreadsheet with headings, zLog's CSV, or Hamlog's, which has none."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from logs.importers import band_mode, delimited, text_row
from logs.importers.context import ImportContext
from logs.importers.delimited import NumberedRow
from logs.importers.exchange import REPORT, ExchangeSide
from logs.importers.headings import Columns, columns_of, is_second_row, zone_of
from logs.importers.parsed_log import RowError
from logs.importers.remark_column import RemarkColumn
from logs.importers.times import date_and_time, zone_named
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, narrow
from rules.model.calls import has_call_shape

MAX_PREAMBLE = 200

_HAMLOG = (
    *("call", "date", "time", "rst_sent", "rst_rcvd", "frequency", "mode", "code"),
    *("locator", "qsl", "name", "qth", "memo", "memo2"),
)
_HAMLOG_TIME = re.compile(r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})? ?[JUZ]?", re.IGNORECASE)
_WHOLE = {"rst_sent", "sent", "rst_rcvd", "rcvd", "code", "points", "year", "month", "day"}
_DITTO = ("", "〃", '"', "″", "同上", "同", "↑", "々")
_NO = ("", "0", "-", "N", "NO", "FALSE")


def heading_in(lines: Iterable[tuple[int, str]]) -> tuple[int, str] | None:
    """Return the index and the delimiter of a line of headings that comes before any QSO."""
    for index, (_number, line) in zip(range(MAX_PREAMBLE), lines, strict=False):
        for delimiter in delimited.DELIMITERS:
            if delimiter in line and line.count(delimiter) > 1:
                columns = columns_of(delimited.split(line, delimiter))
                if columns and columns.keys() & {"date", "time"}:
                    return index, delimiter
                if text_row.has_time(line) and line.count(delimiter) > 4:
                    return None
    return None


def read_text(context: ImportContext, lines: Sequence[tuple[int, str]]) -> bool:
    """Read lines of delimited text. Return False, with nothing read, if they are no table."""
    heading = heading_in(lines)
    found = heading or _hamlog_in(lines)
    if found is None:
        return False
    # A tab at the end of a cell keeps it as text, which Noroshi's own CSV relies on.
    context.verbatim = found[1] != "\t" and any('\t",' in line for _number, line in lines)
    return read_records(context, list(delimited.records(lines, found[1])))


def read_records(context: ImportContext, records: Sequence[NumberedRow]) -> bool:
    """Read rows of cells. Return False if they have neither headings nor Hamlog's layout."""
    for index, (_number, row) in enumerate(records[:MAX_PREAMBLE]):
        if (columns := columns_of(row)) and columns.keys() & {"date", "time"}:
            below = records[index + 1][1] if index + 1 < len(records) else []
            if both := is_second_row(below) and columns_of(row, below):
                columns = both
            _Table(context, columns, row, records[index + 1 + bool(both) :]).read(records[:index])
            return True
        if (start := _hamlog_start(row)) is not None:
            context.log.format = context.log.format or "Hamlog CSV"
            columns = {name: start + n for n, name in enumerate(_HAMLOG)}
            _Table(context, columns, [], records).read([])
            return True
    return False


def _hamlog_in(lines: Sequence[tuple[int, str]]) -> tuple[int, str] | None:
    """Return the index and the delimiter of the first line in Hamlog's layout."""
    for index, (_number, line) in enumerate(lines[:20]):
        for delimiter in delimited.DELIMITERS:
            if (
                line.count(delimiter) > 5
                and _hamlog_start(delimited.split(line, delimiter)) is not None
            ):
                return index, delimiter
    return None


def _hamlog_start(row: Sequence[str]) -> int | None:
    """Return where Hamlog's fields begin: a record number or an empty column may come first."""
    for start in range(min(3, len(row) - 6)):
        call, _day, time, _sent, _rcvd, frequency, mode = map(narrow, row[start : start + 7])
        if (
            re.search("[A-Za-z]", call)
            and (_HAMLOG_TIME.fullmatch(time) or has_call_shape(code_text(call)))
            and band_mode.parse_band(frequency)
            and band_mode.known_mode(mode)
        ):
            return start
    return None


class _Table:
    """Reads the rows under a heading, remembering what a row may take from the one above."""

    def __init__(
        self,
        context: ImportContext,
        columns: Columns,
        heading: list[str],
        records: Sequence[NumberedRow],
    ) -> None:
        self._context, self._records, self._above = context, records, dict[str, str]()
        self._remarks: RemarkColumn | None = None
        self._last: datetime | None = None
        self._days_on = 0
        context.log.format = context.log.format or "table"
        self._head(columns, heading)

    def read(self, titles: Sequence[NumberedRow]) -> None:
        """Read every row. `titles` are the rows above the heading."""
        context, records = self._context, self._records
        for number, row in titles:
            if any(row) and not row[0].lower().startswith("sep="):
                context.skip_line(number)
        if "rcvd" not in self._columns:
            self._remarks = RemarkColumn(
                context, [self._cells(row) for _number, row in records[:1000]]
            )
        for number, row in records:
            try:
                self._row(number, row)
            except RowError as error:
                self._failed(number, row, error)

    def _head(self, columns: Columns, heading: list[str]) -> None:
        """Take up a row of headings for the rows that follow."""
        self._columns, self._heading, self._width = columns, heading, _filled(heading)
        for side in ("sent", "rcvd"):
            if (
                side in columns
                and f"rst_{side}" not in columns
                and self._spans(heading, columns[side])
            ):
                columns[f"rst_{side}"], columns[side] = columns[side], columns[side] + 1
        self._has_reports = "rst_rcvd" not in columns and self._joins_reports()
        timed = (heading[columns[name]] for name in ("time", "date") if heading and name in columns)
        zone = next(filter(None, map(zone_of, timed)), self._context.zone())
        self._layout = text_row.RowLayout(zone, columns)
        if not columns.keys() & {"band", "frequency"}:
            self._need(_("band"), self._context.contest.bands, "band")
        if "mode" not in columns:
            self._need(_("mode"), self._context.contest.modes, "mode")

    def _spans(self, heading: list[str], at: int) -> bool:
        """Tell whether one heading stands over a column of reports and a column of numbers."""
        pairs = [[*row[at : at + 2], "", ""] for _number, row in self._records[:50]]
        pairs = [
            pair
            for pair in pairs
            if not self._context.exchange_parser.is_split(pair[0], pair[1], "")
        ]
        both = [REPORT.fullmatch(narrow(pair[0])) for pair in pairs if pair[0] and pair[1]]
        usual = any(pair[0] in ("59", "599") for pair in pairs)
        return not any(heading[at + 1 : at + 2]) and usual and 2 * sum(map(bool, both)) > len(both)

    def _joins_reports(self) -> bool:
        """Tell whether the received numbers nearly all have the report in front."""
        joined = []
        for cell in (self._cells(row) for _number, row in self._records[:50]):
            mode = band_mode.known_mode(cell.get("mode", "")) or min(self._context.contest.modes)
            if (text := cell.get("rcvd", "")) and "call" in cell and not REPORT.fullmatch(text):
                joined.append(bool(self._context.exchange_parser.cells("", text, mode, "").rst))
        return 4 * sum(joined) > 3 * len(joined)

    def _need(self, label: str, choices: frozenset[str], name: str) -> None:
        """Supply the band or mode of a table without that column, if the contest has only one."""
        if len(choices) > 1:
            message = _("{source} has no column for the {field}. Add one, headed {heading}.")
            source = self._context.log.source
            raise NoroshiError(message.format(source=source, field=label, heading=name.title()))
        self._above[name] = min(choices)

    def _cells(self, row: list[str]) -> dict[str, str]:
        """Return a row's cells that are not empty, by their fields."""
        cell = {name: row[at] for name, at in self._columns.items() if at < len(row) and row[at]}
        for name in cell.keys() & _WHOLE:
            cell[name] = delimited.whole_number(cell[name])
        return cell

    def _row(self, number: int, row: list[str]) -> None:
        context, cell = self._context, self._cells(row)
        if self._is_out_of_line(row):
            raise RowError(_("The row's cells do not match the headings."))
        if "call" not in cell:
            raise RowError(_("The row has no callsign."))
        time = self._time(number, cell)
        frequency = cell.get("frequency", "")
        band = (
            cell.get("band", "")
            if frequency not in _DITTO
            else self._value_or_above(number, cell, "band")
        )
        where, mode = (
            band_mode.band_of_row(band, frequency),
            band_mode.mode(self._value_or_above(number, cell, "mode")),
        )
        self._above["band"] = where.band
        sent = self._side("sent", number, row, cell, mode, where.band)
        if self._remarks is None:
            rcvd = self._side("rcvd", number, row, cell, mode, where.band)
        else:
            rcvd = self._remarks.received(number, cell, mode, where.band)
        memo = " ".join(cell[name] for name in ("memo", "memo2") if name in cell)
        working = cell.get("working", "")
        marked = self._layout.check_log or (
            row[0] in ("X", "x") and 0 not in self._columns.values()
        )
        context.add(
            *(number, time, where, mode, cell["call"], sent, rcvd),
            points=cell.get("points", ""),
            operator=cell.get("operator", ""),
            memo="" if memo in (rcvd.number, "-DUPE-") and not self._width else memo,
            unclaimed=marked or code_text(cell.get("unclaimed", "")) not in _NO,
            working=working if context.verbatim or text_row.may_be_call(working) else "",
        )

    def _side(
        self, name: str, number: int, row: list[str], cell: dict[str, str], mode: str, band: str
    ) -> ExchangeSide:
        context, text = self._context, cell.get(name, "")
        side = context.side(cell.get(f"rst_{name}", ""), text, mode, band)
        beside = self._columns.get(name, len(row)) + 1
        if beside < len(row) and row[beside] and beside not in self._columns.values():
            letters = code_text(row[beside])
            if context.exchange_parser.is_split(side.number, letters, band):
                context.log.note(_("Letters in the next column were joined to the number."), number)
                whole = side.number + letters
                return ExchangeSide(
                    side.rst,
                    whole if context.exchange_parser.is_valid(whole, band) else "0" + whole,
                )
            if not any(self._heading[beside : beside + 1]):
                context.log.note(_("A cell with no heading was passed over."), number)
        if name == "rcvd" and self._has_reports and not side.rst and REPORT.fullmatch(text):
            message = _("{text} was taken as a report, since the other rows start with one.")
            context.log.note(message.format(text=text), number)
            return ExchangeSide(text)
        return side

    def _is_out_of_line(self, row: list[str]) -> bool:
        """Tell whether the row has cells that its heading does not name, such as reports."""
        columns = self._columns
        if not self._width or "rst_rcvd" in columns or "sent" not in columns:
            return False
        if _filled(row) > self._width and "memo" not in columns:
            return True
        first, second, third, fourth = [*row[columns["sent"] :], "", "", "", ""][:4]
        reports = REPORT.fullmatch(first) and REPORT.fullmatch(third) and third not in second
        return bool(reports and first in ("59", "599") and second[:2] != "59" and fourth)

    def _failed(self, number: int, row: list[str], error: RowError) -> None:
        """Deal with a row that does not follow the heading: it may be a new heading, or text."""
        line, cell = "\t".join(row), self._cells(row)
        if re.fullmatch(r"[\W_]*", line):
            return
        if re.fullmatch(r"\s*# ?CHECK ?LOG\s*", line, re.IGNORECASE):
            self._layout.check_log = True
        elif (columns := columns_of(row)) and columns.keys() & {"date", "time"}:
            self._head(columns, row)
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

    def _time(self, number: int, cell: dict[str, str]) -> datetime:
        zone = (zone_named(cell["zone"]) if "zone" in cell else None) or self._layout.zone
        day, clock = cell.get("date", ""), cell.get("time", "")
        if "month" in cell and "day" in cell:
            month_day = f"{cell['month']}月{cell['day']}"
            cell["date"] = day = f"{cell['year']}年{month_day}" if "year" in cell else month_day
        elif "day" in cell and "date" not in self._columns:
            cell["date"] = day = cell["day"]
        is_carried = False
        if len(clock) > 8 and (both := date_and_time(clock)):
            day, clock = both
        elif (not clock or len(day) > 10) and (both := date_and_time(day)):
            day = self._above["date"] = both[0]
            # A date's own 00:00 does not stand in for a time that was left out.
            if not clock and ("time" not in self._columns or both[1].strip("0:")):
                clock = both[1]
        else:
            is_carried, day = day in _DITTO, self._value_or_above(number, cell, "date")
        moment = self._context.date_parser.parse(day, clock, zone)
        if is_carried and day and self._last:
            on = self._context.date_parser.days_on(moment + timedelta(self._days_on), self._last)
            self._days_on = max(0, self._days_on + on)
        else:
            self._days_on = 0
        if self._days_on:
            message = _(
                "The time has passed midnight, so a missing date was taken as the next day."
            )
            self._context.log.note(message, number)
        self._last = moment + timedelta(self._days_on)
        return self._last

    def _value_or_above(self, number: int, cell: dict[str, str], name: str) -> str:
        """Return a date, band or mode, or that of the row above: people write only changes."""
        text = cell.get(name, "")
        if text not in _DITTO:
            self._above[name] = text
        elif name in self._above and (name in self._columns or name == "band"):
            message = _("A missing date, band or mode was taken from the row above.")
            self._context.log.note(message, number)
        return self._above.get(name, "")


def _filled(row: Sequence[str]) -> int:
    """Count the cells up to the last that holds something."""
    return next((at for at in range(len(row), 0, -1) if row[at - 1]), 0)
