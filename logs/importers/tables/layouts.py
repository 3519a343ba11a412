"""Recognises the tables whose columns a program fixes, and which have no headings."""

import re
from collections.abc import Sequence
from datetime import UTC, tzinfo
from typing import NamedTuple

from logs.importers import band_mode
from logs.importers.column_mapping import ABSENT, ColumnMapping
from logs.importers.headings import Heading
from rules.common.text import code_text, narrow
from rules.model.calls import has_call_shape
from rules.model.qso import JST

_HAMLOG = (
    *("call", "date", "time", "rst_sent", "rst_rcvd", "frequency", "mode", "code"),
    *("other", "other", "other", "other", "memo", "memo2", "other"),
)
_HAMLOG_TIME = re.compile(r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})? ?[JUZ]", re.IGNORECASE)
_SOTA = (
    *("other", "own_call", "other", "date", "time"),
    *("frequency", "mode", "call", "other", "memo"),
)


class Layout(NamedTuple):
    """Holds what is known of a program's table."""

    name: str
    headings: list[Heading]
    """One with no text for each column."""
    zone: tzinfo = JST
    date_order: str = ""
    """The order of year, month and day, where the program has only one."""


def layout_of(row: Sequence[str]) -> Layout | None:
    """Return the layout that a row of a QSO is in, if it is Hamlog's or SOTA's."""
    if len(row) > 7 and code_text(row[0]) == "V2" and has_call_shape(code_text(row[1])):
        return Layout("SOTA CSV", _headings(_SOTA), UTC, "dmy")
    # A record number or an empty column may come first.
    for start in range(min(3, len(row) - 6)):
        call, _day, time, sent, _rcvd, frequency, mode = map(narrow, row[start : start + 7])
        is_whole = len(row) - start >= len(_HAMLOG) - 1 and has_call_shape(code_text(call))
        if (
            re.search("[A-Za-z]", call)
            and (_HAMLOG_TIME.fullmatch(time) or is_whole)
            and ":" not in sent
            and band_mode.parse_band(frequency)
            and band_mode.known_mode(mode)
        ):
            return Layout("Hamlog CSV", _headings(("other",) * start + _HAMLOG))
    return None


def own_mapping(headings: Sequence[Heading]) -> ColumnMapping:
    """Return the columns of the date and the numbers if Noroshi wrote these headings, else none."""
    if not any(heading.text == "Reason for 0" for heading in headings):
        return ColumnMapping()
    places = {heading.field: at for at, heading in enumerate(headings)}
    names = ("date", "call", "rst_sent", "sent", "rst_rcvd", "rcvd")
    return ColumnMapping({name: places.get(name, ABSENT) for name in names})


def _headings(fields: Sequence[str]) -> list[Heading]:
    return [Heading(field=field) for field in fields]
