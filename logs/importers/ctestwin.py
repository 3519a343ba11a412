"""Reads CTESTWIN's own file, `.lg8`."""

import struct

from logs.importers import band_mode
from logs.importers.context import ImportContext
from logs.importers.parsed_log import RowError
from rules.common.i18n import _
from rules.model.qso import from_timestamp

_HEADER, _SIZE = 16, 170
# Call, sent, received, mode, band, time, operator and remarks.
_RECORD = struct.Struct("<20s30s30sHH4xq20s2x50s")
_MODES = (
    *("CW", "RTTY", "SSB", "FM", "AM", "ATV", "SSTV", "PSK", "GMSK", "MFSK", "QPSK", "FSK"),
    *("DV", "DV", "JT65", "JT9", "ISCAT", "FT8", "JT4", "QRA64", "MSK144", "WSPR", "JTMS"),
    *("FT4", "FST4"),
)
_BANDS = (
    *("1.9", "3.5", "7", "10", "14", "18", "21", "24", "28", "50", "144", "430", "1200"),
    *("2400", "5600", "10.1G", "24G", "47G", "77G", "77G", "135G", "249G", "135k"),
)


def recognises(data: bytes) -> bool:
    """Tell whether the data is a CTESTWIN log."""
    return data[8:_HEADER] == b"CQsoData"


def read(context: ImportContext, data: bytes) -> None:
    """Read each record into the context. A record's number stands for its line."""
    context.log.format, context.zeros_lost = "CTESTWIN lg8", False
    for number in range(1, int.from_bytes(data[:2], "little") + 1):
        start = _HEADER + _SIZE * (number - 1)
        if start + _RECORD.size > len(data):
            context.reject_row(number, _("The file is cut short here."))
            return
        try:
            _add(context, number, data[start : start + _RECORD.size])
        except RowError as error:
            context.reject_row(number, error)


def _add(context: ImportContext, number: int, record: bytes) -> None:
    call, sent, rcvd, mode, band, seconds, operator, memo = _RECORD.unpack(record)
    if not 0 < seconds < 1 << 33 or band >= len(_BANDS):
        raise RowError(_("The record is damaged: its time, band or mode is impossible."))
    where, mode = (
        band_mode.BandFrequency(_BANDS[band]),
        _MODES[mode] if mode < len(_MODES) else "OTHER",
    )
    context.add(
        *(number, from_timestamp(seconds), where, mode, _text(call)),
        context.exchange_parser.joined(_text(sent), mode, where.band),
        context.exchange_parser.joined(_text(rcvd), mode, where.band),
        operator=_text(operator),
        memo=_text(memo),
    )


def _text(value: bytes) -> str:
    """Decode a text field up to its first NUL, after which comes leftover memory."""
    return value.partition(b"\0")[0].decode("cp932", "replace")
