"""Finds the edits that have lost to another position's, so that their operator can be told."""

from collections.abc import Collection, Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

from logs.journal.events import Event
from logs.journal.log_state import STAMP
from logs.journal.logbook import Logbook
from rules.common.i18n import N_, _
from rules.common.text import one_line
from rules.model.qso import JST

_PRESENCE = "(present)"  # stands for a field, which a delete and a restore set
_MAX_VALUE = 24

_Key = tuple[str, str]
"""A QSO's id, or nothing for the entry settings, and the name of a field."""


class LostEdit(NamedTuple):
    """One field that two positions have set, with the event that lost and the one that won."""

    field: str
    loser: Event
    winner: Event

    def describe(self, book: Logbook) -> str:
        state = book.qso_states.get(self.loser.qso)
        qso = state and state.qso
        what = f"{qso.call} {qso.jst:%H:%M}" if qso else _("the entry")
        template, values = self._wording()
        names = {"winner": self.winner.position, "loser": self.loser.position}
        return one_line(_(template).format(what=what, **names, **values))

    def _wording(self) -> tuple[str, dict[str, str]]:
        if self.winner.type == "deleted":
            return N_("{winner} has deleted {what}, which {loser} had changed."), {}
        if self.winner.type == "restored":
            return N_("{winner} has restored {what}, which {loser} had deleted."), {}
        kept, lost = (_shown(event.set[self.field]) for event in (self.winner, self.loser))
        values = {"field": self.field, "kept": kept, "lost": lost}
        return N_("{what}: {field} is '{kept}' from {winner}, not '{lost}' from {loser}."), values


class OwnEdits:
    """Follows the journal for other positions' changes that replace this position's."""

    def __init__(self, book: Logbook) -> None:
        self._book = book
        self._standing: dict[str, dict[str, Event]] = {}
        """By QSO and field, this position's edits that no other has replaced."""
        self._read = 0
        self.told = book.event_count
        """How many of the journal's events the operator knows about. The resume file keeps it."""

    def take_lost(self) -> list[LostEdit]:
        """Return the edits that have lost since the last call."""
        book, lost = self._book, []
        if all(
            event.type == "logged" or book.is_own(event) for event in book.events_from(self.told)
        ):
            self.told = book.event_count
            return []
        for number, event in enumerate(book.events_from(self._read), self._read):
            if event.type == "logged":
                continue
            if book.is_own(event):
                self._standing.setdefault(event.qso, {}).update(dict.fromkeys(_sets(event), event))
            elif (found := list(self._replaced_by(event))) and number >= self.told:
                lost += found
        self._read = self.told = book.event_count
        return [edit for edit in lost if _still_stands(edit, book)]

    def _replaced_by(self, event: Event) -> Iterator[LostEdit]:
        standing = self._standing.get(event.qso, {})
        for field, value in _sets(event).items():
            own = standing.get(field)
            if own and own.stamp < event.stamp and _sets(own)[field] != value:
                yield LostEdit(field, standing.pop(field), event)
        if event.type == "deleted" and (edits := [e for e in standing.values() if e.set]):
            standing.clear()
            yield LostEdit(_PRESENCE, edits[-1], event)


def merge_conflicts(book: Logbook, added: Collection[str]) -> list[LostEdit]:
    """Return the edits that lost in a merge, of either copy. `added` has the new events' ids.

    An edit that the other position had seen before it made its own is no conflict.
    """
    changes: dict[_Key, list[Event]] = {}
    for event in sorted((e for e in book.events_from(0) if e.type != "logged"), key=STAMP):
        for field in _sets(event):
            changes.setdefault((event.qso, field), []).append(event)
    lost: dict[_Key, LostEdit] = {}
    for (qso_id, field), events in changes.items():
        winner, last = events[-1], changes.get((qso_id, _PRESENCE), events)[-1]
        if field == _PRESENCE:
            continue
        if last.type == "deleted":
            # A delete does not note what it saw, so any edit of the other copy counts.
            if (winner.id in added) != (last.id in added):
                lost[qso_id, _PRESENCE] = LostEdit(_PRESENCE, winner, last)
        elif loser := _unseen_rival(events, field, added):
            lost[qso_id, field] = LostEdit(field, loser, winner)
    return list(lost.values())


def _unseen_rival(events: list[Event], field: str, added: Collection[str]) -> Event | None:
    """Return the other copy's last edit of a field, unless the winning copy knew of it."""
    winner = events[-1]
    others = [event for event in events if (event.id in added) != (winner.id in added)]
    if not others or (value := others[-1].set[field]) == winner.set[field]:
        return None
    later = (event for event in events if event.clock > others[-1].clock)
    return None if any(event.was.get(field) == value for event in later) else others[-1]


def lost_edits_notice(lost: Iterable[LostEdit], book: Logbook) -> str:
    """Return one line for the screen about any number of lost edits."""
    first, *more = lost
    text = _("Edit replaced. {edits}").format(edits=first.describe(book))
    return text + " " + _("{count} more: see :crew.").format(count=len(more)) if more else text


def _sets(event: Event) -> dict[str, Any]:
    """Return the fields that an event changes. Those that made the log are no edit."""
    if event.type in ("deleted", "restored"):
        return {_PRESENCE: event.type}
    return {field: value for field, value in event.set.items() if field in event.was}


def _still_stands(edit: LostEdit, book: Logbook) -> bool:
    """Whether the winner has not been undone or replaced in its turn by the loser's value."""
    qso = book.get(edit.loser.qso)
    if edit.field == _PRESENCE:
        return (qso is None) == (edit.winner.type == "deleted")
    now = qso._asdict() if qso else book.settings.to_fields() if not edit.loser.qso else {}
    return bool(now) and now.get(edit.field) != edit.loser.set[edit.field]


def _shown(value: Any) -> str:
    if isinstance(value, datetime):
        return f"{value.astimezone(JST):%m-%d %H:%M}"
    return "" if value is None else str(value)[:_MAX_VALUE]
