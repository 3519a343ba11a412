"""What this journal has and the server lacks, and the other way round. No network here."""

import math
import random
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from logs.journal.line_parser import HEADER, Line, NewerFormat, parse
from logs.journal.line_set import LineSet
from logs.storage.folders import state_folder

BATCH = 1 << 15
"""Bytes in one message, if its lines allow: small enough to cross weak Wi-Fi in time."""
TURN = 2.0
"""A position sends events that came from elsewhere only when nobody else has done so for a random
time of up to this many seconds. Otherwise all of them would refill an empty server at once."""


class Outbox:
    """An event leaves it only when it has been read back from the server."""

    def __init__(self, path: Path, log_id: str, stream: str) -> None:
        self._path, self._log_id = path, log_id
        self._bookmark = state_folder() / "sent" / stream
        self._replica = LineSet(path, log_id)
        self._reading = 0
        self._lines: dict[str, Line] = {}
        self._to_send: dict[str, Line] = {}
        self._to_relay: dict[str, Line] = {}
        self._my_turn = 0.0
        self._unsent: set[str] = set()
        self._on_server: set[str] = set()
        self._newest = self._marked = ""
        self.oversized = 0

    @property
    def unsent(self) -> int:
        """How many changes to QSOs the server is not known to have."""
        return len(self._unsent)

    @property
    def due(self) -> float:
        """The monotonic time at which there will be something to send."""
        return 0 if self._to_send else self._my_turn if self._to_relay else math.inf

    def read_journal(self) -> bool:
        """False if the file was replaced, so that it may lack what was received before."""
        journal = self._replica.journal
        if self._reading and self._reading == journal.readings and not journal.has_grown():
            return True
        news, first = self._replica.news(), not self._reading
        if first and HEADER not in self._on_server:
            self._queue([self._replica.header()])
        self._queue(news)
        if first:
            self._presume_sent(news)
        same, self._reading = first or self._reading == journal.readings, journal.readings
        return same

    def forget_server(self) -> None:
        """The server has lost something, so all is compared again."""
        self._replica, self._reading = LineSet(self._path, self._log_id), 0
        self._lines, self._to_send, self._to_relay = {}, {}, {}
        self._unsent, self._on_server = set(), set()
        self.read_journal()

    def receive(self, messages: Iterable[bytes]) -> int:
        """Put the server's events into the journal. Returns how many lines were refused."""
        lines, refused = read_messages(messages)
        accepted = [line for line in lines if self._replica.accepts(line[0])]
        self._replica.add(accepted, via="sync")
        if any(event.id in self._to_relay for event, _line in accepted):
            self._wait_turn()
        self.stored(accepted)
        for event, _line in accepted:
            self._on_server.add(event.id)
            self._lines.pop(event.id, None)
        self._queue(self._replica.taken_in())
        return refused + len(lines) - len(accepted)

    def caught_up(self) -> None:
        """All that the server has has been read, so the rest is certainly unsent."""
        self._to_send = {key: line for key, line in self._lines.items() if not line[0].via}
        self._to_relay = {key: line for key, line in self._lines.items() if line[0].via}
        self._wait_turn()
        self._unsent = {event.id for event, _line in self._lines.values() if event.qso}
        self.oversized = 0

    def next_batch(self, largest: int) -> list[Line]:
        """In the journal's order, so that a commit never overtakes what it commits."""
        batch, size, too_large = list[Line](), 0, []
        queue = self._to_send or (self._to_relay if time.monotonic() >= self._my_turn else {})
        for event, line in queue.values():
            if len(line) > largest:
                too_large.append(event.id)
            elif batch and size + len(line) > min(BATCH, largest):
                break
            else:
                batch.append((event, line))
                size += len(line)
        self.oversized += len([queue.pop(event_id) for event_id in too_large])
        return batch

    def stored(self, batch: list[Line]) -> None:
        for event, _line in batch:
            self._to_send.pop(event.id, None)
            self._to_relay.pop(event.id, None)
            self._unsent.discard(event.id)

    def set_bookmark(self) -> None:
        """Only for the count after a restart with no link. What is sent never depends on it."""
        if not self._unsent and self._marked != self._newest:
            self._marked = self._newest
            with suppress(OSError):
                self._bookmark.parent.mkdir(parents=True, exist_ok=True)
                self._bookmark.write_bytes(self._newest.encode())

    def _wait_turn(self) -> None:
        self._my_turn = time.monotonic() + random.uniform(TURN / 4, TURN)

    def _queue(self, lines: list[Line]) -> None:
        for event, line in lines:
            self._newest = event.id
            if event.id not in self._on_server:
                queue = self._to_relay if event.via else self._to_send
                self._lines[event.id] = queue[event.id] = event, line
                if event.qso and event.via != "sync":
                    self._unsent.add(event.id)

    def _presume_sent(self, lines: list[Line]) -> None:
        ids = [event.id for event, _line in lines]
        with suppress(OSError, ValueError):
            self._unsent.difference_update(ids[: ids.index(self._bookmark.read_text()) + 1])


def read_messages(messages: Iterable[bytes]) -> tuple[list[Line], int]:
    """Their events, and the number of lines that are not events of this format."""
    lines, refused = [], 0
    for message in messages:
        for line in filter(None, message.split(b"\n")):
            try:
                lines.append((parse(line), line + b"\n"))
            except (ValueError, NewerFormat):
                refused += 1
    return lines, refused
