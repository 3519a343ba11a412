"""The state of a log as a fold over the set of its events: order and repeats do not matter."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from logs.journal.events import Event
from rules.model.qso import Qso

Stamp = tuple[int, str]
STAMP = attrgetter("clock", "id")


@dataclass(slots=True)
class QsoState:
    """All that is known of one QSO."""

    first: Qso | None = None
    """As it was logged; None while only later changes to it have been seen."""
    first_id: str = ""
    changes: dict[str, tuple[Stamp, Any]] | None = None

    @property
    def qso(self) -> Qso | None:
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
    def __init__(self) -> None:
        self.records: dict[str, QsoState] = {}
        self.clock = 0
        self.applied: dict[str, Event] = {}
        """Every event in force, by id. Those that log a QSO leave their fields in `records`."""
        self._entry: dict[str, tuple[Stamp, Any]] = {}
        self._committed: set[str] = set()
        self._waiting: dict[str, dict[str, Event]] = {}

    @property
    def entry(self) -> dict[str, Any]:
        return {name: value for name, (_stamp, value) in self._entry.items() if value is not None}

    @property
    def entry_events(self) -> list[Event]:
        """Oldest first."""
        return sorted((e for e in self.applied.values() if e.type == "entry"), key=STAMP)

    @property
    def unfinished(self) -> Collection[str]:
        """The steps that have no commit."""
        return self._waiting.keys()

    def take(self, events: Iterable[Event]) -> list[Event]:
        """Fold events in. Returns those that came into force."""
        fresh = []
        for event in events:
            if event.clock > self.clock:
                self.clock = event.clock
            if event.type == "commit":
                self._committed.add(event.step)
                fresh += self.take(self._waiting.pop(event.step, {}).values())
            elif event.step and event.step not in self._committed:
                self._waiting.setdefault(event.step, {})[event.id] = event
            elif event.id not in self.applied:
                fresh.append(self.applied.setdefault(event.id, self._apply(event)))
        return fresh

    def _apply(self, event: Event) -> Event:
        if event.type == "entry":
            _overlay(self._entry, event.set.items(), event.stamp)
            return event
        record = self.records.get(event.qso) or self.records.setdefault(event.qso, QsoState())
        if event.type == "logged":
            if record.first is None or (record.first.sequence, record.first_id) < event.stamp:
                record.first = Qso(event.qso, sequence=event.clock, **event.set)
                record.first_id = event.id
            return event.bare()
        gone = ("undone" if event.undoes else "deleted") if event.type == "deleted" else ""
        record.changes = record.changes or {}
        fields = event.set.items() if event.type == "changed" else [(_GONE, gone)]
        _overlay(record.changes, fields, event.stamp)
        return event


def _overlay(
    held: dict[str, tuple[Stamp, Any]], fields: Iterable[tuple[str, Any]], stamp: Stamp
) -> None:
    for name, value in fields:
        if name not in held or held[name][0] < stamp:
            held[name] = (stamp, value)
