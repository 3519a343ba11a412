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
from logs.sync.bookmark import Bookmark, StreamPlace, checksum_of

MAX_RELAY_DELAY = 2.0
"""A position sends events that came from elsewhere only when nobody else has done so for a random
time of up to this many seconds. Otherwise all of them would refill an empty server at once."""


class Outbox:
    """The events of a journal that are still to be sent to the server.

    An event is forgotten only when it has been read back from the server.
    """

    def __init__(self, path: Path, log_id: str, stream: str) -> None:
        self._path, self._log_id, self._stream = path, log_id, stream
        self._last_sent_file = state_folder() / "sent" / stream
        self._bookmark = Bookmark.load(stream)
        self.read_to: StreamPlace | None = None
        """The last message of the server's that is in the journal."""
        self.missing = 0
        """How many messages the server no longer had, when this began to read."""
        self._line_set = LineSet(path, log_id)
        self._generation = 0
        self._lines: dict[str, EventLine] = {}
        self._to_send: dict[str, EventLine] = {}
        self._to_relay: dict[str, EventLine] = {}
        self._relay_at = 0.0
        self._unsent: set[str] = set()
        self._on_server: set[str] = set()
        self._checksum, self._has_refused = 0, False
        self._newest = self._last_sent = ""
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
        if first:
            self._use_bookmark(new_lines)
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
        self._unsent, self._on_server, self._checksum = set(), set(), 0
        self._bookmark = self.read_to = None
        self.read_journal()

    def receive(self, messages: Iterable[bytes]) -> int:
        """Put the server's events into the journal. Returns how many lines were refused."""
        lines, refused = read_messages(messages)
        accepted = [line for line in lines if self._line_set.accepts(line[0])]
        self._line_set.add(accepted, via="sync")
        if any(event.id in self._to_relay for event, _line in accepted):
            self._postpone_relay()
        self.mark_stored(accepted)
        ids = {event.id for event, _line in accepted} - self._on_server
        self._on_server |= ids
        self._checksum += checksum_of(ids - {HEADER})
        for event_id in ids:
            self._lines.pop(event_id, None)
        self._queue(self._line_set.take_pending())
        refused += len(lines) - len(accepted)
        self._has_refused |= bool(refused)
        return refused

    def mark_caught_up(self) -> None:
        """Note that the whole stream has been read, so that the rest is certainly unsent."""
        self._to_send = {key: line for key, line in self._lines.items() if not line[0].via}
        self._to_relay = {key: line for key, line in self._lines.items() if line[0].via}
        self._postpone_relay()
        self._unsent = {event.id for event, _line in self._lines.values() if event.qso}
        self.oversized = 0

    def next_batch(self, wanted: int, largest: int) -> list[EventLine]:
        """Return about `wanted` bytes of lines, in order, so that no commit overtakes its step."""
        batch, size, too_large = list[EventLine](), 0, []
        queue = self._to_send or (self._to_relay if time.monotonic() >= self._relay_at else {})
        for event, line in queue.values():
            if len(line) > largest:
                too_large.append(event.id)
            elif batch and size + len(line) > wanted:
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

    def save_progress(self) -> None:
        """Save how far the journal has been sent, and how far it equals the server's stream.

        The first only corrects the count after a restart with no connection.
        """
        if not self._unsent and self._last_sent != self._newest:
            self._last_sent = self._newest
            with suppress(OSError):
                self._last_sent_file.parent.mkdir(parents=True, exist_ok=True)
                self._last_sent_file.write_bytes(self._newest.encode())
        # What was refused is read again after a restart, which may be of a newer version.
        if self.read_to and HEADER in self._on_server and not (self._lines or self._has_refused):
            events = len(self._on_server) - 1
            bookmark = Bookmark(self.read_to, self.missing, events, self._checksum)
            if bookmark != self._bookmark:
                self._bookmark = bookmark
                bookmark.save(self._stream)

    def _use_bookmark(self, lines: list[EventLine]) -> None:
        """Take the bookmarked events as being on the server, if this journal starts with them."""
        if bookmark := self._bookmark:
            ids = [event.id for event, _line in lines[: bookmark.events]]
            if (len(ids), checksum_of(ids)) == (bookmark.events, bookmark.checksum):
                self._on_server, self._checksum = {HEADER, *ids}, bookmark.checksum
                self.read_to, self.missing = bookmark.place, bookmark.missing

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
        """Leave the events up to the last that was sent out of the unsent count."""
        ids = [event.id for event, _line in lines]
        with suppress(OSError, ValueError):
            last_sent = ids.index(self._last_sent_file.read_text())
            self._unsent.difference_update(ids[: last_sent + 1])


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
