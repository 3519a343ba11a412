"""Reads an Excel workbook, `.xlsx`. openpyxl is slow to load, so that is done late."""

import re
import warnings
from collections.abc import Iterable
from datetime import date, time
from io import BytesIO
from typing import NamedTuple
from zipfile import ZipFile

from logs.importers import text_row
from logs.importers.context import ImportContext
from logs.importers.delimited import NumberedRow
from logs.importers.parsed_log import MAX_FILE, MAX_LINE, MAX_LINES, RowError
from logs.importers.tables import reading as table
from logs.importers.tables.sections import MAX_PREAMBLE
from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import _
from rules.common.text import code_text, one_line

_MOST_COLUMNS = 199
_WORKBOOK = "xl/workbook.xml"
_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_STRINGS = "xl/sharedStrings.xml"
_OTHER_PARTS = ("[Content_Types].xml", "xl/_rels/workbook.xml.rels", _STRINGS)
# Excel's "Strict Open XML" differs in its namespaces, and openpyxl knows only the usual ones.
_USUAL_NAMESPACES = {
    b"purl.oclc.org/ooxml/spreadsheetml/": b"schemas.openxmlformats.org/spreadsheetml/2006/",
    b"purl.oclc.org/ooxml/officeDocument/": b"schemas.openxmlformats.org/officeDocument/2006/",
}
# Fonts and furigana inside a string. One that is never closed takes the rest, to stay linear.
_TEXT_FORMAT = re.compile(
    rb"<((?:\w{1,20}:)?(?:rPr|rPh|phoneticPr))\b(?:[^<>]*/>|.*?</\1>|.*)", re.DOTALL
)
_THREE_VALUES = re.compile(rb"(?:.*?[^>]</(?:\w{1,20}:)?[vt]>){3}+", re.DOTALL)


class _Worksheet(NamedTuple):
    """Holds a worksheet's rows that are not empty, with their numbers."""

    name: str
    is_hidden: bool
    records: list[NumberedRow]


class _LimitedFile(BytesIO):
    """Refuses to be read many times over, as a workbook that lists one sheet often would be."""

    _bytes_read = 0

    def read(self, size: int | None = -1) -> bytes:
        data = super().read(size)
        self._bytes_read += len(data)
        if self._bytes_read > 3 * MAX_FILE:
            raise ValueError("a sheet is listed repeatedly")
        return data


def read(context: ImportContext, data: bytes) -> None:
    """Read each worksheet as a table, or failing that as rows of a text log."""
    context.log.format = "Excel workbook"
    try:
        with warnings.catch_warnings(action="ignore"):
            worksheets = _worksheets(context, _values_only(context, data))
    except NoroshiError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        message = _("{source} is not an Excel workbook that Noroshi can read. Save it as CSV.")
        raise NoroshiError(message.format(source=context.log.source)) from error
    chosen = _chosen_sheet(context, worksheets)
    for number, (name, is_hidden, records) in enumerate(worksheets, 1):
        if not records or chosen not in (None, number):
            continue
        if is_hidden and chosen is None:
            message = _("Sheet {number}, {name}, is hidden and was not read.")
            context.log.note(message.format(number=number, name=name))
        elif not table.read_records(context, records) and not _by_shape(context, records):
            context.log.note(_("Sheet {number} holds no log.").format(number=number))


def _chosen_sheet(context: ImportContext, worksheets: list[_Worksheet]) -> int | None:
    """Return the number of the only sheet to read, if the user has given its name or number."""
    settings = (mapping.settings for mapping in context.options.mappings)
    given = next((one["sheet"] for one in settings if "sheet" in one), None)
    if given is None:
        return None
    numbers = {str(number): number for number in range(1, len(worksheets) + 1)}
    numbers |= {code_text(sheet.name): number for number, sheet in enumerate(worksheets, 1)}
    if code_text(given) not in numbers:
        raise NoroshiError(not_one_of(given, [sheet.name for sheet in worksheets]))
    return numbers[code_text(given)]


def _by_shape(context: ImportContext, records: list[NumberedRow]) -> bool:
    """Read a worksheet that has no headings, if its rows have dates and times."""
    lines = [(number, "\t".join(row)[:MAX_LINE]) for number, row in records]
    if not any(text_row.has_time(line) for _number, line in lines[:20]):
        return False
    for number, line in lines:
        try:
            text_row.read(context, number, line, text_row.RowLayout(context.zone()))
        except RowError as error:
            context.reject_row(number, error)
    return True


