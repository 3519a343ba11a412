"""Finds the known stations that would be a new multiplier if they sent the same number again."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple, cast

from logs.journal.logbook import Logbook
from rules.model.calls import home_call
from rules.model.qso import Qso
from tui.operating.call_lookup import CallLookup

_CALLS_PER_STEP = 100


class LikelyMultiplier(NamedTuple):
    """A station from another band or an earlier log, and what it would give."""

    call: str
    number: str
    multipliers: tuple[str, ...]


class LikelyMultipliers:
    """Searches this log and the call history, a few calls at a time so that no key waits.

    Each method takes the QSO on the entry line, for its band, mode, time and sent number.
    Logging only ever makes a station less needed, so none that was passed over is tried again.
    """

    def __init__(self, book: Logbook, calls: CallLookup) -> None:
        self._book, self._calls = book, calls
        self._searched_for: object = None
        self._known_qsos = 0
        self._waiting: list[str] = []
        self._found: dict[str, str] = {}
        """The calls that were needed when they were tried, by station."""
        self.calls_tried = 0

    @property
    def is_searching(self) -> bool:
        return bool(self._waiting)

    def given_by(self, call: str, here: Qso) -> LikelyMultiplier | None:
        """Return what one station would give, if that is a new multiplier."""
        if not (previous := self._calls.previous_exchange(call, here.band)):
            return None
        qso = here._replace(call=call, rcvd=previous.number, unclaimed=False, working=call)
        values = tuple(value for _kind, value in self._book.scorer.new_multipliers(qso))
        return LikelyMultiplier(call, previous.number, values) if values else None

    def search(self, here: Qso, scope: object, whole: bool = False) -> Iterator[LikelyMultiplier]:
        """Yield those found so far, and then those among the next few calls, or among all."""
        if self._book.scorer.exclusion_reason(here):
            self._searched_for, self._waiting = None, []
            return
        self._catch_up(scope)
        for station, call in list(self._found.items()):
            if likely := self.given_by(call, here):
                yield likely
            else:
                del self._found[station]
        count = len(self._waiting) if whole else min(len(self._waiting), _CALLS_PER_STEP)
        for _step in range(count):
            call = self._waiting.pop()
            self.calls_tried += 1
            if home_call(call) not in self._found and (likely := self.given_by(call, here)):
                self._found[home_call(call)] = call
                yield likely

    def _catch_up(self, scope: object) -> None:
        """Queue the calls of new QSOs. Any other change starts the search afresh."""
        book, history = self._book, self._calls.history
        corrections = book.revision - len(book.qso_states)
        if self._searched_for != (scope, corrections, history):
            self._searched_for, self._found = (scope, corrections, history), {}
            logged = (qso.call for qso in book.qsos)
            self._waiting = list(chain(history.calls_with_numbers, logged))
        else:
            states = cast(dict[str, object], book.qso_states)
            new = islice(reversed(states), len(states) - self._known_qsos)
            self._waiting += [qso.call for qso in filter(None, map(book.get, new))]
        self._known_qsos = len(book.qso_states)
