"""Finds a file's format from its content, and reads it."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC
from functools import partial
from pathlib import Path

from logs.importers import adif, adx, cabrillo, ctestwin, hamlog, jarl, mail, text_log, tlf, zlog
from logs.importers.columns.number_source import counter_start
from logs.importers.columns.sample import is_qso_row
from logs.importers.context import ImportContext
from logs.importers.parsed_log import MAX_FILE, MAX_LINE, MAX_LINES, ParsedLog
from logs.importers.read_options import ReadOptions
from logs.importers.tables import reading as table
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


def read_log(path: Path, contest: Contest, edition: Edition, options: ReadOptions) -> ParsedLog:
    """Read a file of any supported format.

    Raise NoroshiError if the file holds no log. A row that cannot be read is in `unreadable`.
    """
    return read_bytes(read_file(path, MAX_FILE), one_line(str(path)), contest, edition, options)


def read_bytes(
    data: bytes, source: str, contest: Contest, edition: Edition, options: ReadOptions
) -> ParsedLog:
    """Read a file's content, as `read_log` does. `source` names it in messages."""
    return _read_file(partial(ImportContext, source, contest, edition, options), data, source)


def read_logs(
    path: Path, contest: Contest, edition: Edition, options: ReadOptions
) -> list[ParsedLog]:
    """Read each entry that a file holds."""
    source = one_line(str(path))

    def start() -> ImportContext:
        context = ImportContext(source, contest, edition, options)
        context.splits_logs = True
        return context

    first = _read_file(start, read_file(path, MAX_FILE), source)
    parsed: dict[tuple[str, str], ParsedLog] = {}
    for log in (first, *first.further):
        kept = parsed.setdefault((log.call, log.category_code), log)
        if _contents(kept) != _contents(log):  # a reply quotes the older log below the newer
            kept.note(_("The file has another log for this call and category. The first is used."))
    return list(parsed.values())


def _contents(log: ParsedLog) -> frozenset[tuple[object, ...]]:
    """Return what tells whether two logs have the same QSOs."""
    return frozenset((qso.time, qso.call) for qso in log.qsos)


def _read_file(start: Callable[[], ImportContext], data: bytes, source: str) -> ParsedLog:
    """Read a log or a mail. `start` makes a fresh context for each part that is tried."""
    if max(data.count(b"\n"), data.count(b"\r")) > MAX_LINES:
        message = _("{source} has more than the limit of {limit} lines.")
        raise NoroshiError(message.format(source=source, limit=f"{MAX_LINES:,}"))
    log = _read_mail(start, data) if mail.is_encoded(data) else _read(start(), data)
    if log.qsos or log.further or (log.format and log.format != "text" and not log.unreadable):
        return log
    problem = _("{path} holds no log that Noroshi can read.").format(path=source)
    if source.lower().endswith(".hdb"):
        raise NoroshiError(problem + " " + _("Save the QSOs from Turbo HAMLOG as CSV."))
    log.notes.clear()
    raise NoroshiError("\n".join([problem, *log.messages(most=5)]))


def _read_mail(start: Callable[[], ImportContext], data: bytes) -> ParsedLog:
    """Read each part of a mail, and return the one with most QSOs."""
    parsed, refusal = [], None
    for part in mail.parts(data):
        try:
            parsed.append(_read(start(), part))
        except NoroshiError as error:
            refusal = refusal or error
    logs = [log for log in parsed if log.qsos]
    if not logs and refusal:
        raise refusal
    best = max(logs or parsed, key=lambda log: len(log.qsos), default=start().log)
    others = [log for log in logs if _contents(log) != _contents(best)]
    if start().splits_logs and all(log.call for log in logs):
        best.further += [s for log in logs if log is not best for s in (log, *log.further)]
    elif others:
        best.note(_("The mail holds different logs, and only the longest was read."))
    return best


def _read(context: ImportContext, data: bytes) -> ParsedLog:
    if not data.strip():
        raise NoroshiError(_("{source} is empty.").format(source=context.log.source))
    for magic, advice in _OTHER_FILES.items():
        if data.startswith(magic):
            raise NoroshiError(_(advice).format(source=context.log.source))
    if ctestwin.recognises(data):
        ctestwin.read(context, data)
    elif zlog.recognises(data):
        zlog.read(context, data)
    elif data.startswith(b"PK\x03\x04"):
        from logs.importers import workbook

        workbook.read(context, data)
        context.note_if_other_zone_fits(JST)
    else:
        _read_text(context, data)
    if context.log.qsos and not context.log.mappings:
        if context.options.mappings:
            message = _("{source} is a {format} log, which has no columns to choose from.")
            raise NoroshiError(message.format(source=context.log.source, format=context.log.format))
        _drop_qso_counter(context)
    context.log.unreadable.sort()
    return context.log


