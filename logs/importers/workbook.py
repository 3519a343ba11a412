"""Takes the cells out of an Excel workbook, `.xlsx`."""

import re
import zlib
from collections.abc import Iterator
from datetime import date
from io import BytesIO
from xml.etree.ElementTree import Element, ParseError, iterparse
from zipfile import BadZipFile, ZipFile

from logs.importers import table, text_row
from logs.importers.context import ImportContext
from logs.importers.delimited import Record
from logs.importers.parsed_log import MAX_FILE, MAX_LINE, RowError
from rules.common.errors import NoroshiError
from rules.common.i18n import _

_MOST_COLUMNS = 200
_SHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_DAMAGE = (BadZipFile, ParseError, zlib.error, LookupError, ValueError, RuntimeError, EOFError)


def read(reading: ImportContext, data: bytes) -> None:
    reading.sheet.format = "Excel workbook"
    try:
        with ZipFile(BytesIO(data)) as book:
            sheets = _sheets(reading, book)
    except (*_DAMAGE, OSError) as error:
        message = _("{source} is not an Excel workbook that Noroshi can read. Save it as CSV.")
        raise NoroshiError(message.format(source=reading.sheet.source)) from error
    for index, records in enumerate(sheets, 1):
        if records and not table.read_records(reading, records) and not _by_shape(reading, records):
            reading.sheet.note(_("Sheet {number} holds no log.").format(number=index))


def _by_shape(reading: ImportContext, records: list[Record]) -> bool:
    """A sheet with no headings is a log if its rows have dates and times."""
    lines = [(number, "\t".join(row)[:MAX_LINE]) for number, row in records]
    if not any(text_row.has_time(line) for _number, line in lines[:20]):
        return False
    for number, line in lines:
        try:
            text_row.read(reading, number, line, text_row.Layout(reading.zone()))
        except RowError as error:
            reading.refuse(number, error)
    return True


def _sheets(reading: ImportContext, book: ZipFile) -> list[list[Record]]:
    if sum(part.file_size for part in book.infolist()) > MAX_FILE:
        message = _("{source} unpacks to more than the limit of {size} MB.")
        raise NoroshiError(message.format(source=reading.sheet.source, size=MAX_FILE >> 20))
    if re.search(rb'date1904="(1|true)"', book.read("xl/workbook.xml")):
        reading.calendar.epoch = date(1904, 1, 1)
    names = book.namelist()
    shared = "xl/sharedStrings.xml"
    strings = [_text(item) for item in _elements(book, shared, "si")] if shared in names else []
    sheets = []
    for name in sorted(filter(_SHEET.fullmatch, names), key=lambda name: (len(name), name)):
        records: list[Record] = []
        for index, row in enumerate(_elements(book, name, "row"), 1):
            if any(cells := _cells(row, strings)):
                records.append((int(row.get("r", index)), cells))
                reading.expect(len(records) - table.MAX_PREAMBLE)
        sheets.append(records)
    return sheets


def _elements(book: ZipFile, name: str, tag: str) -> Iterator[Element]:
    xml = book.read(name)
    # No workbook declares entities, and they are the way to make a small file huge.
    if b"<!ENTITY" in xml or b"\0" in xml:
        raise ValueError(name)
    for _event, element in iterparse(BytesIO(xml)):
        if element.tag.rpartition("}")[2] == tag:
            yield element
            element.clear()


def _cells(row: Element, strings: list[str]) -> list[str]:
    cells: list[str] = []
    for cell in row.iterfind("{*}c"):
        column = 0
        for letter in cell.get("r", "").rstrip("0123456789")[:3]:
            column = column * 26 + ord(letter) - ord("@")
        if max(column, len(cells)) < _MOST_COLUMNS:
            cells += [""] * (column - 1 - len(cells))
            cells.append(_value(cell, strings)[:MAX_LINE].strip())
    return cells


def _value(cell: Element, strings: list[str]) -> str:
    kind, value = cell.get("t", "n"), cell.findtext("{*}v") or ""
    if kind == "inlineStr":
        return "".join(map(_text, cell.iterfind("{*}is")))
    if kind == "s" and value:
        return strings[int(value)]
    # Binary fractions are saved in full: 1.9 as 1.8999999999999999.
    return f"{float(value):.9f}".rstrip("0").rstrip(".") if kind == "n" and value else value


def _text(item: Element) -> str:
    """A string's own text, without the reading that Japanese Excel keeps beside it."""
    parts = (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))
    return "".join(part.text or "" for part in parts)
