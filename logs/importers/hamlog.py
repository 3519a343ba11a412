"""Reads the rows of Turbo HAMLOG's CSV whose remarks Noroshi wrote. The others are a table."""

import re
from collections.abc import Sequence

from logs.hamlog_remarks import parse_remarks
from logs.importers import band_mode, delimited, text_log
from logs.importers.context import ImportContext
from logs.importers.exchange import ExchangeSide
from logs.importers.parsed_log import RowError
from logs.importers.text_log import Line

_FIELDS_TO_THE_REMARKS = 14
# Turbo HAMLOG's own export may have a record number before the call.
_ROW = re.compile(
    r'^(?P<record>"?[0-9]{0,9}"?,)?[^,\n]{1,40},[^,\n]{6,12},"?[0-9]{1,2}:[0-9]{2}[JU]"?,'
    r'(?=[^\n]{0,900}?(?:sent|wkg):)[^\n]{0,2000}?,"?%',
    re.MULTILINE,
)


def recognises(text: str) -> bool:
    """Tell whether a text has a row that was exported for Turbo HAMLOG."""
    return ("sent:" in text or "wkg:" in text) and _ROW.search(text) is not None


def read(context: ImportContext, lines: Sequence[Line]) -> None:
    """Read Noroshi's rows exactly as they are, and any others as the rows of a table."""
    context.log.format, context.zeros_lost = "Hamlog CSV", False
    others = []
    for number, line in lines:
        try:
            if not _read_row(context, number, line):
                others.append((number, line))
        except RowError as error:
            context.reject_row(number, error)
    if others:
        context.zeros_lost = True
        text_log.read(context, others)


def _read_row(context: ImportContext, number: int, line: str) -> bool:
    """Add a row as a QSO. Return False if its remarks are not Noroshi's."""
    if not (start := _ROW.match(line)):
        return False
    cells = delimited.split(line, ",")[bool(start["record"]) :]
    if len(cells) < _FIELDS_TO_THE_REMARKS or not (remarks := parse_remarks(cells[12])):
        return False
    call, day, clock, rst_sent, rst_rcvd, frequency, mode = cells[:7]
    context.add(
        number,
        context.date_parser.parse(day, clock, context.zone()),
        band_mode.band_of_row("", frequency),
        band_mode.mode(mode),
        call,
        ExchangeSide(rst_sent, remarks.sent),
        ExchangeSide(rst_rcvd, remarks.rcvd),
        operator=remarks.operator,
        memo=remarks.memo,
        unclaimed=remarks.unclaimed,
        working=remarks.working,
    )
    return True
