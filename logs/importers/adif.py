"""Reads ADIF's records, and parses its tagged form, `.adi`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC
from decimal import Decimal
from typing import NamedTuple
from urllib.parse import unquote

from logs.format_names import OWN_ADIF, WAVELENGTHS
from logs.importers import band_mode
from logs.importers.column_mapping import ABSENT, ColumnMapping
from logs.importers.columns.choosing import best_numbers, number_columns
from logs.importers.columns.sample import Sample
from logs.importers.columns.ties import settled
from logs.importers.context import ImportContext
from logs.importers.delimited import NumberedRow
from logs.importers.headings import HEADED, Heading
from logs.importers.parsed_log import MAX_LINE, RowError
from logs.importers.tables.numbers import RowNumbers
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.bands import band_at

START = re.compile(r"<(?:EOH|(?:ADIF_VER|CALL|QSO_DATE):[0-9]+(?::\w)?)>", re.IGNORECASE)

_TAG = re.compile(r"<(?:(EO[HR])|(\w{1,80}):([0-9]{1,7})(?::\w)?)>", re.IGNORECASE)
_BEFORE_TAG = re.compile(rf"\s{{0,200}}(?:{_TAG.pattern}|\Z)", re.IGNORECASE)
_FIXED = {"CALL": "call", "QSO_DATE": "date", "MODE": "mode", "BAND": "band"}
# Where loggers keep a contest's numbers. Of two fields that fit alike, the heavier is taken.
_HEADINGS = (
    Heading("RST_SENT", "rst_sent"),
    Heading("STX_STRING", "sent"),
    Heading("STX", "sent", is_vague=True, weight=0.8 * HEADED),
    Heading("RST_RCVD", "rst_rcvd"),
    Heading("SRX_STRING", "rcvd", weight=1.8 * HEADED),
    Heading("APP_N1MM_EXCHANGE1", "rcvd", weight=1.4 * HEADED),
    Heading("SRX", "rcvd", is_vague=True, weight=0.8 * HEADED),
    Heading("AGE", "number"),
    Heading("COMMENT", "memo"),
    Heading("NOTES", "memo2"),
    *(Heading(name, "place") for name in ("CNTY", "STATE", "ARRL_SECT")),
)
_NO_NUMBERS = re.compile(
    r"(?:QSO_|TIME_|FREQ|BAND|MY_|[TR]X_|.*QSL|DXCC|CQZ|ITUZ|STATION_|OPERATOR|DISTANCE|PFX|ANT_).*"
    r"|.*(?:POINTS|_NR|_ID|GRIDSQUARE)"
)
_MOST_OTHER_FIELDS = 40

Fields = dict[str, str]


class Record(NamedTuple):
    """Holds the fields of one QSO by their names, and the line on which it starts."""

    line: int
    fields: Fields
    fault: str = ""
    """Why the record cannot be read, if it is not whole."""


def read(context: ImportContext, found: Iterable[Record]) -> None:
    """Read each record into the context, with its numbers from the fields that fit the contest."""
    context.log.format, context.has_optional_fields = "ADIF", True
    records = []
    for count, record in enumerate(found):
        context.show_progress(count)
        if record.fault:
            context.reject_row(record.line, record.fault)
        else:
            for name in [name for name in record.fields if OWN_ADIF in name]:
                record.fields[name.removeprefix(OWN_ADIF)] = unquote(record.fields[name])
            records.append(record)
    if not records:
        return
    sample = _as_table(context, records)
    numbers = number_columns(sample, ColumnMapping({f: at for at, f in enumerate(_FIXED.values())}))

    def read_rows(into: ImportContext, mapping: ColumnMapping, rows: Sequence[NumberedRow]) -> None:
        row_numbers = RowNumbers(into, numbers, mapping)
        for (line, row), record in zip(rows, records, strict=False):
            try:
                _add(into, row_numbers, row, record)
            except RowError as error:
                into.reject_row(line, error)

    read_rows(context, settled(sample, best_numbers(sample, numbers), read_rows), sample.records)


def _as_table(context: ImportContext, records: Sequence[Record]) -> Sample:
    """Return the records as a table of the fields that may hold a report or a number."""
    present = dict.fromkeys(name for record in records for name in record.fields)
    headings = [Heading(name, field) for name, field in _FIXED.items()]
    headings += [heading for heading in _HEADINGS if heading.text in present]
    given = context.options.mappings[0] if context.options.mappings else None
    asked = "+".join(given.columns.values()).upper().split("+") if given else []
    known = {heading.text for heading in headings}
    others = [name for name in present if name not in known and not _NO_NUMBERS.fullmatch(name)]
    names = [*others[:_MOST_OTHER_FIELDS], *(n for n in asked if n in present and n not in known)]
    headings += [Heading(name, "other") for name in dict.fromkeys(names)]
    labels = [heading.text for heading in headings]
    rows = [(line, [fields.get(name, "") for name in labels]) for line, fields, _fault in records]
    mapping = ColumnMapping()
    if given:
        if given.settings or not given.columns.keys() <= {"sent", "rcvd", "rst_sent", "rst_rcvd"}:
            raise NoroshiError(_("For ADIF, give only rst_sent, sent, rst_rcvd and rcvd."))
        mapping = given.in_table(context.log.source, labels, len(labels))
    elif all(OWN_ADIF + "CLAIMED" in record.fields for record in records):
        own = {"sent": "STX_STRING", "rcvd": "SRX_STRING"}
        mapping = ColumnMapping(
            {f: labels.index(n) if n in labels else ABSENT for f, n in own.items()}
        )
    return Sample(context, headings, rows, mapping)


def records(text: str) -> Iterator[Record]:
    """Yield the records of a text in the tagged form."""
    cut_short = _("The record has no <EOR>. The file may be cut short.")
    fields: Fields = {}
    at = counted = 0
    line = 1
    while tag := _TAG.search(text, at):
        at, name = tag.end(), (tag[1] or tag[2]).upper()
        if name in fields and name in ("CALL", "QSO_DATE"):
            yield Record(line, fields, cut_short)
            fields = {}
        if not fields:
            line += text.count("\n", counted, at)
            counted = at
        if tag[1]:
            if name == "EOR" and fields:
                yield Record(line, fields)
            fields = {}
        else:
            end = _value_end(text, at, int(tag[3]))
            fields[name], at = text[at:end].strip(), end
    if fields:
        yield Record(line, fields, cut_short)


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


def _add(context: ImportContext, numbers: RowNumbers, row: Sequence[str], record: Record) -> None:
    line, fields, _fault = record
    if not fields.get("QSO_DATE"):
        raise RowError(_("The record has no QSO_DATE."))
    clock = fields.get("TIME_ON") or fields.get("TIME_OFF", "")
    time = context.date_parser.parse(fields["QSO_DATE"], clock, context.zone(UTC))
    where, mode = _band(fields), _mode(fields)
    # SRX and STX are integers, so that 02 comes as 2.
    context.zeros_lost = not (fields.get("SRX_STRING") and fields.get("STX_STRING"))
    context.verbatim = OWN_ADIF + "CLAIMED" in fields
    sent, rcvd = (side(line, row, mode, where.band) for side in (numbers.sent, numbers.received))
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
