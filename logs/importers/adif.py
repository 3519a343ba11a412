"""Reads ADIF's tagged form, `.adi`."""

import re
from collections.abc import Iterator
from datetime import UTC
from decimal import Decimal
from urllib.parse import unquote

from logs.format_names import OWN_ADIF, WAVELENGTHS
from logs.importers import band_mode
from logs.importers.context import ImportContext
from logs.importers.parsed_log import MAX_LINE, RowError
from logs.importers.remark_parser import RemarkParser
from rules.common.i18n import _
from rules.model.bands import band_at

START = re.compile(r"<(?:EOH|(?:ADIF_VER|CALL|QSO_DATE):[0-9]+(?::\w)?)>", re.IGNORECASE)

_TAG = re.compile(r"<(?:(EO[HR])|(\w{1,80}):([0-9]{1,7})(?::\w)?)>", re.IGNORECASE)
_BEFORE_TAG = re.compile(rf"\s{{0,200}}(?:{_TAG.pattern}|\Z)", re.IGNORECASE)
_RECEIVED = ("SRX_STRING", "APP_N1MM_EXCHANGE1", "SRX")
_SENT = ("STX_STRING", "STX")
_ELSEWHERE = ("AGE", "CNTY", "STATE", "COMMENT", "NOTES")

Fields = dict[str, str]


def read(context: ImportContext, text: str) -> None:
    """Read each record of an ADIF text into the context."""
    context.log.format = "ADIF"
    context.check_row_limit(text.count("<EOR>") + text.count("<eor>"))
    remark_parser = RemarkParser(context)
    for line, fields, closed in _records(text):
        try:
            if not closed:
                raise RowError(_("The record has no <EOR>. The file may be cut short."))
            _add(context, remark_parser, line, fields)
        except RowError as error:
            context.reject_row(line, error)


def _records(text: str) -> Iterator[tuple[int, Fields, bool]]:
    """Yield each record's first line, its fields, and whether its end was marked."""
    fields: Fields = {}
    at = counted = 0
    line = 1
    while tag := _TAG.search(text, at):
        at, name = tag.end(), (tag[1] or tag[2]).upper()
        if name in fields and name in ("CALL", "QSO_DATE"):
            yield line, fields, False
            fields = {}
        if not fields:
            line += text.count("\n", counted, at)
            counted = at
        if tag[1]:
            if name == "EOR" and fields:
                yield line, fields, True
            fields = {}
        else:
            end = _value_end(text, at, int(tag[3]))
            fields[name], at = text[at:end].strip(), end
    if fields:
        yield line, fields, False


def _value_end(text: str, start: int, length: int) -> int:
    """Return where a field's value ends.

    Programs count its length in characters, or in bytes of UTF-8 or CP932.
    """
    value = text[start : start + min(length, MAX_LINE)]
    if text.startswith(("<", " <"), start + length) and value.isalnum() and value.isascii():
        return start + len(value)
    ends = [start + len(value)]
    if not value.isascii() or "\n" in value:
        for encoding in ("utf-8", "cp932"):
            fitting = value.replace("\n", "\r\n").encode(encoding, "replace")[:length]
            ends.append(start + len(fitting.decode(encoding, "ignore").replace("\r\n", "\n")))
        ends.sort()
    for end in ends:
        if _BEFORE_TAG.match(text, end):
            return end
    # The length is wrong, as after an edit by hand, or a remark follows the value.
    following = _TAG.search(text, start, start + MAX_LINE)
    limit = following.start() if following else start + len(value)
    end = min(ends[-1], limit)
    while end < limit and not text[end].isspace():
        end += 1
    return end


def _add(context: ImportContext, remark_parser: RemarkParser, line: int, fields: Fields) -> None:
    for name in [name for name in fields if OWN_ADIF in name]:
        fields[name.removeprefix(OWN_ADIF)] = unquote(fields[name])
    if not fields.get("QSO_DATE"):
        raise RowError(_("The record has no QSO_DATE."))
    clock = fields.get("TIME_ON") or fields.get("TIME_OFF", "")
    time = context.date_parser.parse(fields["QSO_DATE"], clock, context.zone(UTC))
    where, mode = _band(fields), _mode(fields)
    parser, band = context.exchange_parser, where.band
    # SRX and STX are integers, so that 02 comes as 2.
    context.zeros_lost = not (fields.get("SRX_STRING") and fields.get("STX_STRING"))
    context.verbatim = OWN_ADIF + "CLAIMED" in fields
    sent, rcvd = (
        context.side(fields.get(report, ""), _number(fields, names), mode, band)
        for report, names in (("RST_SENT", _SENT), ("RST_RCVD", _RECEIVED))
    )
    if not rcvd.number and not parser.is_valid("", band) and not context.verbatim:
        for name in _ELSEWHERE:
            other, candidates = remark_parser.received(fields.get(name, ""), mode, band, rcvd.rst)
            if candidates:
                remark_parser.note_ambiguity(line, candidates)
                break
            if parser.is_valid(other.number, band):
                message = _("The received number was taken from {field}.")
                context.log.note(message.format(field=name), line)
                rcvd = rcvd._replace(number=other.number)
                break
    context.add(
        *(line, time, where, mode, fields.get("CALL", ""), sent, rcvd),
        points=fields.get("POINTS") or fields.get("APP_N1MM_POINTS", ""),
        operator=fields.get("OPERATOR", ""),
        memo=fields.get("COMMENT") or fields.get("NOTES", ""),
        unclaimed=fields.get("CLAIMED") == "N" or fields.get("APP_N1MM_CLAIMEDQSO") == "0",
        working=fields.get("WORKING", ""),
    )
    if "CALLSIGN" not in context.log.summary:
        context.set_summary_field("CALLSIGN", fields.get("STATION_CALLSIGN", ""))
        context.set_summary_field("CONTESTNAME", fields.get("CONTEST_ID", ""))


def _number(fields: Fields, names: tuple[str, ...]) -> str:
    return next((fields[name] for name in names if fields.get(name)), "")


def _band(fields: Fields) -> band_mode.BandFrequency:
    """Return a record's band, with its frequency unless that contradicts the band."""
    band, mhz = fields.get("BAND", ""), fields.get("FREQ", "").replace(",", ".")
    if re.fullmatch(r"[0-9]{0,6}\.[0-9]{1,12}|[0-9]{1,6}", mhz):
        hz = round(Decimal(mhz) * 10**6)
        named, tuned = band_mode.parse_band(band), band_at(hz)
        if tuned and (named is None or WAVELENGTHS[named.band] == WAVELENGTHS[tuned]):
            return band_mode.BandFrequency(tuned, hz)
    return band_mode.band_of_row(band, mhz)


def _mode(fields: Fields) -> str:
    mode, submode = fields.get("MODE", ""), fields.get("SUBMODE", "")
    return band_mode.known_mode(submode) or band_mode.mode(mode or submode)
