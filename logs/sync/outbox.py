"""Works out which events the server lacks, and stores those that it sends. No network here."""

import math
import random
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from logs.journal.line_parser import HEADER, EventLine, NewerFormatError, parse
from logs.journal.line_set import LineSet
from logs.storage.folders import state_folder

BATCH_BYTES = 1 << 15
"""Bytes in one message, if its lines allow: small enough to cross weak Wi-Fi in time."""
MAX_RELAY_DELAY = 2.0
"""A position sends events that came from elsewhere only when nobody else has done so for a random
time of up to this many seconds. Otherwise all of them would refill an empty server at once."""


class Outbox:
    """The events of a journal that are still to be sent to the server.

    An event is forgotten only when it has been read back from the server.
    """

    def __init__(self, path: Path, log_id: str, stream: str) -> None:
        self._path, self._log_id = path, log_id
        self._bookmark = state_folder() / "sent" / stream
        self._line_set = LineSet(path, log_id)
        self._generation = 0
        self._lines: dict[str, EventLine] = {}
        self._to_send: dict[str, EventLine] = {}
        self._to_relay: dict[str, EventLine] = {}
        self._relay_at = 0.0
        self._unsent: set[str] = set()
        self._on_server: set[str] = set()
        self._newest = self._bookmarked = ""
        self.oversized = 0

    @property
    def unsent(self) -> int:
        """How many changes to QSOs the server is not known to have."""
        return len(self._unsent)

    @property
    def due(self) -> float:
        """The monotonic time at which there will be something to send."""
        return 0 if self._to_send else self._relay_at if self._to_relay else math.inf

    def read_journal(self) -> bool:
        """Queue the journal's new events.

        Return False if the file was replaced, so that it may lack what was received before.
        """
        journal = self._line_set.journal
        if 0 < self._generation == journal.read_generation and not journal.has_grown():
            return True
        new_lines, first = self._line_set.read_new(), not self._generation
        if first and HEADER not in self._on_server:
            self._queue([self._line_set.header()])
        self._queue(new_lines)
        if first:
            self._presume_sent(new_lines)
        same = first or self._generation == journal.read_generation
        self._generation = journal.read_generation
        return same

    def forget_server(self) -> None:
        """Start the comparison again, because the server has lost something."""
        self._line_set, self._generation = LineSet(self._path, self._log_id), 0
        self._lines, self._to_send, self._to_relay = {}, {}, {}
        self._unsent, self._on_server = set(), set()
        self.read_journal()

    def receive(self, messages: Iterable[bytes]) -> int:
        """Put the server's events into the journal. Returns how many lines were refused."""
        lines, refused = read_messages(messages)
        accepted = [line for line in lines if self._line_set.accepts(line[0])]
        self._line_set.add(accepted, via="sync")
        if any(event.id in self._to_relay for event, _line in accepted):
            self._postpone_relay()
        self.mark_stored(accepted)
        for event, _line in accepted:
            self._on_server.add(event.id)
            self._lines.pop(event.id, None)
        self._queue(self._line_set.take_pending())
        return refused + len(lines) - len(accepted)

    def mark_caught_up(self) -> None:
        """Note that the whole stream has been read, so that the rest is certainly unsent."""
        self._to_send = {key: line for key, line in self._lines.items() if not line[0].via}
        self._to_relay = {key: line for key, line in self._lines.items() if line[0].via}
        self._postpone_relay()
        self._unsent = {event.id for event, _line in self._lines.values() if event.qso}
        self.oversized = 0

    def next_batch(self, largest: int) -> list[EventLine]:
        """Return the next lines to send, in order, so that no commit overtakes its step."""
        batch, size, too_large = list[EventLine](), 0, []
        queue = self._to_send or (self._to_relay if time.monotonic() >= self._relay_at else {})
        for event, line in queue.values():
            if len(line) > largest:
                too_large.append(event.id)
            elif batch and size + len(line) > min(BATCH_BYTES, largest):
                break
            else:
                batch.append((event, line))
                size += len(line)
        self.oversized += len([queue.pop(event_id) for event_id in too_large])
        return batch

    def mark_stored(self, batch: list[EventLine]) -> None:
        """Take lines that the server now has out of the queues."""
        for event, _line in batch:
            self._to_send.pop(event.id, None)
            self._to_relay.pop(event.id, None)
            self._unsent.discard(event.id)

    def set_bookmark(self) -> None:
        """Save how far the journal has been sent.

        It only corrects the count after a restart with no connection. What is sent never depends on
        it.
        """
        if not self._unsent and self._bookmarked != self._newest:
            self._bookmarked = self._newest
            with suppress(OSError):
                self._bookmark.parent.mkdir(parents=True, exist_ok=True)
                self._bookmark.write_bytes(self._newest.encode())

    def _postpone_relay(self) -> None:
        self._relay_at = time.monotonic() + random.uniform(MAX_RELAY_DELAY / 4, MAX_RELAY_DELAY)

    def _queue(self, lines: list[EventLine]) -> None:
        for event, line in lines:
            self._newest = event.id
            if event.id not in self._on_server:
                queue = self._to_relay if event.via else self._to_send
                self._lines[event.id] = queue[event.id] = event, line
                if event.qso and event.via != "sync":
                    self._unsent.add(event.id)

    def _presume_sent(self, lines: list[EventLine]) -> None:
        """Leave the events up to the saved bookmark out of the unsent count."""
        ids = [event.id for event, _line in lines]
        with suppress(OSError, ValueError):
            self._unsent.difference_update(ids[: ids.index(self._bookmark.read_text()) + 1])


def read_messages(messages: Iterable[bytes]) -> tuple[list[EventLine], int]:
    """Return the events in messages, and the number of lines that could not be parsed."""
    lines, refused = [], 0
    for message in messages:
        for line in filter(None, message.split(b"\n")):
            try:
                lines.append((parse(line), line + b"\n"))
            except (ValueError, NewerFormatError):
                refused += 1
    return lines, refused
