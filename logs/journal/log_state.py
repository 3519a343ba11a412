"""The state of a log, built from the set of its events. Order and repeats do not matter."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from logs.journal.bulk_parser import LoggedQsos
from logs.journal.events import NO_FIELDS, Event, Fields
from logs.journal.line_parser import STAND_IN
from rules.model.qso import Qso

Stamp = tuple[int, str]
STAMP = attrgetter("clock", "id")
_ID, _CLOCK = attrgetter("id"), attrgetter("clock")


@dataclass(slots=True)
class QsoState:
    """One QSO as it was logged, with the latest change to each of its fields."""

    first: Qso | None = None
    """As it was logged; None while only later changes to it have been seen."""
    first_id: str = ""
    """The id of the event that logged it; empty while `first` is known only from an edit."""
    changes: dict[str, tuple[Stamp, Any]] | None = None

    @property
    def qso(self) -> Qso | None:
        """The QSO with its changes applied, even if it is deleted."""
        if self.first is None or not self.changes:
            return self.first
        fields = {name: value for name, (_stamp, value) in self.changes.items() if name != _GONE}
        return self.first._replace(**fields)

    @property
    def gone(self) -> str:
        """`deleted` by the operator, `undone` with the step that logged it, or empty."""
        return str(self.changes[_GONE][1]) if self.changes and _GONE in self.changes else ""


_GONE = "(gone)"


class LogState:
    """The QSOs and entry settings that the events so far add up to."""

    def __init__(self) -> None:
        self.qso_states: dict[str, QsoState] = {}
        self.clock = 0
        self.applied: dict[str, Event] = {}
        """Every event in force, by id. The fields of a logged QSO are kept in `qso_states`."""
        self._entry: dict[str, tuple[Stamp, Any]] = {}
        self._stand_in: Fields = {}
        self._variants: list[Event] = []
        """The repeats of entry events that differ from their first copy, which may be damaged."""
        self._committed: set[str] = set()
        self._uncommitted: dict[str, list[Event | LoggedQsos]] = {}

    @property
    def entry(self) -> dict[str, Any]:
        """The current entry settings, as fields."""
        fields = {name: value for name, (_stamp, value) in self._entry.items()}
        if "log" not in fields:  # until a merge brings the log's own settings back
            fields = {**self._stand_in, **fields}
        return {name: value for name, value in fields.items() if value is not None}

    @property
    def entry_events(self) -> list[Event]:
        """The events that set the entry settings, oldest first."""
        entries = [event for event in self.applied.values() if event.type == "entry"]
        return sorted(entries + self._variants, key=STAMP)

    @property
    def unfinished(self) -> Collection[str]:
        """The ids of the steps whose commit has not been seen."""
        return self._uncommitted.keys()

    def take(self, events: Iterable[Event | LoggedQsos]) -> list[Event]:
        """Apply events, and return those that took effect. A step waits for its commit."""
        applied = []
        for event in events:
            clock = event.clock if isinstance(event, Event) else max(map(_CLOCK, event.events))
            self.clock = max(self.clock, clock)
            if isinstance(event, Event) and event.type == "commit":
                self._committed.add(event.step)
                applied += self.take(self._uncommitted.pop(event.step, ()))
            elif event.step and event.step not in self._committed:
                self._uncommitted.setdefault(event.step, []).append(event)
            elif isinstance(event, LoggedQsos):
                applied += self._apply_many(event)
            elif event.id not in self.applied:
                applied.append(self.applied.setdefault(event.id, self._apply(event)))
            elif (
                event.type == "entry"
                and event.set != self.applied[event.id].set
                and event not in self._variants
            ):
                self._variants.append(event)
        return applied

    def sort(self) -> None:
        """Put `applied` in the order of writing, which undo relies on.

        An event is read late if its first copy, or that of its commit, was damaged.
        """
        self.applied = {event.id: event for event in sorted(self.applied.values(), key=STAMP)}

    def _apply_many(self, logged: LoggedQsos) -> list[Event]:
        """Apply the events that log QSOs, and return those that took effect."""
        ids = list(map(_ID, logged.events))
        events = dict(zip(ids, logged.events, strict=True))
        states = dict(zip(map(_ID, logged.qsos), map(QsoState, logged.qsos, ids), strict=True))
        is_all_new = (
            len(events) == len(states) == len(ids)
            and self.applied.keys().isdisjoint(events)
            and self.qso_states.keys().isdisjoint(states)
        )
        if is_all_new:
            self.applied.update(events)
            self.qso_states.update(states)
            return logged.events
        applied = []
        for event, qso in zip(logged.events, logged.qsos, strict=True):
            if event.id not in self.applied:
                self._log(event, qso)
                applied.append(self.applied.setdefault(event.id, event))
        return applied

    def _state_of(self, qso_id: str) -> QsoState:
        return self.qso_states.get(qso_id) or self.qso_states.setdefault(qso_id, QsoState())

    def _log(self, event: Event, qso: Qso) -> None:
        state = self._state_of(qso.id)
        first = state.first if state.first_id else None
        if first is None or (first.sequence, state.first_id) < event.stamp:
            state.first, state.first_id = qso, event.id

    def _apply(self, event: Event) -> Event:
        if event.type == "entry":
            if STAND_IN in event.set:
                self._stand_in = event.set
            else:
                _set_if_newer(self._entry, event.set.items(), event.stamp)
            return event
        if event.type == "logged":
            self._log(event, Qso(event.qso, sequence=event.clock, **event.set))
            return event.without_fields()
        state = self._state_of(event.qso)
        if event.first:
            if not state.first_id:  # the line that logged the QSO is damaged, or yet to arrive
                carried = Qso(event.qso, **event.first)
                if state.first is None or state.first.sequence < carried.sequence:
                    state.first = carried
            event = event._replace(first=NO_FIELDS)
        gone = ("undone" if event.undoes else "deleted") if event.type == "deleted" else ""
        state.changes = state.changes or {}
        fields = event.set.items() if event.type == "changed" else [(_GONE, gone)]
        _set_if_newer(state.changes, fields, event.stamp)
        return event


def _set_if_newer(
    stored: dict[str, tuple[Stamp, Any]], fields: Iterable[tuple[str, Any]], stamp: Stamp
) -> None:
    """Set each field whose stored stamp is older than `stamp`."""
    for name, value in fields:
        if name not in stored or stored[name][0] < stamp:
            stored[name] = (stamp, value)
