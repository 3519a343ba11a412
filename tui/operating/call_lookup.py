"""Looks up callsigns in this log, in earlier logs and in the master list."""

from bisect import insort
from collections.abc import Iterator
from datetime import datetime
from itertools import chain, islice
from typing import NamedTuple, Protocol, cast

from logs.journal.logbook import Logbook
from logs.lookup.callsign_index import CallsignIndex
from logs.lookup.history import History
from rules.model.calls import call_area, home_call
from rules.model.exchange import Number
from rules.model.qso import Qso
from rules.model.whereabouts import holds_elsewhere, is_same_place
from rules.scoring.scorer import ZeroReason
from tui.text.lines import TextStyle

PARTIAL_FROM, N_PLUS_1_FROM = 3, 5
"""How many characters of a call each search needs."""


class DupeScope(NamedTuple):
    """The band, mode and time that decide whether a station or a multiplier is new."""

    band: str
    mode: str
    time: datetime | None = None
    """Only in a contest that starts afresh each day or period."""
    place: str = ""
    """Only in a contest that starts afresh when the entrant moves. See `Entry.own_place`."""


class PreviousExchange(NamedTuple):
    """A number that a station has sent: in a QSO of this log, in some year, or else in a spot."""

    number: str
    qso: Qso | None = None
    year: int = 0


class SpotOffer(NamedTuple):
    """The spotted station that the receiver is tuned to, and what to say about it."""

    call: str
    text: str
    style: TextStyle
    is_wanted: bool
    is_next: bool
    """Whether Space and Enter take the call, as they do that of a needed station in S&P."""


class SpotSource(Protocol):
    """What the entry line asks of the band map."""

    def offer(self) -> SpotOffer | None:
        """Return the station that the receiver is tuned to, while nothing is typed."""

    def number_of(self, call: str, band: str) -> tuple[str, str] | None:
        """Return the call and the number with which a station has been spotted."""


