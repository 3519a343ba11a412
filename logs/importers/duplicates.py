"""Tells whether a row of a file is a QSO that the log already has, perhaps in another version."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from logs.format_names import WAVELENGTHS
from rules.common.i18n import _
from rules.model.bands import mode_group
from rules.model.exchange import one_edit_apart
from rules.model.qso import Qso

_JST_FROM_UTC = timedelta(hours=9)
_MOST_COMPARED = 20


class QsoIdentity(NamedTuple):
    """Identifies a QSO by what every format keeps.

    Cabrillo has no AM and no 10.4 GHz, and a spreadsheet has no leading zeros.
    """

    minute: datetime
    band: str
    mode: str
    call: str
    rcvd: str


def identity(qso: Qso) -> QsoIdentity:
    """Return what is the same in every copy of a QSO, whatever format it went through."""
    minute, band = qso.time.replace(second=0, microsecond=0), WAVELENGTHS[qso.band]
    return QsoIdentity(minute, band, mode_group(qso.mode), qso.call, qso.rcvd.lstrip("0"))


class DuplicateFinder:
    """Finds the logged QSOs that differ from an imported row in just one field."""

    def __init__(self, qsos: Iterable[Qso]) -> None:
        self._alike: dict[tuple[object, ...], list[Qso]] = {}
        self._taken: set[str] = set()
        for qso in qsos:
            key = identity(qso)
            for field in QsoIdentity._fields:
                self._alike.setdefault(_without(key, field), []).append(qso)

    def compare(self, row: Qso) -> tuple[str, bool]:
        """Return a message about a row, if any, and whether it is certainly a logged QSO."""
        key = identity(row)
        for qso in self._differing(key, "rcvd"):
            self._taken.add(qso.id)
            message = _(
                "Not added: the log has this QSO with the number '{logged}', not '{number}'. "
                "On the screen, :edit it, or :undo the earlier import and import again."
            )
            return message.format(logged=qso.rcvd, number=row.rcvd), True
        for qso in self._differing(key, "minute"):
            if abs(identity(qso).minute - key.minute) == _JST_FROM_UTC:
                self._taken.add(qso.id)
                return _(
                    "Not added: the log has this QSO in the other time zone. "
                    "On the screen, :undo the earlier import, and then import again."
                ), True
        calls = (qso.call for qso in self._differing(key, "call"))
        if any(one_edit_apart(call, row.call) for call in calls) or any(
            self._differing(key, field) for field in ("minute", "band", "mode")
        ):
            return _(
                "Added, but the log has a QSO that differs only in its time, band, mode or call. "
                "If this row corrects that one, delete that one."
            ), False
        return "", False

    def _differing(self, key: QsoIdentity, field: str) -> list[Qso]:
        """Return the unmatched QSOs that agree with `key` in all but that field."""
        alike = self._alike.get(_without(key, field), [])[:_MOST_COMPARED]
        return [qso for qso in alike if qso.id not in self._taken]


def _without(key: QsoIdentity, field: str) -> tuple[object, ...]:
    at = QsoIdentity._fields.index(field)
    return (at, *key[:at], *key[at + 1 :])
