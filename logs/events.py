"""The lines of a journal. docs/journal.md describes the format."""

import json
import os
import re
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from sys import intern
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from rules.bands import BANDS
from rules.qso import YEARS, Qso
from rules.text import one_line

Fields = Mapping[str, Any]
Kind = Literal["logged", "changed", "deleted", "restored", "entry", "commit"]

NO_FIELDS: Fields = MappingProxyType({})
_KINDS = frozenset(("logged", "changed", "deleted", "restored", "entry", "commit"))
_NEEDED = frozenset(("time", "band", "mode", "call"))
_SURROGATE = re.compile("[\ud800-\udfff]")


class Event(NamedTuple):
    type: Kind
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

    @property
    def stamp(self) -> tuple[int, str]:
        """Of two events that set one field, that with the higher stamp wins."""
        return self.clock, self.id


def new_id() -> str:
    return os.urandom(12).hex()


def logged(qso: Qso) -> Event:
    fields = qso._asdict()
    return Event("logged", qso.id, {name: fields[name] for name in _QSO_FIELDS if fields[name]})


def to_line(record: Fields) -> bytes:
    text = json.dumps(record, ensure_ascii=False, separators=(",", ":"), default=_time_text)
    return _SURROGATE.sub("\ufffd", text).encode() + b"\n"


def encode(event: Event, now: datetime) -> bytes:
    head = {"id": event.id, "type": event.type, "clock": event.clock, "position": event.position}
    return to_line(head | {"at": now} | {k: v for k, v in event._asdict().items() if v})


def decode(record: Any) -> Event:
    """Raises ValueError for anything but a whole, well-formed event."""
    try:
        kind, clock = record["type"], record["clock"]
        read = _entry_fields if kind == "entry" else _qso_fields
        event = Event(
            intern(kind),  # type: ignore[arg-type]
            _text(record.get("qso", "")),
            read(record["set"]) if "set" in record else NO_FIELDS,
            read(record["was"]) if "was" in record else NO_FIELDS,
            _text(record["id"]),
            clock,
            _word(record["position"]),
            _word(record.get("step", "")),
            _word(record.get("undoes", "")),
        )
        whole = kind in _KINDS and type(clock) is int and 0 <= clock < 1 << 62 and event.id
    except (KeyError, TypeError, AttributeError, OverflowError) as error:
        raise ValueError(error) from error
    if not whole or (kind == "logged" and not (event.qso and event.set.keys() >= _NEEDED)):
        raise ValueError(record)
    return event


def _qso_fields(fields: Fields) -> Fields:
    # A field that this version does not know stays in the file and is passed over.
    return {name: _QSO_FIELDS[name](value) for name, value in fields.items() if name in _QSO_FIELDS}


def _entry_fields(fields: Fields) -> Fields:
    for name, value in fields.items():
        if value is not None and type(value) is not _ENTRY_TYPES.get(name, str):
            raise ValueError(name)
    return fields


def _text(value: str) -> str:
    return one_line(value)


def _word(value: str) -> str:
    """Text that recurs on many lines, and so is kept once."""
    return intern(one_line(value))


def _band(value: str) -> str:
    return BANDS[BANDS.index(value)]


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
_QSO_FIELDS: dict[str, Callable[[Any], Any]] = {
    "time": _time,
    "band": _band,
    "mode": _word,
    "call": _text,
    "rst_sent": _word,
    "sent": _word,
    "rst_rcvd": _word,
    "rcvd": _word,
    "hz": _hz,
    "operator": _word,
    "memo": _text,
    "unclaimed": bool,
    "working": _text,
}
