"""Undo and redo, worked out from a position's own events, so that they outlive a restart."""

from collections.abc import Collection, Iterable, Iterator, Reversible
from itertools import groupby
from typing import NamedTuple

from logs.journal.events import Event, EventType
from logs.journal.log_state import STAMP

_OPPOSITE: dict[EventType, EventType] = {
    "logged": "deleted",
    "deleted": "restored",
    "restored": "deleted",
}


class Step(NamedTuple):
    """The events that one action of the operator wrote."""

    id: str
    events: list[Event]

    def undo_events(self, all_events: Iterable[Event], position: str) -> tuple[list[Event], bool]:
        """Return the events that undo this step, and whether they undo all of it.

        What another position has set since is that position's action, and stays.
        """
        since = self.events[0].stamp
        later = [e for e in all_events if e.clock >= since[0] and not _is_own(e, position)]
        in_effect = without_undone([e for e in later if e.stamp > since])
        theirs = {(event.qso, name) for event in in_effect for name in _fields_set(event)}
        reversal, is_complete = [], True
        for e in self.events:
            names = [name for name in _fields_set(e) if (e.qso, name) not in theirs]
            is_complete &= len(names) == len(_fields_set(e))
            if e.type in _OPPOSITE:
                # An empty change still records that the step has had its undo.
                kind = _OPPOSITE[e.type] if names or e.type == "logged" else "changed"
                reversal.append(Event(kind, e.qso, undoes=self.id))
            else:
                old = {name: e.was[name] for name in names if name in e.was}
                new = {name: e.set[name] for name in old}
                reversal.append(Event(e.type, e.qso, set=old, was=new, undoes=self.id))
        return reversal, is_complete


def undo_and_redo(events: Reversible[Event], position: str) -> tuple[Step | None, Step | None]:
    """Return the step that undo would reverse, and the one that redo would."""
    done: dict[str, Step] = {}
    undone: dict[str, Step] = {}
    for step in reversed(list(_latest_steps(events, position))):
        target = step.events[0].undoes
        if done.pop(target, None):
            undone[step.id] = step
            continue
        if not undone.pop(target, None):
            undone.clear()
        done[step.id] = step
    return next(reversed(done.values()), None), next(reversed(undone.values()), None)


def _latest_steps(events: Reversible[Event], position: str) -> Iterator[Step]:
    """Yield a position's steps, newest first, back to the first that no undo reaches."""
    # An entry event that replaced nothing is the making of the log.
    own = (e for e in reversed(events) if _is_own(e, position))
    actions = (e for e in own if e.type != "entry" or e.was or e.undoes)
    reached: set[str] = set()
    for step_id, group in groupby(actions, lambda event: event.step or event.id):
        step = Step(step_id, list(group)[::-1])
        yield step
        if target := step.events[0].undoes:
            reached.add(target)
        if not reached:
            return
        reached.discard(step_id)


def without_undone(events: list[Event]) -> Iterator[Event]:
    """Yield the events without each pair of a step and its undo."""
    steps, cancelled = {event.step or event.id for event in events}, set()
    for event in sorted(events, key=STAMP, reverse=True):
        if (event.step or event.id) in cancelled:
            continue
        if event.undoes in steps:
            cancelled.add(event.undoes)
        else:
            yield event


def _is_own(event: Event, position: str) -> bool:
    # Positions on two Pis can have one name, so the name alone does not tell.
    return event.position == position and not event.via


def _fields_set(event: Event) -> Collection[str]:
    """Return the names of the fields that an event sets."""
    return ("(gone)",) if event.type in ("deleted", "restored") else event.set.keys()
