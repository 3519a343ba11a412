"""Reads Cabrillo 2.0 and 3.0, whose exchange has as many fields as the contest likes."""

import re
from collections.abc import Sequence
from datetime import UTC, timedelta, tzinfo
from typing import NamedTuple

from logs.format_names import CABRILLO_BANDS
from logs.importers import band_mode
from logs.importers.context import CALL_SHAPE, ImportContext
from logs.importers.exchange import REPORT, Side
from logs.importers.parsed_log import MAX_LINE, RowError, quoted
from rules.common.i18n import _
from rules.common.text import narrow

QSO_LINE = re.compile(r"\s*(X-)?QSO ?:", re.IGNORECASE)
START = re.compile(r"\s*START-OF-LOG ?:", re.IGNORECASE)

_TAG = re.compile(r"\s*([A-Z][A-Z0-9-]*) ?:", re.IGNORECASE)
_SUMMARY = {
    "CALLSIGN": "CALLSIGN",
    "CONTEST": "CONTESTNAME",
    "X-CATEGORY-CODE": "CATEGORYCODE",
    "CATEGORY": "CATEGORYCODE",
    "CLAIMED-SCORE": "TOTALSCORE",
    "NAME": "NAME",
    "EMAIL": "EMAIL",
    "ADDRESS": "ADDRESS",
    "OPERATORS": "MULTIOPLIST",
    "CLUB": "REGCLUBNAME",
    "X-CLUB-NUMBER": "REGCLUBNUMBER",
    "SOAPBOX": "COMMENTS",
}
_BAND_ONLY = {text: band for band, text in reversed(CABRILLO_BANDS.items())}


class _Row(NamedTuple):
    line: int
    unclaimed: bool
    head: list[str]
    """Frequency, mode, date, time and the sender's call."""
    sent: list[str]
    call: str
    rcvd: list[str]


def read(reading: ImportContext, numbered: Sequence[tuple[int, str]]) -> None:
    reading.sheet.format, reading.zeros_lost = "Cabrillo", False
    header: dict[str, list[str]] = {}
    qso_lines = []
    for number, line in numbered:
        start = narrow(line[:60])
        if QSO_LINE.match(start):
            qso_lines.append((number, line))
        elif tag := _TAG.match(start):
            header.setdefault(tag[1].upper(), []).append(line[tag.end() :].strip())
        elif "END-OF-LOG" in start.upper():
            header["END-OF-LOG"] = []
        elif qso_lines and "END-OF-LOG" not in header:
            reading.refuse(number, _("'{text}' is not a QSO: line.").format(text=quoted(line)))
        else:
            reading.pass_over(number)
    for name, tag_name in _SUMMARY.items():
        reading.summarise(tag_name, "\n".join(header.get(name, ())))
    said = {name: narrow(" ".join(values)).upper() for name, values in header.items()}
    if "CHECKLOG" in said.get("CATEGORY-OPERATOR", ""):
        reading.summarise("CATEGORYCODE", "CHECKLOG")
    if "START-OF-LOG" in header and "END-OF-LOG" not in header:
        reading.sheet.note(_("The log has no END-OF-LOG line. The file may be cut short."))
    _read_rows(reading, qso_lines, reading.zone(UTC), said.get("CATEGORY-TRANSMITTER") == "SWL")


def read_enclosed(reading: ImportContext, qso_lines: Sequence[tuple[int, str]]) -> None:
    """Between JARL's tags, the times may be JARL's JST or Cabrillo's UTC."""
    if not qso_lines:
        return
    qsos, first = reading.sheet.qsos, len(reading.sheet.qsos)
    _read_rows(reading, qso_lines, reading.zone(UTC), listening=False)
    shift = timedelta(hours=-9)
    if reading.given_zone is None and reading.fit_better(qsos[first:], shift):
        qsos[first:] = [qso._replace(time=qso.time + shift) for qso in qsos[first:]]
        reading.sheet.note(_("The QSO: lines were read as JST, since they then fit the contest."))


def _read_rows(
    reading: ImportContext, qso_lines: Sequence[tuple[int, str]], zone: tzinfo, listening: bool
) -> None:
    rows = []
    for number, line in qso_lines:
        try:
            rows.append(_divided(number, line))
        except RowError as error:
            reading.refuse(number, error)
    # Only the whole log shows whether 59 is a report or an age, and 1 a transmitter or a serial.
    firsts = [side[0] for row in rows for side in (row.sent, row.rcvd) if side]
    reports = sum(word == "-" or bool(REPORT.match(word)) for word in firsts) > 0.8 * len(firsts)
    numbered = all(row.rcvd[-1:] in (["0"], ["1"]) for row in rows) and any(
        len(row.rcvd) > len(row.sent) for row in rows
    )
    for row in rows:
        if row.rcvd[-1:] in (["0"], ["1"]) and (numbered or len(row.rcvd) == len(row.sent) + 1):
            row.rcvd.pop()
        frequency, mode, day, clock, own = row.head
        try:
            band = _BAND_ONLY.get(frequency)
            where, mode = (
                band_mode.BandMode(band) if band else band_mode.dial(frequency),
                band_mode.mode(mode),
            )
            sent, rcvd = (
                _side(reading, s, reports, mode, where.band) for s in (row.sent, row.rcvd)
            )
            reading.add(
                *(row.line, reading.calendar.moment(day, clock, zone), where, mode, row.call),
                *(sent, rcvd),
                unclaimed=row.unclaimed,
                working=own if listening else "",
            )
        except RowError as error:
            reading.refuse(row.line, error)
        else:
            if not listening and "CALLSIGN" not in reading.sheet.summary:
                reading.summarise("CALLSIGN", own)


def _divided(number: int, line: str) -> _Row:
    tag, _colon, text = narrow(line[:MAX_LINE]).upper().partition(":")
    words = text.split()
    if len(words) < 6:
        raise RowError(_("A QSO: line needs a frequency, mode, date, time and both callsigns."))
    head, rest = words[:5], words[5:]
    middle = (len(rest) - 1) // 2
    calls = [at for at, word in enumerate(rest) if CALL_SHAPE.fullmatch(word)]
    at = min(calls, key=lambda one: abs(one - middle), default=middle)
    return _Row(number, "X" in tag, head, rest[:at], rest[at], rest[at + 1 :])


def _side(reading: ImportContext, words: list[str], reports: bool, mode: str, band: str) -> Side:
    if reports and len(words) > 1:
        return Side(words[0], "".join(words[1:]))
    if len(words) == 1:
        return reading.numbers.cells("", words[0], mode, band)
    return Side("", "".join(words))
