"""Who is known already: in this log, in earlier ones and in the master list."""

from collections.abc import Iterator
from datetime import datetime
from itertools import chain, islice
from typing import NamedTuple, cast

from logs.journal.logbook import Logbook
from logs.lookup.callsign_index import CallsignIndex
from logs.lookup.history import History
from rules.model.calls import home_call
from rules.model.qso import Qso

PARTIAL_FROM, N_PLUS_1_FROM = 3, 5
"""Characters of a call that it takes for each search to say anything of use."""


class Spot(NamedTuple):
    """What decides whether a station or a multiplier is new."""

    band: str
    mode: str
    time: datetime | None = None
    """Only in a contest that starts afresh each day or period."""


class Earlier(NamedTuple):
    """A number that a station has sent: in a QSO of this log, or else in some year."""

    number: str
    qso: Qso | None = None
    year: int = 0


class Known:
    def __init__(self, book: Logbook) -> None:
        self.history, self.master = History(), CallsignIndex()
        self._book = book
        self._revision = self._records = -1
        self._logged = CallsignIndex()
        self._sheets: dict[Spot, CallsignIndex] = {}

    def dupe_sheet(self, spot: Spot, piece: str = "") -> Iterator[Qso]:
        """By call, the QSOs that would make a station a dupe here."""
        scorer, calls = self._book.scorer, self._sheet(spot).matching(home_call(piece))
        return filter(None, (scorer.worked_before(call, *spot) for call in calls))

    def stations_on(self, spot: Spot) -> int:
        return len(self._sheet(spot))

    def partial(self, piece: str, spot: Spot) -> Iterator[str]:
        """Calls that contain `piece` and are not on the dupe sheet, this log's first."""
        if len(piece) < PARTIAL_FROM:
            return
        self._catch_up()
        seen, piece, scorer = set(), home_call(piece), self._book.scorer
        # Bounded, for the band on which nearly everyone has been worked.
        logged = islice(self._logged.matching(piece), 100)
        for call in chain(logged, self.history.calls.matching(piece), self.master.matching(piece)):
            if call not in seen and not scorer.worked_before(call, *spot):
                seen.add(call)
                yield call

    def one_away(self, call: str) -> list[str]:
        call = home_call(call)
        if len(call) < N_PLUS_1_FROM or "?" in call:
            return []
        self._catch_up()
        lists = (self._logged, self.history.calls, self.master)
        return list(dict.fromkeys(near for calls in lists for near in calls.one_away(call)))

    def earlier(self, call: str, band: str) -> Earlier | None:
        """The latest number from this station that it might send on this band."""
        qsos = self._book.stations.get(home_call(call), [])
        for qso in sorted(qsos, key=lambda qso: qso.call == call)[::-1]:
            if self._holds(qso.rcvd, band):
                return Earlier(qso.rcvd, qso)
        sent = self.history.sent_by(call)
        if sent and self._holds(sent.number, band):
            return Earlier(sent.number, year=sent.year)
        return None

    def _holds(self, text: str, band: str) -> bool:
        """Whether a station would send the same again; with a serial it never does."""
        exchange = self._book.entry.contest.exchange
        number = exchange.number(text, band)
        return number is not None and not any(exchange.parts[p].serial for p in number.parts)

    def _sheet(self, spot: Spot) -> CallsignIndex:
        self._catch_up()
        if spot not in self._sheets:
            qsos = self._book.scorer.dupe_sheet(*spot)
            self._sheets = {s: sheet for s, sheet in self._sheets.items() if s.time == spot.time}
            self._sheets[spot] = CallsignIndex(home_call(qso.call) for qso in qsos)
        return self._sheets[spot]

    def _catch_up(self) -> None:
        """New QSOs are added to the lists. Any other change, which is rare, makes them anew."""
        book = self._book
        if not (events := book.revision - self._revision):
            return
        if self._revision >= 0 and events == len(book.records) - self._records:
            records = cast(dict[str, object], book.records)
            for qso in filter(None, map(book.get, islice(reversed(records), events))):
                self._add(home_call(qso.call))
        else:
            self._logged, self._sheets = CallsignIndex(book.stations), {}
        self._revision, self._records = book.revision, len(book.records)

    def _add(self, call: str) -> None:
        self._logged.add(call)
        for spot, sheet in self._sheets.items():
            if self._book.scorer.worked_before(call, *spot):
                sheet.add(call)
