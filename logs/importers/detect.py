"""Finds a file's format from its content, and reads it."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, tzinfo
from functools import partial
from pathlib import Path

from logs.importers import adif, cabrillo, ctestwin, jarl, mail, table, text_log, zlog
from logs.importers.context import ImportContext
from logs.importers.parsed_log import MAX_FILE, MAX_LINE, MAX_LINES, ParsedLog
from logs.importers.text_log import Line
from rules.common.errors import NoroshiError
from rules.common.i18n import N_, _
from rules.common.text import decode_damaged, narrow, one_line, read_file
from rules.model.contest import Contest, Edition
from rules.model.qso import JST

_SPARE_LINES = 1_000
_CONTROLS = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]|[\x00-\x08\x0b-\x1f\x7f-\x9f\ufeff]")
# A line with a letter or digit in it: a spreadsheet can add a million rows of bare commas.
_CONTENT = re.compile(r"\w[^\n]*")
_QUOTING = re.compile(r"(?:> ?)+")
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": N_("{source} is an old Office file. Save it as .xlsx or CSV."),
    b"%PDF": N_("{source} is a PDF. Import the file that it was printed from."),
    b"\x1f\x8b": N_("{source} is compressed. Unpack it first."),
}


def read_sheet(
    path: Path, contest: Contest, edition: Edition, zone: tzinfo | None = None
) -> ParsedLog:
    """Any supported file. `zone` is for times whose zone the file does not state.

    Raises NoroshiError if the file holds no log. A row that cannot be read is in `unreadable`.
    """
    return read_bytes(read_file(path, MAX_FILE), one_line(str(path)), contest, edition, zone)


def read_bytes(
    data: bytes, source: str, contest: Contest, edition: Edition, zone: tzinfo | None = None
) -> ParsedLog:
    return _sheet(partial(ImportContext, source, contest, edition, zone), data, source)


def read_sheets(
    path: Path,
    contest: Contest,
    edition: Edition,
    zone: tzinfo | None = None,
    only_zone: tzinfo | None = None,
) -> list[ParsedLog]:
    """Each entry that a file holds. `only_zone` holds even against the file's own word."""
    source = one_line(str(path))

    def start() -> ImportContext:
        reading = ImportContext(source, contest, edition, only_zone or zone)
        reading.apart, reading.calendar.only_zone = True, only_zone
        return reading

    first = _sheet(start, read_file(path, MAX_FILE), source)
    sheets: dict[tuple[str, str], ParsedLog] = {}
    for sheet in (first, *first.further):
        kept = sheets.setdefault((sheet.call, sheet.category_code), sheet)
        if _contents(kept) != _contents(sheet):  # a reply quotes the older log below the newer
            kept.note(_("The file has another log for this call and category. The first is used."))
    return list(sheets.values())


def _contents(sheet: ParsedLog) -> frozenset[tuple[object, ...]]:
    return frozenset((qso.time, qso.call) for qso in sheet.qsos)


def _sheet(start: Callable[[], ImportContext], data: bytes, source: str) -> ParsedLog:
    if max(data.count(b"\n"), data.count(b"\r")) > MAX_LINES:
        message = _("{source} has more than the limit of {limit} lines.")
        raise NoroshiError(message.format(source=source, limit=f"{MAX_LINES:,}"))
    sheet = _from_mail(start, data) if mail.is_encoded(data) else _read(start(), data)
    if (
        sheet.qsos
        or sheet.further
        or (sheet.format and sheet.format != "text" and not sheet.unreadable)
    ):
        return sheet
    problem = _("{path} holds no log that Noroshi can read.").format(path=source)
    sheet.notes.clear()
    raise NoroshiError("\n".join([problem, *sheet.remarks(most=5)]))


