"""Parses many QSO lines at once, which is what makes a long log quick to open.

It takes only `logged` lines that are laid out exactly as Noroshi writes them. Every other line is
left to `line_parser`, which defines the format, and which would read these lines the same way.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import groupby, repeat
from operator import itemgetter
from sys import intern
from typing import Any, NamedTuple, TypeVar

from logs.journal.events import NO_FIELDS, Event
from rules.common.text import one_line
from rules.model.bands import BANDS
from rules.model.qso import YEARS, Qso

_Record = TypeVar("_Record", Event, Qso)

# JSON strings with no escape in them. The bytes of a line are matched as Latin-1.
_ASCII = r'"([ !#-\[\]-~]{1,99}+)"'
_UTF_8 = r'"([ !#-\[\]-~\x80-\xff]{1,499}+)"'
_TIME = r'"([-0-9T:]{19}Z)"'
_LINE = re.compile(
    rf'\{{"id":{_ASCII},"type":"logged","clock":([1-9][0-9]{{0,17}}),"position":{_UTF_8}'
    rf',"at":"[-0-9T:]{{19}}Z","qso":{_ASCII}'
    rf',"set":\{{"time":{_TIME},"band":{_ASCII},"mode":{_ASCII},"call":{_ASCII}'
    rf'(?:,"rst_sent":{_ASCII}|)(?:,"sent":{_UTF_8}|)'
    rf'(?:,"rst_rcvd":{_ASCII}|)(?:,"rcvd":{_UTF_8}|)'
    rf'(?:,"hz":([1-9][0-9]{{0,12}})|)(?:,"operator":{_ASCII}|)(?:,"memo":{_UTF_8}|)'
    rf'(?:,"unclaimed":(true)|)(?:,"working":{_ASCII}|)\}}'
    rf'(?:,"step":{_ASCII}|)(?:,"via":{_ASCII}|)\}}\n'
    r"|(.)[^\n]*+\n?|(\n)"
)
_STEP_AND_OTHER = itemgetter(-4, -2, -1)
_BANDS = {band: band for band in BANDS}


class LoggedQsos(NamedTuple):
    """Consecutive `logged` events, which all belong to the same step or to none."""

    events: list[Event]
    """Without their fields."""
    qsos: list[Qso]
    """The QSO that each event logs."""
    step: str


def parse_runs(lines: list[bytes]) -> Iterator[tuple[list[bytes], LoggedQsos | None]]:
    """Split lines into runs. Yield each with its QSOs, or with None if it needs `line_parser`."""
    matches = _LINE.findall(b"".join(lines).decode("latin-1"))
    try:
        events, qsos = _parse([row for row in matches if row[0]])
    except (KeyError, ValueError):  # a bad time, band or text, or no QSO at all
        yield lines, None
        return
    line = taken = 0
    for (step, *other), rows in groupby(matches, _STEP_AND_OTHER):
        count, logged = len(list(rows)), None
        if not any(other):
            logged = LoggedQsos(events[taken : taken + count], qsos[taken : taken + count], step)
            taken += count
        yield lines[line : line + count], logged
        line += count


def _parse(rows: list[tuple[str, ...]]) -> tuple[list[Event], list[Qso]]:
    """Convert the matched texts a column at a time, so that the loops run in C."""
    columns = list(zip(*rows, strict=True))
    ids, clock, position, qso_ids, time, band, mode, call, rst_sent, sent = columns[:10]
    rst_rcvd, rcvd, hz, operator, memo, unclaimed, working, step, via = columns[10:19]
    clocks, times = list(map(int, clock)), list(map(datetime.fromisoformat, time))
    if min(times).year not in YEARS or max(times).year not in YEARS:
        raise ValueError(time)
    qsos = _records(
        Qso,
        id=qso_ids,
        time=times,
        band=map(_BANDS.__getitem__, band),
        mode=_texts(mode),
        call=call,
        rcvd=_texts(rcvd),
        sent=_texts(sent),
        rst_rcvd=_texts(rst_rcvd),
        rst_sent=_texts(rst_sent),
        hz=[int(digits) if digits else None for digits in hz],
        operator=_texts(operator),
        memo=_texts(memo),
        unclaimed=map(bool, unclaimed),
        working=working,
        sequence=clocks,
    )
    events = _records(
        Event,
        type=repeat("logged"),
        qso=qso_ids,
        set=repeat(NO_FIELDS),
        id=ids,
        clock=clocks,
        position=_texts(position),
        step=_texts(step),
        via=_texts(via),
    )
    return events, qsos


def _records(kind: type[_Record], **columns: Iterable[Any]) -> list[_Record]:
    """Build named tuples from columns. A field with no column has its default."""
    defaults = kind._field_defaults
    ordered = (columns[n] if n in columns else repeat(defaults[n]) for n in kind._fields)
    return list(map(tuple.__new__, repeat(kind), zip(*ordered, strict=False)))


def _texts(column: Sequence[str]) -> Iterable[str]:
    """Decode a column in which the same few texts recur."""
    if column.count(column[0]) == len(column):
        return repeat(_text(column[0]))
    return map(intern if "".join(column).isascii() else _text, column)


def _text(latin_1: str) -> str:
    return intern(one_line(latin_1.encode("latin-1").decode()))
