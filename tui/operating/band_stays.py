"""Follows a log's band changes, to warn before a QSO breaks a ten-minute rule."""

from bisect import bisect_right
from datetime import datetime

from logs.journal.logbook import Logbook
from rules.checks.band_change import Transmitters
from rules.model.qso import Qso


class BandStays:
    """Keeps where the transmitters were after each QSO, so that a new QSO costs one step."""

    def __init__(self, book: Logbook) -> None:
        self._book, self._entry, self._revision = book, book.entry, -1
        self._qsos: list[Qso] = []
        self._states = [Transmitters.at_start(book.entry.category)]

    def blocked_until(self, qso: Qso) -> datetime | None:
        """Return when this QSO would be allowed, if no transmitter is free to make it now."""
        if not self._book.entry.category.stay_minutes:
            return None
        self._catch_up()
        state = self._states[bisect_right(self._qsos, qso.time, key=lambda one: one.time)]
        return None if state.after(qso) else state.free_from

    def _catch_up(self) -> None:
        book = self._book
        if self._revision == book.revision:
            return
        if self._entry is not book.entry:
            self._entry, self._qsos = book.entry, []
            self._states = [Transmitters.at_start(book.entry.category)]
        pairs = enumerate(zip(self._qsos, book.qsos, strict=False))
        shared = min(len(self._qsos), len(book.qsos))
        same = next((index for index, (old, new) in pairs if old is not new), shared)
        del self._states[same + 1 :]
        for qso in book.qsos[same:]:
            state = self._states[-1]
            after = None if book.scorer.verdict(qso).zero_reason else state.after(qso)
            self._states.append(after if after and after != state else state)
        self._qsos, self._revision = list(book.qsos), book.revision
