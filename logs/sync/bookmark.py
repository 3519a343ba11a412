"""Remembers how much of a log the server has, so that a restart need not read it all again."""

import json
import zlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Self

from logs.storage.folders import state_folder


class StreamPlace(NamedTuple):
    """Identifies one message of a stream. A refilled server uses the sequence numbers again."""

    sequence: int
    stored: str
    """When the server stored it."""
    checksum: int


class Bookmark(NamedTuple):
    """Says that the stream up to `place` holds exactly the journal's first `events` events.

    It is checked against the journal and the server before it is used, so any copy may be lost.
    """

    place: StreamPlace
    missing: int
    """How many earlier messages the server no longer had."""
    events: int
    checksum: int
    """Of those events' ids."""

    @classmethod
    def load(cls, stream: str) -> Self | None:
        with suppress(OSError, ValueError, TypeError, OverflowError):
            (sequence, stored, checksum), *numbers = json.loads(_path(stream).read_bytes())
            return cls(StreamPlace(int(sequence), str(stored), int(checksum)), *map(int, numbers))
        return None

    def save(self, stream: str) -> None:
        with suppress(OSError):
            _path(stream).parent.mkdir(parents=True, exist_ok=True)
            _path(stream).write_text(json.dumps(self))


def checksum_of(event_ids: Iterable[str]) -> int:
    """Return a checksum that does not depend on the order, and can be added to."""
    return sum(zlib.crc32(event_id.encode(errors="replace")) for event_id in event_ids)


def _path(stream: str) -> Path:
    return state_folder() / "sent" / f"{stream}.json"
