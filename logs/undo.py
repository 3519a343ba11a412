"""Undo and redo, worked out from a position's own events, so that they outlive a restart."""

from collections.abc import Iterable
from typing import NamedTuple

from logs.events import Event, Kind

_OPPOSITE: dict[Kind, Kind] = {"logged": "deleted", "deleted": "restored", "restored": "deleted"}


class Step(NamedTuple):
    """What one action of the operator wrote."""

    id: str
    events: list[Event]

    def reversal(self) -> list[Event]:
        return [
            Event(_OPPOSITE.get(e.type, e.type), e.qso, set=e.was, was=e.set, undoes=self.id)
            for e in self.events
        ]


def undo_and_redo(events: Iterable[Event], position: str) -> tuple[Step | None, Step | None]:
    """The step that undo would reverse, and the one that redo would."""
    steps: dict[str, Step] = {}
    # An entry event that replaced nothing is the making of the log.
    own = (e for e in events if e.position == position and (e.type != "entry" or e.was))
    for event in sorted(own, key=lambda event: event.stamp):
        step_id = event.step or event.id
        steps.setdefault(step_id, Step(step_id, [])).events.append(event)
    done: dict[str, Step] = {}
    undone: dict[str, Step] = {}
    for step in steps.values():
        target = step.events[0].undoes
        if done.pop(target, None):
            undone[step.id] = step
            continue
        if not undone.pop(target, None):
            undone.clear()
        done[step.id] = step
    return next(reversed(done.values()), None), next(reversed(undone.values()), None)
