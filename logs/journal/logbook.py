"""An open log: its QSOs and score, and the changes that an operator can make to it."""

from bisect import bisect_left, insort
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path
from typing import Self

from logs.journal import events
from logs.journal.collector import collector_paused
from logs.journal.entry_settings import EntrySettings
from logs.journal.events import Event, Fields
from logs.journal.journal_file import Journal
from logs.journal.line_parser import parse
from logs.journal.log_state import STAMP, LogState, QsoState
from logs.journal.recovery import RecoveringJournal
from logs.journal.stored_settings import read_settings
from logs.journal.undo import Step, undo_and_redo, without_undone
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line
from rules.model.calls import home_call
from rules.model.qso import Qso
from rules.scoring.claim_queue import BY_TIME
from rules.scoring.scorer import Scorer

Clock = Callable[[], datetime]
MAIN_POSITION = "main"


def system_time() -> datetime:
    return datetime.now(UTC)


class Logbook:
    """An open log: its QSOs, settings and score, kept in step with its journal.

    A change is on the disk before it shows here. A WriteError leaves everything as it was.
    """

    def __init__(
        self, path: Path, position: str = MAIN_POSITION, clock: Clock = system_time
    ) -> None:
        self.position, self.clock = one_line(position), clock
        self.revision = 0
        """Goes up with every change, so that a cache can tell when it is stale."""
        self.qsos: list[Qso] = []
        """In time order, without the deleted."""
        self.qsos_by_call: dict[str, list[Qso]] = {}
        """The same QSOs by home call."""
        self._live: dict[str, Qso] = {}
        self._journal, self._state = RecoveringJournal(path), LogState()
        self._settings_problem = ""
        with collector_paused():
            self.revision += len(self._state.take(self._journal.read_in_bulk()))
            if self._journal.damaged:
                self._state.sort()
            self._list_qsos()
            self._load_settings()
        self._unfinished_at_open = set(self._state.unfinished)

    @classmethod
    def create(cls, path: Path, settings: EntrySettings, clock: Clock = system_time) -> Self:
        Journal.create(path, settings.to_fields(), MAIN_POSITION, clock())
        return cls(path, clock=clock)

    @property
    def journal(self) -> RecoveringJournal:
        return self._journal

    @property
    def path(self) -> Path:
        """Where the journal is. This changes if another file takes its place."""
        return self._journal.path

    @property
    def log_id(self) -> str:
        """The id that every copy of one log shares."""
        return self._journal.log_id

    @property
    def has_unread(self) -> bool:
        """Whether the journal has more than `refresh` has read."""
        return self._journal.has_grown()

    @property
    def qso_states(self) -> Mapping[str, QsoState]:
        """The state of every QSO in the journal, deleted ones too, by id."""
        return self._state.qso_states

    @property
    def entry_events(self) -> list[Event]:
        """The events that set the entry settings, oldest first."""
        return self._state.entry_events

    @property
    def warnings(self) -> list[str]:
        """A message for each thing in the journal that could not be used."""
        found = [self._settings_problem] if self._settings_problem else []
        found += self._journal.warnings
        # A step that was begun since the log was opened is probably still arriving.
        if not self._unfinished_at_open.isdisjoint(self._state.unfinished):
            found.append(_("A change to many QSOs was cut short, so none of it was applied."))
        return found

    def get(self, qso_id: str) -> Qso | None:
        return self._live.get(qso_id)

    def index(self, qso: Qso) -> int:
        """Return where a QSO is in `qsos`, or would be."""
        return bisect_left(self.qsos, qso.order, key=BY_TIME)

    def deleted(self) -> list[Qso]:
        gone = (state.qso for state in self.qso_states.values() if state.gone)
        return sorted(filter(None, gone), key=BY_TIME)

    @property
    def logical_clock(self) -> int:
        """The highest event clock so far, which marks a point for `logged_since`."""
        return self._state.clock

    @property
    def event_count(self) -> int:
        """How many events are in force, which marks a point for `events_from`."""
        return len(self._state.applied)

    def events_from(self, count: int) -> list[Event]:
        """Return the events after the first `count`, in the order in which they arrived here."""
        newest_first = reversed(self._state.applied.values())
        return list(islice(newest_first, max(self.event_count - count, 0)))[::-1]

    def is_own(self, event: Event) -> bool:
        """Whether this position wrote an event. One of the same name on another Pi did not."""
        return event.position == self.position and not event.via

    def positions(self) -> dict[str, str]:
        """Return the name of the position that logged each QSO, by id."""
        return {e.qso: e.position for e in self._state.applied.values() if e.type == "logged"}

    def logged_since(self, logical_clock: int) -> list[Qso]:
        """Return the QSOs that this position has logged singly since then, oldest first."""
        later = (e for e in self._state.applied.values() if e.clock > logical_clock and not e.step)
        own = (e for e in later if e.type == "logged" and self.is_own(e))
        return list(filter(None, (self.get(event.qso) for event in sorted(own, key=STAMP))))

    def changes_to(self, field: str) -> list[Event]:
        """Return the changes to a field of QSOs or settings that are not undone, oldest first."""
        changes = [event for event in self._state.applied.values() if field in event.was]
        return sorted(without_undone(changes), key=STAMP)

    def scorer_in(self, category: str | None) -> Scorer:
        """Return a scorer of this log in another category, or with None in its own."""
        return self.scorer if category is None else Scorer(self.settings.entry(category), self.qsos)

    def refresh(self, limit: int | None = None) -> bool:
        """Read what others have appended, or about `limit` bytes of it. True on a change."""
        revision = self.revision
        if self._journal.has_grown():
            self._apply(self._journal.read(limit))
        return self.revision != revision

    def protect(self) -> None:
        """Compare the whole file with what was read from it, and write back what it has lost."""
        self._journal.verify()
        self.refresh()

    def log(self, qso: Qso) -> Qso:
        """Log a QSO and return it as stored. Retrying with the same id cannot double it."""
        self._write(lambda: [events.logged(qso)])
        return self.qso_states[qso.id].qso or qso

    def log_many(self, choose: Callable[[], Iterable[Qso]]) -> None:
        """Log the QSOs that `choose` returns, as one step.

        `choose` runs under the journal's lock, and so sees the whole log.
        """
        self._write(lambda: [events.logged(qso) for qso in choose()], require_lock=True)

    def change(self, changes: Mapping[str, Fields]) -> None:
        """Set fields, by QSO id, as one step."""

        def differences() -> Iterable[Event]:
            for qso_id, fields in changes.items():
                qso = self.qso_states[qso_id].qso
                new = {name: value for name, value in fields.items() if getattr(qso, name) != value}
                if new:
                    yield Event("changed", qso_id, new, {name: getattr(qso, name) for name in new})

        self._write(lambda: list(differences()))

    def delete(self, qsos: Sequence[Qso]) -> None:
        self._write(lambda: [Event("deleted", qso.id) for qso in qsos if qso.id in self._live])

    def restore(self, qsos: Sequence[Qso]) -> None:
        self._write(lambda: [Event("restored", q.id) for q in qsos if q.id not in self._live])

    def change_settings(self, settings: EntrySettings, restated: Collection[str] = ()) -> None:
        """Validate new entry settings, and store those that differ or are named in `restated`."""
        old, new = self.settings.to_fields(), settings.checked().to_fields()
        names = sorted(n for n in old | new if old.get(n) != new.get(n) or n in restated)
        event = Event(
            "entry", set={n: new.get(n) for n in names}, was={n: old.get(n) for n in names}
        )
        self._write(lambda: [event] if names else [])

    def undoable(self) -> Step | None:
        """Return the step of this position that undo would reverse, if any."""
        return undo_and_redo(self._state.applied.values(), self.position)[0]

    def redoable(self) -> Step | None:
        """Return the step of this position that redo would reverse, if any."""
        return undo_and_redo(self._state.applied.values(), self.position)[1]

    def reverse(self, step: Step) -> bool:
        """Undo a step. False if some of it stays because another position has changed it."""
        is_complete = True

        def make_events() -> list[Event]:
            nonlocal is_complete
            reversal, is_complete = step.undo_events(self._state.applied.values(), self.position)
            return reversal

        self._write(make_events)
        return is_complete

    def _write(self, make_events: Callable[[], list[Event]], require_lock: bool = False) -> None:
        """Under the lock, catch up with the journal and append the events of `make_events`."""
        with self._journal.locked(require_lock) as journal:
            self._apply(journal.read())
            if new_events := make_events():
                journal.append(*self._batches(new_events))
                # Read back, so that what is shown is what a restart would show.
                self._apply(journal.read())

    def _batches(self, new_events: list[Event]) -> list[bytes]:
        """Stamp and encode new events. Several become one step, followed by its commit."""
        step = events.new_id() if len(new_events) > 1 else ""
        now, lines = self.clock(), []
        for clock, new_event in enumerate([*new_events, Event("commit")], self._state.clock + 1):
            event = new_event._replace(
                id=events.new_id(), clock=clock, position=self.position, step=step
            )
            if event.type in ("changed", "restored") and (first := self._first(event.qso)):
                event = event._replace(first=events.first_fields(first))
            lines.append(_readable_line(event, now))
        *changes, commit = lines
        return [b"".join(changes), commit] if step else changes

    def _first(self, qso_id: str) -> Qso | None:
        state = self.qso_states.get(qso_id)
        return state.first if state else None

    def _apply(self, read_events: Iterable[Event]) -> None:
        applied = self._state.take(read_events)
        if any(event.type == "entry" for event in applied):
            self._load_settings()
        self._update_qsos(applied)

    def _load_settings(self) -> None:
        """Build the entry and the scorer from the journal's settings."""
        self.settings, self.entry, self._settings_problem = read_settings(self.path, self._state)
        self.scorer = Scorer(self.entry, self.qsos)

    def _list_qsos(self) -> None:
        """Build the QSO list and its indexes when the log is opened."""
        states = self._state.qso_states.values()
        live = [(None if s.gone else s.qso) if s.changes else s.first for s in states]
        self.qsos = sorted(filter(None, live), key=BY_TIME)
        self._live = {qso.id: qso for qso in self.qsos}
        for qso in self.qsos:
            self.qsos_by_call.setdefault(home_call(qso.call), []).append(qso)

    def _update_qsos(self, applied: list[Event]) -> None:
        """Bring the QSO list, the index by call and the scorer up to date with new events."""
        self.revision += len(applied)
        states, live = self._state.qso_states, []
        for qso_id in dict.fromkeys([event.qso for event in applied if event.type != "entry"]):
            if old := self._live.pop(qso_id, None):
                self._remove(old)
            state = states[qso_id]
            if not state.gone and (qso := state.qso):
                live.append(qso)
        # In time order nearly all go on the end, however the journals were merged.
        for qso in sorted(live, key=BY_TIME):
            self._live[qso.id] = qso
            _insert(self.qsos, qso)
            _insert(self.qsos_by_call.setdefault(home_call(qso.call), []), qso)
            self.scorer.add(qso)

    def _remove(self, qso: Qso) -> None:
        del self.qsos[self.index(qso)]
        station = self.qsos_by_call[home_call(qso.call)]
        station.remove(qso)
        if not station:
            del self.qsos_by_call[home_call(qso.call)]
        self.scorer.remove(qso)


def _insert(qsos: list[Qso], qso: Qso) -> None:
    if qsos and BY_TIME(qso) < BY_TIME(qsos[-1]):
        insort(qsos, qso, key=BY_TIME)
    else:
        qsos.append(qso)


def _readable_line(event: Event, now: datetime) -> bytes:
    """Encode an event, and raise NoroshiError if it could not be read back."""
    try:
        line = events.encode(event, now)
        parse(line)
    except (ValueError, OverflowError) as error:
        message = _("Not stored: {value} cannot go into a log.")
        raise NoroshiError(message.format(value=one_line(str(error))[:40])) from error
    return line