def _values_only(context: ImportContext, data: bytes) -> BytesIO:
    """Return a copy of the workbook that is safe to parse, and has only its cells' values.

    openpyxl refuses a whole workbook for a filter, font or print range that it does not expect.
    Without the styles it also leaves numbers as they are, however a cell is formatted.
    """
    copy = _LimitedFile()
    with ZipFile(BytesIO(data)) as original, ZipFile(copy, "w") as plain:
        if sum(part.file_size for part in original.infolist()) > MAX_FILE:
            message = _("{source} unpacks to more than the limit of {size} MB.")
            raise NoroshiError(message.format(source=context.log.source, size=MAX_FILE >> 20))
        if re.search(rb'date1904="(1|true)"', original.read(_WORKBOOK)):
            context.date_parser.epoch = date(1904, 1, 1)
        names = dict.fromkeys(original.namelist())
        _check_row_count(context, (original.read(name) for name in names if _SHEET.fullmatch(name)))
        for name in names:
            if name == _WORKBOOK:
                plain.writestr(name, _only_element(_safe_xml(original, name), b"sheets"))
            elif _SHEET.fullmatch(name):
                plain.writestr(name, _only_element(_safe_xml(original, name), b"sheetData"))
            elif name in _OTHER_PARTS:
                plain.writestr(name, _safe_xml(original, name))
        if _STRINGS not in plain.namelist():  # some writers list it, and then have no use for it
            plain.writestr(_STRINGS, "<sst/>")
    return copy


def _check_row_count(context: ImportContext, sheets: Iterable[bytes]) -> None:
    """Refuse a workbook that has too many rows, before any of them is parsed."""
    total = 0
    for xml in sheets:
        total -= 1  # the headings
        for row in xml.split(b"row>"):
            # A title has one or two values, and a row that is only formatted has none.
            if len(row) > 40 and _THREE_VALUES.match(row):
                total += 1
                context.check_row_limit(total)
        total = max(0, total)


def _safe_xml(archive: ZipFile, name: str) -> bytes:
    """Return a part's XML in the usual namespaces and without text formats, or refuse it."""
    xml = archive.read(name)
    # No workbook declares entities, and they are the way to make a small file huge.
    if b"<!ENTITY" in xml or b"\0" in xml:
        raise ValueError(name)
    for strict, usual in _USUAL_NAMESPACES.items():
        xml = xml.replace(strict, usual)
    return _TEXT_FORMAT.sub(b"", xml)


def _only_element(xml: bytes, tag: bytes) -> bytes:
    """Return a document with nothing in its root element but the child that has this tag."""
    root = re.search(rb"<\w[^<>]*+>", xml)
    start = re.search(rb"<((?:\w{1,20}:)?%b)\b[^<>]*+>" % tag, xml)
    if not (root and start):
        return xml
    end_tag = b"</%b>" % start[1]
    end = start.end() if start[0].endswith(b"/>") else xml.rindex(end_tag) + len(end_tag)
    return xml[: root.end()] + xml[start.start() : end] + xml[xml.rindex(b"</") :]


def _worksheets(context: ImportContext, file: BytesIO) -> list[_Worksheet]:
    """Return the worksheets, with their cells as text."""
    from openpyxl import load_workbook

    worksheets, rows_seen = [], 0
    for worksheet in load_workbook(file, read_only=True, data_only=True).worksheets:
        records: list[NumberedRow] = []
        rows = worksheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True)
        for number, values in enumerate(rows, 1):
            # openpyxl makes up the empty rows before one with a high number.
            if (rows_seen := rows_seen + 1) > 4 * MAX_LINES:
                raise ValueError("too many empty rows")
            if values.count(None) < len(values) and any(cells := _cells(values)):
                records.append((number, cells))
                context.check_row_limit(len(records) - MAX_PREAMBLE)
                context.show_progress(len(records))
        is_hidden = worksheet.sheet_state != "visible"
        worksheets.append(_Worksheet(one_line(worksheet.title), is_hidden, records))
    return worksheets


def _cells(values: tuple[object, ...]) -> list[str]:
    width = max(column for column, value in enumerate(values, 1) if value is not None)
    return [_text(value)[:MAX_LINE].strip() for value in values[:width]]


def _text(value: object) -> str:
    if isinstance(value, int | float):
        # Binary fractions are saved in full: 1.9 as 1.8999999999999999.
        return f"{value:.9f}".rstrip("0").rstrip(".")
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else str(value)
