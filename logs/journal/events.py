"""The events of a journal, and their JSON form. docs/journal.md describes the format."""

import json
import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from sys import intern
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, get_args

from rules.common.text import one_line
from rules.model.bands import BANDS
from rules.model.qso import YEARS, Qso

Fields = Mapping[str, Any]
EventType = Literal["logged", "changed", "deleted", "restored", "entry", "commit"]
_Readers = Mapping[str, Callable[[Any], Any]]

NO_FIELDS: Fields = MappingProxyType({})
_EVENT_TYPES: dict[str, EventType] = {kind: kind for kind in get_args(EventType)}
_REQUIRED_FIELDS = frozenset(("time", "band", "mode", "call"))
_SURROGATE = re.compile("[\ud800-\udfff]")


class Event(NamedTuple):
    """One change to a log, which is one line of its journal."""

    type: EventType
    qso: str = ""
    set: Fields = NO_FIELDS
    was: Fields = NO_FIELDS
    """What `set` replaced, for undo."""
    id: str = ""
    clock: int = 0
    position: str = ""
    step: str = ""
    """Shared by the events of one many-part change, which apply once its commit is there."""
    undoes: str = ""
    via: str = ""
    """`sync` or `merge` for an event that was first written in another journal."""
    first: Fields = NO_FIELDS
    """On an edit, the QSO as it was logged, in case the line that logged it is damaged."""

    @property
    def stamp(self) -> tuple[int, str]:
        """The event's rank: of two events that set one field, the higher stamp wins."""
        return self.clock, self.id

    def without_fields(self) -> "Event":
        """Return the event without a logged QSO's fields, to save memory."""
        if self.type != "logged":
            return self
        return tuple.__new__(Event, ("logged", self.qso, NO_FIELDS, NO_FIELDS, *self[4:]))


def new_id() -> str:
    return os.urandom(12).hex()


def logged(qso: Qso) -> Event:
    """Return the event that logs a QSO."""
    fields = qso._asdict()
    return Event("logged", qso.id, {name: fields[name] for name in _QSO_FIELDS if fields[name]})


def first_fields(qso: Qso) -> Fields:
    """Return a QSO as the `first` of an event that edits or restores it."""
    return {**logged(qso).set, "sequence": qso.sequence}


def to_line(data: Fields) -> bytes:
    """Encode a JSON object as one line of UTF-8."""
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"), default=_time_text)
    return _SURROGATE.sub("\ufffd", text).encode() + b"\n"


def encode(event: Event, now: datetime) -> bytes:
    """Encode an event as a journal line, with `now` as the time of writing."""
    head = {"id": event.id, "type": event.type, "clock": event.clock, "position": event.position}
    return to_line(head | {"at": now} | {k: v for k, v in event._asdict().items() if v})


def decode(data: Any, plain: bool = False) -> Event:
    """Build an Event from a line's JSON object. Raises ValueError unless it is well formed.

    `plain` promises that no text in it has a control character, which saves checking each.
    """
    text, readers = (intern, _PLAIN_FIELDS) if plain else (_text, _QSO_FIELDS)
    try:
        kind, clock, get = _EVENT_TYPES[data["type"]], data["clock"], data.get
        read = _entry_fields if kind == "entry" else _qso_fields
        event = Event(
            kind,
            text(get("qso", "")),
            read(data["set"], readers) if "set" in data else NO_FIELDS,
            read(data["was"], readers) if "was" in data else NO_FIELDS,
            text(data["id"]),
            clock,
            text(data["position"]),
            text(get("step", "")),
            text(get("undoes", "")),
            text(get("via", "")),
            _first(data["first"], readers) if "first" in data else NO_FIELDS,
        )
    except (KeyError, TypeError, AttributeError, OverflowError) as error:
        raise ValueError(error) from error
    is_valid = type(clock) is int and 0 <= clock < 1 << 62 and event.id
    has_qso = kind != "logged" or (event.qso and event.set.keys() >= _REQUIRED_FIELDS)
    if not (is_valid and has_qso):
        raise ValueError(data)
    return event


def _qso_fields(fields: Fields, readers: _Readers) -> Fields:
    # A field that this version does not know stays in the file and is passed over.
    return {name: readers[name](value) for name, value in fields.items() if name in readers}


def _first(fields: Fields, readers: _Readers) -> Fields:
    """Read the QSO that an edit carries. If that is unusable, the edit is still good."""
    with suppress(KeyError, TypeError, AttributeError, ValueError):
        if fields.keys() >= _REQUIRED_FIELDS and type(fields["sequence"]) is int:
            return {**_qso_fields(fields, readers), "sequence": fields["sequence"]}
    return NO_FIELDS


def _entry_fields(fields: Fields, _readers: _Readers) -> Fields:
    checked = dict(fields.items())
    for name, value in fields.items():
        if value is not None and type(value) is not _ENTRY_TYPES.get(name, str):
            raise ValueError(name)
        if isinstance(value, str) and name != "rules":
            checked[name] = "\n".join(map(one_line, value.split("\n")))
    return checked


def _text(value: str) -> str:
    """Clean a text and intern it, since most texts recur on many lines."""
    return intern(one_line(value))


def _time(value: str) -> datetime:
    time = datetime.fromisoformat(value)
    if time.tzinfo is None or time.year not in YEARS:
        raise ValueError(value)
    return time


def _hz(value: Any) -> int | None:
    if value is None or (type(value) is int and 0 < value < 10**13):
        return value
    raise ValueError(value)


def _time_text(time: datetime) -> str:
    return time.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


_ENTRY_TYPES = {"year": int, "practice": bool}
_QSO_FIELDS: _Readers = {
    "time": _time,
    "band": {band: band for band in BANDS}.__getitem__,
    "mode": _text,
    "call": _text,
    "rst_sent": _text,
    "sent": _text,
    "rst_rcvd": _text,
    "rcvd": _text,
    "hz": _hz,
    "operator": _text,
    "memo": _text,
    "unclaimed": bool,
    "working": _text,
}
_PLAIN_FIELDS = {name: intern if read is _text else read for name, read in _QSO_FIELDS.items()}
SHORT_TEXTS = frozenset(
    (*Event._fields, "at", *_QSO_FIELDS, "log", "contest", "category", "start")
) - {"memo"}
"""The keys whose text is never long."""