def _from_mail(start: Callable[[], ImportContext], data: bytes) -> ParsedLog:
    sheets, refusal = [], None
    for part in mail.parts(data):
        try:
            sheets.append(_read(start(), part))
        except NoroshiError as error:
            refusal = refusal or error
    logs = [sheet for sheet in sheets if sheet.qsos]
    if not logs and refusal:
        raise refusal
    best = max(logs or sheets, key=lambda sheet: len(sheet.qsos), default=start().sheet)
    others = [sheet for sheet in logs if _contents(sheet) != _contents(best)]
    if start().apart and all(sheet.call for sheet in logs):
        best.further += [s for sheet in logs if sheet is not best for s in (sheet, *sheet.further)]
    elif others:
        best.note(_("The mail holds different logs, and only the longest was read."))
    return best


def _read(reading: ImportContext, data: bytes) -> ParsedLog:
    if not data.strip():
        raise NoroshiError(_("{source} is empty.").format(source=reading.sheet.source))
    for magic, advice in _OTHER_FILES.items():
        if data.startswith(magic):
            raise NoroshiError(_(advice).format(source=reading.sheet.source))
    if ctestwin.recognises(data):
        ctestwin.read(reading, data)
    elif zlog.recognises(data):
        zlog.read(reading, data)
    elif data.startswith(b"PK\x03\x04"):
        from logs.importers import workbook

        workbook.read(reading, data)
        reading.doubt_zone(JST)
    else:
        _read_text(reading, data)
    reading.sheet.unreadable.sort()
    return reading.sheet


def _read_text(reading: ImportContext, data: bytes) -> None:
    opening = decode_damaged(data[:8192])[0]
    if len(re.findall("[\x01-\x08\ufffd]", opening)) > len(opening) / 20:
        return  # a picture or a program
    text, damaged = decode_damaged(data)
    if text.startswith("{") and '"noroshi-journal"' in text[:200]:
        message = _("{source} is a Noroshi journal. Use 'noroshi merge' to bring it in.")
        raise NoroshiError(message.format(source=reading.sheet.source))
    for line in damaged:
        reading.sheet.note(_("Bytes that are no text in any known encoding were replaced."), line)
    kind = _kind(_numbered(text[:200_000].split("\n", _SPARE_LINES)[:_SPARE_LINES]))
    if kind == "adif":
        adif.read(reading, text if adif.START.search(text) else narrow(text))
        reading.doubt_zone(UTC)
        return
    if text.count("\n") > 10 * _SPARE_LINES:
        for count, _line in enumerate(_CONTENT.finditer(text)):
            reading.expect(count - _SPARE_LINES)
    numbered = list(_numbered(text.split("\n")))
    if kind == "cabrillo":
        cabrillo.read(reading, numbered)
    elif kind == "jarl":
        first, *further = jarl.entries(numbered) if reading.apart else [numbered]
        jarl.read(reading, first)
        for entry in further:
            other = reading.another()
            jarl.read(other, entry)
            other.doubt_zone(JST)
            other.sheet.unreadable.sort()
            reading.sheet.further.append(other.sheet)
    else:
        text_log.read(reading, numbered)
        reading.sheet.format = reading.sheet.format or "text"
    reading.doubt_zone(UTC if kind == "cabrillo" else JST)


def _kind(opening: Iterable[Line]) -> str:
    """The first mark decides, since a memo further down may hold any other."""
    above: list[Line] = []
    for number, line in opening:
        start = narrow(line[:MAX_LINE])
        if jarl.is_tag(start):
            kind = "jarl"
        elif cabrillo.START.match(start) or cabrillo.QSO_LINE.match(start):
            kind = "cabrillo"
        elif "<" in start and adif.START.search(start):
            kind = "adif"
        else:
            above.append((number, line))
            continue
        return "text" if table.heading_in(above) else kind
    return "text"


def _numbered(texts: list[str]) -> Iterator[Line]:
    """The lines that are not blank, without control characters or a reply's quoting."""
    for number, line in enumerate(texts, 1):
        line = line[: 2 * MAX_LINE]
        if not line.isprintable():
            line = _CONTROLS.sub("", line)
        if line[:1] == ">" and (quoting := _QUOTING.match(line)):
            line = line[quoting.end() :]
        if line.strip(" \t,;\u3000"):
            yield number, line
