"""Keeps a position in touch with the others: their QSOs, bands, chat messages and spots."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from logs.journal.events import new_id
from logs.journal.file_watcher import FileWatcher
from logs.journal.logbook import Logbook
from logs.storage.permissions import access_problem
from logs.sync.local_peers import LocalPeers
from logs.sync.presence import (
    MAX_MESSAGE,
    MAX_NAME,
    PeerClaim,
    PeerStatus,
    PositionInfo,
    SerialClaim,
    clashes,
    clock_warning,
)
from logs.sync.sync_url import check_url, parse_sync_url, remember_token
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line

if TYPE_CHECKING:
    from logs.sync.replicator import Replicator


TICK = 2.0
PEER_TIMEOUT = 16.0
"""A position on another Pi that is unheard for this many seconds has gone."""
SERIAL_WAIT = 2.0
"""Seconds that the other Pis have to answer a request for a serial."""
MAX_POSITIONS = 64
MAX_NOTICES = 50

_READ_CHUNK = 1 << 15  # bytes of the journal read between two keys
_RETRY = 0.01
_SPOTS_PER_STATUS = 15  # so that the longest rows fit in MAX_STATUS_BYTES


class SyncStatus(NamedTuple):
    """Whether the server is connected, why not, and how many changes it still lacks."""

    ok: bool = False
    problem: str = ""
    unsent: int = 0


class _KnownPeer(NamedTuple):
    """What was last heard of another position."""

    at: PositionInfo
    serial: SerialClaim | None
    clock_offset: float
    """How far its clock is ahead of this Pi's system clock."""
    heard_at: float
    connections: int


