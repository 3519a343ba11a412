"""Reads the cells of a table whose meaning depends on their column: times, bands and marks."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta, tzinfo

from logs.format_names import BAND_OF_WAVELENGTH
from logs.importers import band_mode
from logs.importers.column_mapping import ColumnMapping
from logs.importers.context import ImportContext
from logs.importers.delimited import Ditto
from logs.importers.times import clock_time, date_and_time, zone_named
from rules.common.i18n import _
from rules.common.text import code_text, narrow
from rules.model.qso import JST

DOTTED = re.compile(r"([0-9]{1,2})(?:[.,]([0-9]{1,2}))?")
MINUTES = re.compile(r"[:.'-]?([0-5]?[0-9])分?")
PORTABLE = re.compile(r"/?([0-9]|[0-9]?[A-Z]{1,3}[0-9]?)(?:エリア)?(?:移動)?")

_DAY = timedelta(1)
_CLAIMED = {
    *("", "0", "-", "―", "—", "N", "NO", "F", "FALSE", "NONE", "NIL", "N/A", "OK", "VALID", "OFF"),
    *("なし", "無し", "ナシ", "無", "ない", "いいえ", "有効", "正常", "否", "□", "☐"),
}
_UNCLAIMED = {
    *("1", "X", "Y", "YES", "T", "TRUE", "INVALID", "NG"),
    *("あり", "有り", "有", "はい", "無効"),
}


class RowClock:
    """Gives each row of a table its time, taking what a row leaves out from the one above."""

    def __init__(self, context: ImportContext, mapping: ColumnMapping) -> None:
        self._context, self._columns = context, mapping.columns
        self._zone = zone_named(mapping.settings.get("zone", "")) or JST
        self._date_zone = zone_named(mapping.settings.get("date_zone", ""))
        self._style = mapping.settings.get("clock", "hhmm")
        self._above: dict[str, str] = {}
        self._since = timedelta(-1)
        self._last: datetime | None = None
        self._days_on = 0

    def time(self, line: int, cell: Mapping[str, str]) -> datetime:
        """Return a row's time from its cells, given by their fields. Raise RowError if wrong."""
        zone = zone_named(cell["zone_column"]) if "zone_column" in cell else None
        day, clock = self._day(cell), self._clock(line, cell)
        is_carried = False
        if len(clock) > 5 and (both := date_and_time(clock)):
            day, clock = both
        elif (not clock or len(day) > 10) and (both := date_and_time(day)):
            day = self._above["date"] = both[0]
            # A date's own 00:00 does not stand in for a time that was left out.
            if not clock and ("time" not in self._columns or both[1].strip("0:")):
                clock = both[1]
        else:
            is_carried = not day or isinstance(day, Ditto)
            if not day and "date" in self._above:
                note_taken_from_above(self._context, line)
            if day := day or self._above.get("date", ""):
                self._above["date"] = day
        moment = self._parse(day, clock, zone or self._zone)
        if is_carried and day and self._last:
            on = self._context.date_parser.days_on(moment + self._days_on * _DAY, self._last)
            self._days_on = max(0, self._days_on + on)
        else:
            self._days_on = 0
        if self._days_on:
            message = _(
                "The time has passed midnight, so a missing date was taken as the next day."
            )
            self._context.log.note(message, line)
        self._last = moment + self._days_on * _DAY
        return self._last

    def _parse(self, day: str, clock: str, zone: tzinfo) -> datetime:
        parser = self._context.date_parser
        moment = parser.parse(day, clock, zone)
        self._since = clock_time(clock)[0]
        if self._date_zone and day:
            midnight = parser.parse(day, "0:00", self._date_zone)
            return midnight + (moment - midnight) % _DAY
        return moment

    def _day(self, cell: Mapping[str, str]) -> str:
        if "day" not in cell or "date" in self._columns:
            return cell.get("date", "")
        self._above |= {name: cell[name] for name in ("year", "month") if name in cell}
        if "month" not in self._above:
            return cell["day"]
        year = self._above["year"].rstrip("年") + "年" if "year" in self._above else ""
        return f"{year}{self._above['month'].rstrip('月')}月{cell['day']}"

    def _clock(self, line: int, cell: Mapping[str, str]) -> str:
        """Return a row's time of day in a spelling that needs no other row to be understood."""
        if "minute" in cell and "time" not in self._columns:
            hour = self._above["hour"] = cell.get("hour") or self._above.get("hour", "")
            return f"{hour.rstrip('時')}:{cell['minute']}"
        clock = cell.get("time", "")
        if self._style == "hhmm":
            return clock
        plain = narrow(clock)
        if self._style == "minutes" and self._since.days >= 0 and MINUTES.fullmatch(plain):
            hour_above, minute_above = divmod(self._since.seconds // 60, 60)
            minute = int(plain.strip(":.'-分"))
            # A minute or two back is a slip of the order, and no new hour.
            is_next_hour = minute < minute_above - 5
            self._context.log.note(_("A missing hour was taken from the row above."), line)
            return f"{(hour_above + is_next_hour) % 24}:{minute:02}"
        if found := DOTTED.fullmatch(plain):
            return f"{found[1]}:{found[2] or '':0<2}"
        return clock


def note_taken_from_above(context: ImportContext, line: int) -> None:
    context.log.note(_("A missing date, band or mode was taken from the row above."), line)


def in_metres(text: str) -> str:
    """Return a band's cell with its unit, if it is a wavelength that lacks one."""
    word = code_text(text).removesuffix(".0")
    units = ("M", "CM") if word.isdigit() else ()
    return next((word + unit for unit in units if word + unit in BAND_OF_WAVELENGTH), text)


def band_in(text: str, unit: str) -> band_mode.BandFrequency | None:
    """Parse a band or a frequency in a column whose bare numbers are `MHz` or `m`."""
    return band_mode.parse_band(in_metres(text) if unit == "m" else text)


def unclaimed_marks(cells: Iterable[str]) -> set[str]:
    """Return the texts that mark a QSO as not claimed, given every cell of that column.

    A sign such as ○ can mean either, and where nothing else means claimed, the usual one does.
    """
    counts = Counter(cells)
    marks = {text for text in counts if code_text(text) not in _CLAIMED}
    if len(marks) == len(counts):
        unknown = (text for text, _n in counts.most_common() if code_text(text) not in _UNCLAIMED)
        marks.discard(next(unknown, ""))
    return marks