class CallLookup:
    """The dupe sheet, partial check, N+1 and pre-fill, each fast enough to run at every key."""

    def __init__(self, book: Logbook) -> None:
        self.history, self.master = History(), CallsignIndex()
        self.band_map: SpotSource | None = None
        self._book = book
        self._revision = self._known_qsos = -1
        self._logged = CallsignIndex()
        self._sheets: dict[DupeScope, CallsignIndex] = {}
        self._areas: tuple[DupeScope, dict[str, list[str]]] | None = None

    def offered_spot(self) -> SpotOffer | None:
        return self.band_map.offer() if self.band_map else None

    def spot_to_call(self) -> str:
        """Return the spotted call that Space and Enter would take, if any."""
        offer = self.offered_spot()
        return offer.call if offer and offer.is_next else ""

    def dupe_sheet(self, scope: DupeScope, piece: str = "") -> Iterator[Qso]:
        """Yield the QSOs that make a station a dupe here, for the calls that contain `piece`."""
        scorer, calls = self._book.scorer, self._sheet(scope).matching(home_call(piece))
        return filter(None, (scorer.worked_before(call, *scope) for call in calls))

    def by_area(self, scope: DupeScope) -> dict[str, list[str]]:
        """Return the dupe sheet by call area: 1 to 9, 0, then DX, each in the order of suffixes."""
        self._catch_up()
        if not self._areas or self._areas[0] != scope:
            self._areas = scope, {area: [] for area in (*"1234567890", "DX")}
            calls = (qso.call for qso in self._book.scorer.dupe_sheet(*scope))
            for call in sorted(calls, key=_suffix_first):
                self._areas[1][call_area(call) or "DX"].append(call)
        return self._areas[1]

    def stations_on(self, scope: DupeScope) -> int:
        return len(self._sheet(scope))

    def partial(self, piece: str, scope: DupeScope) -> Iterator[str]:
        """Yield the calls that contain `piece` and are not on the dupe sheet, this log's first."""
        if len(piece) < PARTIAL_FROM:
            return
        self._catch_up()
        seen, piece, scorer = set(), home_call(piece), self._book.scorer
        # Bounded, for the band on which nearly everyone has been worked.
        logged = islice(self._logged.matching(piece), 100)
        for call in chain(logged, self.history.calls.matching(piece), self.master.matching(piece)):
            if call not in seen and not scorer.worked_before(call, *scope):
                seen.add(call)
                yield call

    def one_away(self, call: str) -> list[str]:
        """Return the known calls that differ from this one by one character (N+1)."""
        call = home_call(call)
        if len(call) < N_PLUS_1_FROM or "?" in call:
            return []
        self._catch_up()
        lists = (self._logged, self.history.calls, self.master)
        return list(dict.fromkeys(near for calls in lists for near in calls.one_away(call)))

    def previous_exchange(self, call: str, band: str) -> PreviousExchange | None:
        """Return the latest number from this station that it might send here and now."""
        qsos = self._book.qsos_by_call.get(home_call(call), [])
        for qso in sorted(qsos, key=lambda qso: is_same_place(qso.call, call))[::-1]:
            if self._is_repeatable(qso.rcvd, qso.call, call, band):
                return PreviousExchange(qso.rcvd, qso)
        spotted = self.band_map and self.band_map.number_of(call, band)
        if spotted and self._is_repeatable(spotted[1], spotted[0], call, band):
            return PreviousExchange(spotted[1])
        for sent in self.history.sent_by(call):
            if self._is_repeatable(sent.number, sent.call, call, band):
                return PreviousExchange(sent.number, year=sent.year)
        return None

    def contradicted_by(self, qso: Qso, number: Number) -> PreviousExchange | None:
        """Return the station's earlier number if it differs. After a move, only an age can."""
        if previous := self.previous_exchange(qso.call, qso.band):
            return previous if previous.number != qso.rcvd else None
        exchange = self._book.entry.contest.exchange
        personal = [field_id for field_id in number.parts if exchange.parts[field_id].personal]
        for earlier in self._book.qsos_by_call.get(home_call(qso.call), ()):
            before = exchange.number(earlier.rcvd, earlier.band)
            parts = {**number.parts, **(before.parts if before else {})}
            if any(parts[field_id] != number.parts[field_id] for field_id in personal):
                return PreviousExchange(earlier.rcvd, earlier)
        return None

    def worked_for_nothing(self, call: str, scope: DupeScope) -> tuple[Qso, ZeroReason] | None:
        """Return the station's latest QSO here that scored nothing, and why.

        A station that may not be worked at all is found on any band.
        """
        scorer = self._book.scorer
        for qso in reversed(self._book.qsos_by_call.get(home_call(call), ())):
            reason = scorer.verdict(qso).zero_reason
            is_barred = reason is ZeroReason.CLASS and is_same_place(qso.call, call)
            is_zero = reason is not ZeroReason.DUPE
            if reason and is_zero and (is_barred or scorer.is_in_dupe_scope(qso, *scope)):
                return qso, reason
        return None

    def _is_repeatable(self, text: str, sent_as: str, call: str, band: str) -> bool:
        """Whether a station would send the same again: never a serial, nor a place that it left."""
        exchange = self._book.entry.contest.exchange
        number = exchange.number(text, band)
        if number is None or any(exchange.parts[p].serial for p in number.parts):
            return False
        return is_same_place(sent_as, call) or holds_elsewhere(exchange, number, call)

    def _sheet(self, scope: DupeScope) -> CallsignIndex:
        self._catch_up()
        if scope not in self._sheets:
            qsos = self._book.scorer.dupe_sheet(*scope)
            self._sheets = {s: sheet for s, sheet in self._sheets.items() if s.time == scope.time}
            self._sheets[scope] = CallsignIndex(
                self._book.entry.contest.station_key(qso.call) for qso in qsos
            )
        return self._sheets[scope]

    def _catch_up(self) -> None:
        """Add new QSOs to the indexes. Any other change, which is rare, rebuilds them."""
        book = self._book
        if not (events := book.revision - self._revision):
            return
        if self._revision >= 0 and events == len(book.qso_states) - self._known_qsos:
            states = cast(dict[str, object], book.qso_states)
            for qso in filter(None, map(book.get, islice(reversed(states), events))):
                self._add(qso)
        else:
            self._logged, self._sheets, self._areas = CallsignIndex(book.qsos_by_call), {}, None
        self._revision, self._known_qsos = book.revision, len(book.qso_states)

    def _add(self, qso: Qso) -> None:
        call, scorer, contest = home_call(qso.call), self._book.scorer, self._book.entry.contest
        if self._areas and scorer.worked_before(qso.call, *self._areas[0]) is qso:
            earlier = self._book.qsos_by_call[call]
            if earlier[-1] is qso and (contest.counting_qso == "first" or len(earlier) == 1):
                insort(self._areas[1][call_area(qso.call) or "DX"], qso.call, key=_suffix_first)
            else:
                self._areas = None  # it may have taken the place of another QSO
        self._logged.add(call)
        for scope, sheet in self._sheets.items():
            if scorer.worked_before(qso.call, *scope):
                sheet.add(contest.station_key(qso.call))


def _suffix_first(call: str) -> str:
    return f"{call[3:]} {call}"