class Peers:
    """Follows the other positions of a log, on this Pi and through the server at `url`.

    It refreshes the Logbook when they write. Use it on one asyncio loop, on which `on_change` is
    called when there is something new to draw.
    """

    def __init__(self, book: Logbook, url: str | None, on_change: Callable[[], None]) -> None:
        if url is not None:
            check_url(url)
        self.others: list[PositionInfo] = []
        self.warnings: list[str] = []
        self.sync_status = (
            None if url is None else SyncStatus(problem=_("Connecting to the server."))
        )
        self.is_introduced = False
        """Whether the positions that are in reach have had time to make themselves known."""
        self.on_spots: Callable[[Sequence[object]], None] = lambda rows: None
        self.on_spots_missed: Callable[[], None] = lambda: None
        """Called when a position has come, or come back, and so lacks the spots shared so far."""
        self._book, self._on_change = book, on_change
        self._server = None if url is None else parse_sync_url(url)
        self._status = PeerStatus(new_id(), PositionInfo(book.position[:MAX_NAME]))
        self._local_peers = LocalPeers(book.path.resolve(), self._status.sender)
        self._published: PeerStatus | None = None
        self._local: dict[str, _KnownPeer] = {}
        self._remote: dict[str, _KnownPeer] = {}
        self._other_log = ("", -PEER_TIMEOUT)
        """The position that last came with a different log of this name, and when."""
        self._claims: list[PeerClaim] = []
        self._overdue_ticket = ""
        self._chat_counts: dict[str, int] = {}
        self._notices: deque[str] = deque(maxlen=MAX_NOTICES)
        self._journal_warnings, self._read_error = book.warnings, ""
        self._access_problem = access_problem(book.path)
        self._changed = False
        self._watcher: FileWatcher | None = None
        self._replicator: Replicator | None = None
        self._read_timer: asyncio.TimerHandle | None = None

    def start(self) -> None:
        self._watcher = FileWatcher(self._book.path.resolve().parent, self._on_file_change, TICK)
        self._read_local_peers(backlog=True)
        self._update_peers()
        self.is_introduced = not self._server
        if self._server:
            from logs.sync.replicator import Replicator, SyncListener

            remember_token(self._server)
            listener = SyncListener(
                self._on_sync_status,
                self._on_remote_status,
                self._add_notice,
                self._on_other_log,
                self._on_introduced,
            )
            self._replicator = Replicator(self._book, self._server, listener)
        self._publish_status()
        if self._replicator:
            self._replicator.start()

    async def close(self) -> None:
        watcher, self._watcher = self._watcher, None
        replicator, self._replicator = self._replicator, None
        if watcher:
            watcher.close()
        if self._read_timer:
            self._read_timer.cancel()
        self._local_peers.close()
        if replicator:
            await replicator.close()

    async def restart(self) -> None:
        """Start again where the journal is now, after it has been written back."""
        await self.close()
        self._local_peers = LocalPeers(self._book.path.resolve(), self._status.sender)
        self._published = None
        self.start()

    def announce(self, operator: str, band: str, mode: str) -> None:
        """Tell the others this position's operator, band and mode. Cheap to repeat.

        An empty band means that this position does not transmit.
        """
        at = PositionInfo(self._status.at.position, operator[:MAX_NAME], band, mode[:MAX_NAME])
        if at != self._status.at:
            self._status = self._status._replace(at=at)
            self._update_peers()
            if self._watcher:
                self._publish_status()

    @property
    def sender(self) -> str:
        """The id of this run of this position."""
        return self._status.sender

    @property
    def serial_claims(self) -> list[PeerClaim]:
        """What the other positions last said of their serial numbers."""
        return self._claims

    @property
    def is_answer_overdue(self) -> bool:
        """Whether to stop waiting for the other Pis to agree to the serial that was asked for."""
        is_down = bool(self.sync_status and not self.sync_status.ok)
        return self.is_introduced and (is_down or self._overdue_ticket == self._ticket() != "")

    def claim_serial(self, claim: SerialClaim) -> None:
        """Tell the others of this position's serial, and then read those on this Pi afresh."""
        is_new_request = claim.ticket not in ("", self._ticket())
        self._status = self._status._replace(serial=claim)
        if self._watcher:
            if is_new_request and self._replicator:
                asyncio.get_running_loop().call_later(SERIAL_WAIT, self._on_overdue, claim.ticket)
            self._publish_status()
            self._read_local_peers()
            self._update_peers()

    def say(self, text: str) -> None:
        """Send a chat message. Raises NoroshiError if it would reach nobody."""
        text = one_line(text).strip()
        if not 0 < len(text) <= MAX_MESSAGE:
            raise NoroshiError(
                _("A message has 1 to {limit} characters.").format(limit=MAX_MESSAGE)
            )
        if not self._local and not (self.sync_status and self.sync_status.ok and self._remote):
            raise NoroshiError(_("No other position is in reach; the message was not sent."))
        self._status = self._status._replace(said=self._status.said + 1)
        self._local_peers.post(self._status._replace(time=self._clock_offset(), text=text))
        if self._replicator:
            self._replicator.publish(self._status._replace(text=text))

    def share_spots(self, rows: Sequence[object]) -> None:
        """Send rows of the band map to the positions that are in reach."""
        is_linked = self.sync_status and self.sync_status.ok and self._remote
        for start in range(0, len(rows), _SPOTS_PER_STATUS):
            status = self._status._replace(spots=rows[start : start + _SPOTS_PER_STATUS])
            if self._local and self._watcher:
                self._local_peers.post(status._replace(time=round(self._clock_offset())))
            if self._replicator and is_linked:
                self._replicator.publish(status)

    def take_notices(self) -> list[str]:
        """Return the chat messages and sync notices since the last call."""
        notices = list(self._notices)
        self._notices.clear()
        return notices

    def _ticket(self) -> str:
        return self._status.serial.ticket if self._status.serial else ""

    def _on_overdue(self, ticket: str) -> None:
        if ticket == self._ticket():
            self._overdue_ticket, self._changed = ticket, True
            self._notify()

    def _clock_offset(self) -> float:
        """Return how many seconds the operator has set the log's clock ahead of the system's."""
        return self._book.clock().timestamp() - time.time()

    def _publish_status(self) -> None:
        status = self._status._replace(time=round(self._clock_offset()))
        if status != self._published:
            self._published = status if self._local_peers.post(status) else None
            if self._replicator:
                self._replicator.publish(self._status)

    def _on_file_change(self, names: bytes) -> None:
        if not names:
            self._access_problem = self._access_problem and access_problem(self._book.path)
            self._publish_status()
            oldest = time.monotonic() - PEER_TIMEOUT
            self._remote = {
                sender: peer for sender, peer in self._remote.items() if peer.heard_at > oldest
            }
        if not names or self._local_peers.prefix.encode() in names:
            self._read_local_peers()
        if self._replicator:
            self._replicator.journal_changed()
        self._read_journal()

    def _read_journal(self) -> None:
        if self._read_timer:
            self._read_timer.cancel()
        try:
            self._changed |= self._book.refresh(_READ_CHUNK)
            if self._book.has_unread:
                self._read_timer = asyncio.get_running_loop().call_later(_RETRY, self._read_journal)
            self._read_error = ""
        except NoroshiError as error:
            if str(error) != self._read_error:
                self._read_error = str(error)
                self._add_notice(one_line(self._read_error))
        if (warnings := self._book.warnings) != self._journal_warnings:
            self._journal_warnings, self._changed = warnings, True
        self._notify()

    def _read_local_peers(self, backlog: bool = False) -> None:
        by_sender = self._local_peers.read()
        for sender in self._local.keys() - by_sender.keys():
            del self._local[sender]
            self._remote.pop(sender, None)
        has_newcomer = any(by_sender[sender] for sender in by_sender.keys() - self._local.keys())
        for sender, statuses in by_sender.items():
            for status in statuses:
                self._local[sender] = _KnownPeer(status.at, status.serial, status.time, 0, 0)
                if not backlog:
                    self._receive(status)
        if has_newcomer:
            self.on_spots_missed()

    def _on_remote_status(self, status: PeerStatus) -> None:
        if status.leaving:
            self._remote.pop(status.sender, None)
        elif status.sender in self._remote or len(self._remote) < MAX_POSITIONS:
            known = self._remote.get(status.sender)
            if not known and self._replicator:
                # A newcomer need not wait for the next heartbeat.
                self._replicator.publish(self._status)
            offset, connections = status.time - time.time(), status.connections
            self._remote[status.sender] = _KnownPeer(
                status.at, status.serial, offset, time.monotonic(), connections
            )
            self._receive(status)
            if not known or known.connections != connections:
                self.on_spots_missed()
        self._notify()

    def _receive(self, status: PeerStatus) -> None:
        if status.spots:
            self.on_spots(status.spots)
        if status.text and status.said > self._chat_counts.get(status.sender, 0):
            self._chat_counts[status.sender] = status.said
            self._notices.append(f"{status.at.position}: {status.text}")
            self._changed = True

    def _on_sync_status(self, ok: bool, problem: str, unsent: int) -> None:
        is_back = ok and not (self.sync_status and self.sync_status.ok)
        self.sync_status, self._changed = SyncStatus(ok, problem, unsent), True
        if is_back and self._watcher:
            self._status = self._status._replace(connections=self._status.connections + 1)
            self._publish_status()
            self.on_spots_missed()
        self._notify()

    def _on_other_log(self, position: str) -> None:
        self._other_log = position, time.monotonic()
        self._notify()

    def _on_introduced(self) -> None:
        if not self.is_introduced:
            self.is_introduced = self._changed = True
            self._notify()

    def _add_notice(self, notice: str) -> None:
        self._notices.append(notice)
        self._changed = True
        self._notify()

    def _update_peers(self) -> None:
        """Work out `others`, `warnings` and `serial_claims` again."""
        by_sender = self._remote | self._local
        peers = by_sender.values()
        claims = [
            PeerClaim(sender, peer.at.position, sender in self._local, peer.serial)
            for sender, peer in by_sender.items()
            if peer.serial
        ]
        if claims != self._claims:
            self._claims, self._changed = claims, True
        others = sorted(peer.at for peer in peers)
        category = self._book.entry.category
        clock_offset = self._clock_offset()
        me = self._status.at._replace(band="") if category.swl else self._status.at
        warnings = [self._access_problem] if self._access_problem else []
        warnings += clashes(me, others, not category.multi_operator)
        warnings += clock_warning([peer.clock_offset - clock_offset for peer in peers])
        position, heard_at = self._other_log
        if time.monotonic() - heard_at < PEER_TIMEOUT:
            text = _("Position {position} has a different log named {name}, and is not in yours.")
            warnings.append(text.format(position=position, name=one_line(self._book.path.stem)))
        if (others, warnings) != (self.others, self.warnings):
            self.others, self.warnings, self._changed = others, warnings, True

    def _notify(self) -> None:
        self._update_peers()
        if self._changed and self._watcher:
            self._changed = False
            self._on_change()