def _drop_qso_counter(context: ImportContext) -> None:
    """Empty the sent numbers if they only count the QSOs, in a contest that has no serial."""
    qsos = context.log.qsos
    numbers = [qso.sent for qso in qsos]
    if context.has_serial or len(set(numbers)) < max(3, len(numbers) / 2):
        return
    if all(map(str.isdecimal, numbers)) and counter_start(numbers) == 1:
        qsos[:] = [qso._replace(sent="") for qso in qsos]
        context.log.note(_("The sent numbers only count the QSOs, so they were left out."))


def _read_text(context: ImportContext, data: bytes) -> None:
    opening = decode_damaged(data[:8192])[0]
    if len(re.findall("[\x01-\x08\ufffd]", opening)) > len(opening) / 20:
        return  # a picture or a program
    text, damaged = decode_damaged(data)
    if text.startswith("{") and '"noroshi-journal"' in text[:200]:
        message = _("{source} is a Noroshi journal. Use 'noroshi merge' to bring it in.")
        raise NoroshiError(message.format(source=context.log.source))
    for line in damaged:
        context.log.note(_("Bytes that are no text in any known encoding were replaced."), line)
    kind = _kind(_numbered(text[:200_000].split("\n", _SPARE_LINES)[:_SPARE_LINES]))
    if not context.options.mappings and kind != "jarl" and hamlog.recognises(text):
        kind = "hamlog"
    if kind in ("adif", "adx"):
        _read_adif(context, text, is_xml=kind == "adx")
        return
    _check_row_count(context, text)
    numbered = list(_numbered(text.split("\n")))
    if kind == "cabrillo":
        cabrillo.read(context, numbered)
    elif kind == "hamlog":
        hamlog.read(context, numbered)
    elif kind == "tlf":
        tlf.read(context, numbered)
    elif kind == "jarl":
        context.has_fixed_zone = True
        first, *further = jarl.entries(numbered) if context.splits_logs else [numbered]
        jarl.read(context, first)
        for entry in further:
            other = context.for_next_log()
            other.has_fixed_zone = True
            jarl.read(other, entry)
            _drop_qso_counter(other)
            other.note_if_other_zone_fits(JST)
            other.log.unreadable.sort()
            context.log.further.append(other.log)
    else:
        text_log.read(context, numbered)
        context.log.format = context.log.format or "text"
    context.note_if_other_zone_fits(UTC if kind in ("cabrillo", "tlf") else context.usual_zone)


def _read_adif(context: ImportContext, text: str, is_xml: bool) -> None:
    if not (is_xml or adif.START.search(text)):
        text = narrow(text)
    lower = text.lower()
    context.check_row_limit(max(map(lower.count, ("<eor>", "<call:", "</record>"))))
    del lower
    adif.read(context, adx.records(context.log.source, text) if is_xml else adif.records(text))
    context.note_if_other_zone_fits(UTC)


def _check_row_count(context: ImportContext, text: str) -> None:
    """Refuse a text that has too many rows, before any of them is parsed."""
    if text.count("\n") < 10 * _SPARE_LINES:
        return
    rows = []
    for row in _CONTENT.finditer(text):
        rows.append(row)
        context.check_row_limit(len(rows) - 2 * _SPARE_LINES)
    # Titles and a summary stand before the first QSO, and totals after the last.
    ends = (rows[:_SPARE_LINES], rows[: -_SPARE_LINES - 1 : -1])
    context.check_row_limit(len(rows) - sum(map(_lines_before_a_qso, ends)))


def _lines_before_a_qso(rows: list[re.Match[str]]) -> int:
    words = (re.split(r'[\s,;|"]+', row[0][:MAX_LINE]) for row in rows)
    return next((at for at, row in enumerate(words) if is_qso_row(row)), 0)


def _kind(opening: Iterable[Line]) -> str:
    """Tell a text's format by the first mark of one, since a memo further down may hold any."""
    above: list[Line] = []
    for number, line in opening:
        start = narrow(line[:MAX_LINE])
        if jarl.is_tag(start):
            kind = "jarl"
        elif cabrillo.START.match(start) or cabrillo.QSO_LINE.match(start):
            kind = "cabrillo"
        elif "<" in start and adx.START.search(start):
            kind = "adx"
        elif tlf.START.match(start):
            kind = "tlf"
        elif "<" in start and adif.START.search(start):
            kind = "adif"
        else:
            above.append((number, line))
            continue
        return "text" if table.heading_in(above) else kind
    return "text"


def _numbered(texts: list[str]) -> Iterator[Line]:
    """Yield the lines that are not blank, without control characters or a reply's quoting."""
    for number, line in enumerate(texts, 1):
        line = line[: 2 * MAX_LINE]
        if not line.isprintable():
            line = _CONTROLS.sub("", line)
        if line[:1] == ">" and (quoting := _QUOTING.match(line)):
            line = line[quoting.end() :]
        if line.strip(" \t,;\u3000"):
            yield number, line
