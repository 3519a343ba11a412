"""Repeats the lines that other lines depend on, so that one dead disk block cannot take them.

These are the entry settings, without which nothing can be scored, and the commits, without which
a whole import is lost. A repeat is the same line with the same id, so it changes nothing in the
log and is not sent to other copies of it.
"""

import re
from typing import NamedTuple

from logs.journal.events import Event
from logs.journal.line_parser import HEADER, parse

BLOCK = 4096
"""Two copies of a line are at least this many bytes apart. Spaces fill what is missing."""
INTERVAL = 16 << 10
"""The settings are written again after this many bytes, or ten times their size if that is more."""
REPEATED_TYPES = ("entry", "commit")

_MAY_BE_REPEATED = re.compile(rb'"type": ?"(?:entry|commit)"|"format": ?"noroshi-journal"')


class _Copy(NamedTuple):
    """A line that has to be repeated, and where the journal has it."""

    line: bytes
    end: int
    """The offset in the file of the byte after it."""


class Repeats:
    """Tracks where a journal has its settings and commits, and says what to append."""

    def __init__(self) -> None:
        self._single: dict[str, _Copy] = {}
        """The lines that have no second copy a block away, by key."""
        self._safe: set[str] = set()
        self._settings: dict[str, bytes] = {}
        self._settings_end = 0

    def note(self, event: Event, line: bytes, offset: int) -> None:
        """Take note of an entry or commit line that begins at `offset` in the file."""
        key, text = _key(event), line[line.index(b"{") : line.rindex(b"}") + 1] + b"\n"
        start = offset + line.index(b"{")
        if event.type == "entry":
            if event.id != HEADER or key not in self._settings:
                self._settings[key] = text
            if "log" in event.set:
                self._settings_end = start + len(text)
        if key in self._safe:
            return
        if start - self._single.setdefault(key, _Copy(text, start + len(text))).end >= BLOCK:
            del self._single[key]
            self._safe.add(key)

    def after(self, size: int, batch: bytes) -> bytes:
        """Return what has to follow `batch` when it is appended to a file of `size` bytes."""
        due = {key: self._settings.get(key, copy.line) for key, copy in self._single.items()}
        latest = max((copy.end for copy in self._single.values()), default=0)
        end = size + len(batch)
        if _MAY_BE_REPEATED.search(batch):
            for line in filter(_MAY_BE_REPEATED.search, batch.splitlines(keepends=True)):
                if (event := parse(line)).type in REPEATED_TYPES:
                    due[_key(event)], latest = line, end
        gap = end - self._settings_end
        if gap > INTERVAL and gap > 10 * sum(map(len, self._settings.values())):
            due = self._settings | due
        padding = b" " * (latest + BLOCK - end) if latest else b""
        return padding + b"".join(due.values())


def first_lines(header: bytes, entry: bytes) -> bytes:
    """Return how a new journal begins: its header, and the same settings a block later."""
    return header + b" " * BLOCK + entry


def _key(event: Event) -> str:
    # The header and the event that made the log have the same content, so each repeats the other.
    return f"log {event.set['log']}" if "log" in event.set else event.id
