"""Writes the CSV that Turbo HAMLOG imports: 15 quoted fields for each QSO, and no headings."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from logs.exporters.spreadsheet import quoted_rows, without_formula
from logs.hamlog_remarks import Remarks, byte_length, fitted, in_cp932, remarks_text
from logs.submission.submission import Submission
from rules.common.i18n import _, ngettext
from rules.model.bands import band_at
from rules.model.calls import is_japanese
from rules.model.qso import Qso
from rules.model.station_location import Location, location_of

# The bytes that a new Turbo HAMLOG database has for each field that its user can widen.
_WIDTHS = {"His": 3, "My": 3, "Freq": 7, "Mode": 4, "QTH": 28, "Remarks1": 54, "Remarks2": 54}
_LOW_BANDS_IN_MHZ = {"135k": "0.135", "475k": "0.475"}
_VIA_BUREAU = "J"
_DOMESTIC, _DX = "0", "8"
_DECIBELS = re.compile("[-+][0-9]{1,2}")


class _Record(NamedTuple):
    """One QSO as a row of the file."""

    cells: dict[str, str]
    """By Turbo HAMLOG's names for the fields, in the order of the file."""
    is_memo_cut: bool


def write(submission: Submission) -> str:
    """Return every QSO as a row, in characters that CP932 has."""
    return quoted_rows(record.cells.values() for record in _records(submission))


def notes(submission: Submission) -> list[str]:
    """Return a line for the operator about each thing that does not fit Turbo HAMLOG's fields."""
    needed, cut, escaped = dict(_WIDTHS), 0, 0
    for cells, is_memo_cut in _records(submission):
        needed = {name: max(width, byte_length(cells[name])) for name, width in needed.items()}
        cut += is_memo_cut
        escaped += "<U+" in cells["Remarks1"]
    lines = []
    if wider := [f"{name} {width}" for name, width in needed.items() if width > _WIDTHS[name]]:
        message = _("Before importing, widen these fields of Turbo HAMLOG (bytes): {fields}.")
        lines.append(message.format(fields=", ".join(wider)))
    if cut:
        message = ngettext(
            "{count} memo was cut to fit Remarks1.", "{count} memos were cut to fit Remarks1.", cut
        )
        lines.append(message.format(count=cut))
    if escaped:
        message = ngettext(
            "In {count} QSO, a character that the file cannot hold is written like <U+20BB7>.",
            "In {count} QSOs, a character that the file cannot hold is written like <U+20BB7>.",
            escaped,
        )
        lines.append(message.format(count=escaped))
    return lines


def _records(submission: Submission) -> Iterator[_Record]:
    exchange, is_listener = submission.entry.contest.exchange, submission.is_listener
    contest = f"%{fitted(submission.contest_name, _WIDTHS['Remarks2'] - 2)[0]}%"

    @cache
    def location(text: str, band: str) -> Location:
        number = exchange.number(text, band)
        code, name = location_of(exchange, number) if number else Location()
        return Location(code, fitted(name, _WIDTHS["QTH"])[0])

    for qso in submission.qsos:
        is_domestic = is_japanese(qso.call)
        place = location(qso.rcvd, qso.band) if is_domestic else Location()
        fields = Remarks(qso.rcvd, qso.sent, qso.working, qso.unclaimed, qso.operator, qso.memo)
        # One byte is kept for the apostrophe that disarms a formula.
        width = _WIDTHS["Remarks1"] - (without_formula(qso.rcvd) != qso.rcvd)
        remarks, is_memo_cut = remarks_text(fields, is_listener, width)
        cells = {
            "Call": _cell(qso.call),
            "Date": f"{qso.jst:%Y/%m/%d}",
            "Time": f"{qso.jst:%H:%M}J",
            "His": _cell(qso.rst_sent),
            "My": _cell(qso.rst_rcvd),
            "Freq": _frequency(qso),
            "Mode": _cell(qso.mode),
            "Code": place.code,
            "GL": "",
            "QSL": _VIA_BUREAU,
            "Name": "",
            "QTH": place.name,
            "Remarks1": without_formula(remarks),
            "Remarks2": contest,
            "Flag": _DOMESTIC if is_domestic else _DX,
        }
        yield _Record(cells, is_memo_cut)


def _cell(text: str) -> str:
    """Return text that no spreadsheet runs. A report in decibels is only a number to one."""
    return text if _DECIBELS.fullmatch(text) else without_formula(in_cp932(text))


def _frequency(qso: Qso) -> str:
    """Return the frequency in MHz with as many decimals as fit, or else the band."""
    # 10120 MHz could be taken for kHz, so the bands from 10 GHz up always go by their names.
    if qso.hz and band_at(qso.hz) == qso.band and not qso.band.endswith("G"):
        mhz, decimals = divmod(qso.hz, 10**6)
        digits = f"{decimals:06}".rstrip("0").ljust(3, "0")
        text = f"{mhz}.{digits}"[: _WIDTHS["Freq"]]
        if band_at(round(float(text) * 10**6)) == qso.band:
            return text
    return _LOW_BANDS_IN_MHZ.get(qso.band, qso.band)
