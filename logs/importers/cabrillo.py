"""Reads Cabrillo 2.0 and 3.0, whose exchange has as many fields as the contest likes."""

import re
from collections.abc import Sequence
from datetime import UTC, timedelta, tzinfo
from typing import NamedTuple

from logs.format_names import CABRILLO_BANDS
from logs.importers import band_mode
from logs.importers.context import ImportContext
from logs.importers.exchange import REPORT, ExchangeSide
from logs.importers.parsed_log import MAX_LINE, RowError, quoted
from rules.common.i18n import _
from rules.common.text import narrow
from rules.model.calls import has_call_shape

QSO_LINE = re.compile(r"\s*(X-)?QSO ?:", re.IGNORECASE)
START = re.compile(r"\s*START-OF-LOG ?:", re.IGNORECASE)

_TAG = re.compile(r"\s*([A-Z][A-Z0-9-]*) ?:", re.IGNORECASE)
_SUMMARY = {
    "CALLSIGN": "CALLSIGN",
    "CONTEST": "CONTESTNAME",
    "X-CATEGORY-CODE": "CATEGORYCODE",
    "CATEGORYCODE": "CATEGORYCODE",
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


class _QsoLine(NamedTuple):
    """Holds the words of a QSO: line, divided at the other station's call."""

    line: int
    unclaimed: bool
    head: list[str]
    """Frequency, mode, date, time and the sender's call."""
    sent: list[str]
    call: str
    rcvd: list[str]


def read(context: ImportContext, numbered: Sequence[tuple[int, str]]) -> None:
    """Read a Cabrillo file's header and QSOs, from its lines with their numbers."""
    context.log.format, context.zeros_lost = "Cabrillo", False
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
            context.reject_row(number, _("'{text}' is not a QSO: line.").format(text=quoted(line)))
        else:
            context.skip_line(number)
    for name, tag_name in _SUMMARY.items():
        context.set_summary_field(tag_name, "\n".join(header.get(name, ())))
    said = {name: narrow(" ".join(values)).upper() for name, values in header.items()}
    if "CHECKLOG" in said.get("CATEGORY-OPERATOR", ""):
        context.set_summary_field("CATEGORYCODE", "CHECKLOG")
    if "START-OF-LOG" in header and "END-OF-LOG" not in header:
        context.log.note(_("The log has no END-OF-LOG line. The file may be cut short."))
    _read_rows(context, qso_lines, context.zone(UTC), said.get("CATEGORY-TRANSMITTER") == "SWL")


def read_enclosed(context: ImportContext, qso_lines: Sequence[tuple[int, str]]) -> None:
    """Read QSO: lines between JARL's tags, whose times may be JARL's JST or Cabrillo's UTC."""
    if not qso_lines:
        return
    qsos, first = context.log.qsos, len(context.log.qsos)
    _read_rows(context, qso_lines, context.zone(UTC), listening=False)
    shift = timedelta(hours=-9)
    if context.given_zone is None and context.fit_better_if_shifted(qsos[first:], shift):
        qsos[first:] = [qso._replace(time=qso.time + shift) for qso in qsos[first:]]
        context.log.note(_("The QSO: lines were read as JST, since they then fit the contest."))


def _read_rows(
    context: ImportContext, qso_lines: Sequence[tuple[int, str]], zone: tzinfo, listening: bool
) -> None:
    rows = []
    for number, line in qso_lines:
        try:
            rows.append(_divided(number, line))
        except RowError as error:
            context.reject_row(number, error)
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
                band_mode.BandFrequency(band) if band else band_mode.band_of_row(frequency),
                _mode(context, mode, row.line),
            )
            sent, rcvd = (
                _side(context, s, reports, mode, where.band) for s in (row.sent, row.rcvd)
            )
            context.add(
                *(row.line, context.date_parser.parse(day, clock, zone), where, mode, row.call),
                *(sent, rcvd),
                unclaimed=row.unclaimed,
                working=own if listening else "",
            )
        except RowError as error:
            context.reject_row(row.line, error)
        else:
            if not listening and "CALLSIGN" not in context.log.summary:
                context.set_summary_field("CALLSIGN", own)


def _mode(context: ImportContext, word: str, line: int) -> str:
    """Return a row's mode. DG stands for any digital mode but RTTY, so the contest has to tell."""
    mode, allowed = band_mode.mode(word), context.contest.modes
    named = next((name for name in ("FT8", "FT4") if name in allowed), None)
    if word != "DG" or mode in allowed or named is None:
        return mode
    context.log.note(_("Cabrillo's mode DG was read as {mode}.").format(mode=named), line)
    return named


def _divided(number: int, line: str) -> _QsoLine:
    tag, _colon, text = narrow(line[:MAX_LINE]).upper().partition(":")
    words = text.split()
    if len(words) < 6:
        raise RowError(_("A QSO: line needs a frequency, mode, date, time and both callsigns."))
    head, rest = words[:5], words[5:]
    middle = (len(rest) - 1) // 2
    calls = [at for at, word in enumerate(rest) if has_call_shape(word)]
    at = min(calls, key=lambda one: abs(one - middle), default=middle)
    return _QsoLine(number, "X" in tag, head, rest[:at], rest[at], rest[at + 1 :])


def _side(
    context: ImportContext, words: list[str], reports: bool, mode: str, band: str
) -> ExchangeSide:
    """Make one side's words a report and a number. `reports` says that the log gives reports."""
    if reports and len(words) > 1:
        return ExchangeSide(words[0], "".join(words[1:]))
    if len(words) == 1:
        return context.exchange_parser.cells("", words[0], mode, band)
    return ExchangeSide("", "".join(words))
