"""Reads the log file of Tlf, which has fixed columns, bands in metres and times in UTC."""

import re
from collections.abc import Iterable
from datetime import UTC

from logs.importers import band_mode
from logs.importers.cell_values import in_metres
from logs.importers.context import ImportContext
from logs.importers.parsed_log import RowError, quoted
from rules.common.i18n import _
from rules.common.text import narrow

# The QSO's count may be followed by the letter of the networked computer that logged it.
_START = (
    r"\s*(?P<band>[0-9]{1,3}) ?(?P<mode>CW|SSB|DIG|[AF]M)\s*(?P<date>[0-9]{1,2}-[A-Z]{3}-[0-9]{2})"
    r"\s+(?P<time>[0-9]{1,2}:[0-9]{2})\s+[0-9]{1,5} ?[A-H]?\s"
)
START = re.compile(_START, re.IGNORECASE)

_REPORT = r"[1-5][1-9N][1-9N]?|---"
_ROW = re.compile(
    rf"{_START}\s*(?P<call>\S+)\s+(?P<sent>{_REPORT})\s+(?P<rcvd>{_REPORT})(?P<rest>\s.*|)",
    re.IGNORECASE,
)
_KHZ = re.compile(r"[0-9]{4,8}\.[0-9]")
_NUMBER_WIDTH = 14


def read(context: ImportContext, lines: Iterable[tuple[int, str]]) -> None:
    """Read each line into the context. One that starts with a semicolon is a note."""
    context.log.format, context.zeros_lost = "Tlf", False
    for number, line in lines:
        if line.lstrip().startswith(";"):
            context.skip_line(number)
            continue
        try:
            _add(context, number, narrow(line))
        except RowError as error:
            context.reject_row(number, error)


def _add(context: ImportContext, number: int, line: str) -> None:
    row = _ROW.fullmatch(line)
    if row is None:
        raise RowError(_("'{text}' is not a QSO as Tlf writes one.").format(text=quoted(line)))
    words = row["rest"].split()
    khz = words.pop() + "k" if words and _KHZ.fullmatch(words[-1]) else ""
    is_blank = not row["rest"][:_NUMBER_WIDTH].strip()
    points = words.pop() if len(words) > 1 - is_blank and words[-1].isdigit() else ""
    where = band_mode.band_of_row(in_metres(row["band"]), khz)
    mode = "DATA" if row["mode"].upper() == "DIG" else row["mode"].upper()
    # What follows the number, in a column of its own, is the new multiplier.
    rcvd = "" if is_blank or not words else words[0]
    if words[1:] and context.exchange_parser.is_split(rcvd, words[1].upper(), where.band):
        rcvd += words[1]
    context.add(
        number,
        context.date_parser.parse(row["date"], row["time"], context.zone(UTC)),
        *(where, mode, row["call"]),
        context.side(row["sent"].strip("-"), "", mode, where.band),
        context.side(row["rcvd"].strip("-"), rcvd, mode, where.band),
        points=points,
    )
