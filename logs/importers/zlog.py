"""Reads zLog's own files, `.ZLO` and `.ZLOX`."""

import struct
from datetime import UTC, datetime, timedelta

from logs.importers import band_mode
from logs.importers.context import ImportContext
from logs.importers.exchange import ExchangeSide
from logs.importers.parsed_log import RowError
from rules.common.i18n import _

_MAGIC = b"ZLOX"
_SHORT, _LONG = 256, 384
# Time, call, numbers, reports, mode, band, points, operator and memo.
_RECORD = struct.Struct("<d13p31p31pxHH4xBB65xB15p65p")
_FREQUENCY, _INVALID = struct.Struct("<256x11p"), 281
_EPOCH = datetime(1899, 12, 30, tzinfo=UTC)
_DAYS = 18_264, 109_000
_IN_UTC = 32_767
_MODES = ("CW", "SSB", "FM", "AM", "RTTY", "FT4", "FT8", "OTHER", "DV")
_BANDS = (
    *("1.9", "3.5", "7", "10", "14", "18", "21", "24", "28", "50", "144", "430", "1200"),
    *("2400", "5600", "10.1G", "10.4G", "24G", "47G", "77G", "135G", "249G"),
)


def recognises(data: bytes) -> bool:
    """Tell whether the data is a zLog file. The older form is known only by a plausible record."""
    if data.startswith(_MAGIC):
        return b"\0" in data[:_SHORT]
    starts = range(_SHORT, min(len(data) - _SHORT + 1, 4 * _SHORT), _SHORT)
    return any(
        _DAYS[0] < struct.unpack_from("<d", data, at)[0] < _DAYS[1]
        and data[at + 8] <= 12
        and data[at + 93] < len(_BANDS)
        for at in starts
    )


def read(context: ImportContext, data: bytes) -> None:
    """Read each record into the context. A record's number stands for its line."""
    size = _LONG if data.startswith(_MAGIC) else _SHORT
    context.log.format = "zLog ZLOX" if size == _LONG else "zLog ZLO"
    context.zeros_lost = False
    context.check_row_limit(len(data) // size - 1)
    header = data[:size].ljust(size, b"\0")
    fields = _RECORD.unpack_from(header)
    context.set_summary_field("CALLSIGN", _text(fields[1]))
    context.set_summary_field("CONTESTNAME", _text(fields[-1]))
    (to_utc,) = struct.unpack_from("<h", header, 84)
    # Old files have 0 here, and are in JST.
    epoch = _EPOCH + timedelta(minutes=0 if to_utc == _IN_UTC else to_utc or -540)
    whole = max(0, len(data) // size - 1)
    for number in range(1, whole + 1):
        try:
            _add(context, number, data[number * size : (number + 1) * size], epoch)
        except RowError as error:
            context.reject_row(number, error)
    promised = struct.unpack_from("<i", header, 4)[0] if size == _LONG else 0
    if len(data) % size or promised > whole:
        context.reject_row(whole + 1, _("The file is cut short here."))


def _add(context: ImportContext, number: int, record: bytes, epoch: datetime) -> None:
    days, call, sent, rcvd, rst_sent, rst_rcvd, mode, band, points, operator, memo = (
        _RECORD.unpack_from(record)
    )
    if not _DAYS[0] < days < _DAYS[1] or mode >= len(_MODES) or band >= len(_BANDS):
        raise RowError(_("The record is damaged: its time, band or mode is impossible."))
    extended = len(record) == _LONG
    frequency = _text(_FREQUENCY.unpack_from(record)[0]) if extended else ""
    context.add(
        number,
        epoch + timedelta(seconds=round(days * 86_400)),
        band_mode.band_of_row(_BANDS[band], frequency and frequency + "k"),
        _MODES[mode],
        _text(call),
        ExchangeSide(str(rst_sent or ""), _text(sent)),
        ExchangeSide(str(rst_rcvd or ""), _text(rcvd)),
        points=str(points),
        operator=_text(operator),
        memo=_text(memo).replace("-DUPE-", ""),
        unclaimed=extended and record[_INVALID] != 0,
    )


def _text(value: bytes) -> str:
    return value.decode("cp932", "replace")
