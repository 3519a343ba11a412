"""Replicates a journal through the server on a thread, so that the network never delays a key.

It reads and writes the journal as another process would, and shares no state with the screen.
"""

import asyncio
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from logs.journal.logbook import Clock, Logbook
from logs.sync.outbox import Outbox
from logs.sync.presence import PeerStatus, parse_status
from logs.sync.sync_url import ServerAddress, without_secret
from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext
from rules.common.text import one_line

if TYPE_CHECKING:
    from logs.sync.nats_client import NatsConnection, StreamMessage

HEARTBEAT = 5.0
RETRY = 1.0
CLOSE_SECONDS = 1.5
"""Seconds that closing waits for the last QSOs to be sent."""

_STATE_DELAY = 0.25  # a QSO that is sent within this time is never shown as unsent


class _ResyncNeeded(Exception):
    """The server's stream or the journal was replaced, so all must be compared again."""


class Replicator:
    """Sends a journal's events to the server and appends those that come from it.

    Make and use it on the screen's loop, where the three callbacks are called.
    """

    def __init__(
        self,
        book: Logbook,
        server: ServerAddress,
        on_state: Callable[[bool, str, int], None],
        on_peer_status: Callable[[PeerStatus], None],
        on_notice: Callable[[str], None],
    ) -> None:
        self._path, self._log_id = book.path, book.log_id
        self._clock: Clock = lambda: book.clock()  # the operator may set another
        self._server = server
        self._on_state, self._on_peer_status, self._on_notice = on_state, on_peer_status, on_notice
        self._screen_loop, self._loop = asyncio.get_running_loop(), asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._run, name="sync", daemon=True)
        self._wake, self._leaving = asyncio.Event(), False
        self._own_status: PeerStatus | None = None
        self._statuses: list[PeerStatus] = []
        self._ok, self._problem = False, _("Connecting to the server.")
        self._reported_state: tuple[bool, str, int] | None = None
        self._state_timer: asyncio.TimerHandle | None = None
        self._last: StreamMessage | None = None
        """The last message of the server's that is in the journal."""
        self._missing = 0
        self._replaced = self._reported_bad_status = False

    def start(self) -> None:
        # While this thread catches up, a key waits for the interpreter this long, and not 5 ms.
        sys.setswitchinterval(0.0005)
        self._thread.start()

    def journal_changed(self) -> None:
        """Have the journal read again, since it may have grown."""
        _call(self._loop, self._read_journal)

    def publish(self, status: PeerStatus) -> None:
        """Send a status to the other positions, and repeat it at each heartbeat."""
        _call(self._loop, self._queue_status, status)

    async def close(self) -> None:
        """Send what is left, waiting briefly, and end the thread."""
        _call(self._loop, self._leave)
        deadline = time.monotonic() + CLOSE_SECONDS + 1
        while self._thread.is_alive() and time.monotonic() < deadline:
            await asyncio.sleep(0.01)

    # Everything below runs on the sync thread.

    def _run(self) -> None:
        # The client's own tasks die with a broken connection; that must not print on the screen.
        self._loop.set_exception_handler(lambda _loop, _context: None)
        try:
            from logs.sync.nats_client import stream_name

            self._stream = stream_name(self._log_id)
            self._outbox = Outbox(self._path, self._log_id, self._stream)
            with (
                asyncio.Runner(loop_factory=lambda: self._loop) as runner,
                suppress(asyncio.CancelledError),
            ):
                self._task = self._loop.create_task(self._keep_connected())
                runner.get_loop().run_until_complete(self._task)
        except Exception as error:
            _call(self._screen_loop, self._on_state, False, _unexpected(error), 0)

    def _leave(self) -> None:
        self._leaving = True
        self._read_journal()
        self._loop.call_later(CLOSE_SECONDS if self._ok else 0, self._task.cancel)

    async def _keep_connected(self) -> None:
        self._read_journal()
        while not self._leaving:
            # A task of its own, since the client cancels requests when its connection breaks.
            session = asyncio.create_task(self._session())
            await asyncio.wait([session])
            error = ConnectionResetError() if session.cancelled() else session.exception()
            if any(status.text for status in self._statuses):
                self._notice(_("The link broke; your message may not have reached the others."))
            self._ok, self._statuses = False, []
            if isinstance(error, _ResyncNeeded):
                self._problem, self._replaced = _("Catching up with the server."), True
            elif error:
                known = isinstance(error, NoroshiError)
                self._problem = one_line(str(error)) if known else _unexpected(error)
                self._report_state()
                await asyncio.sleep(0 if self._leaving else RETRY)

    async def _session(self) -> None:
        """Connect, find out what the server has, and replicate until the connection ends."""
        from logs.sync.nats_client import connected

        async with connected(self._server, self._wake.set) as connection:
            info = await connection.open(self._stream, self._path.stem)
            shrunk = self._last and (
                info.last < self._last.sequence or info.missing != self._missing
            )
            if shrunk or self._replaced:
                self._outbox.forget_server()
                self._last, self._replaced = None, False
            self._missing = info.missing
            await connection.subscribe_statuses(self._on_status_message)
            # The last message is read again, to see that this is still the same store.
            behind = await connection.follow(self._last.sequence if self._last else 1)
            self._problem = _("Catching up with the server.")
            self._report_state_soon()
            await self._replicate(connection, behind)

    async def _replicate(self, connection: "NatsConnection", behind: bool) -> None:
        """Receive and send until closed. `behind` says that there is a backlog to read."""
        expected_first, next_heartbeat = self._last, 0.0
        while True:
            self._wake.clear()
            if messages := await connection.take():
                if expected_first and expected_first[:3] != messages[0][:3]:
                    raise _ResyncNeeded
                self._receive(messages[1:] if expected_first else messages)
                expected_first = None
                behind = behind and not any(message.last for message in messages)
            if self._replaced:
                raise _ResyncNeeded
            if not behind and not self._ok:
                self._outbox.mark_caught_up()
                self._ok, self._problem = True, ""
                self._report_state()
            if time.monotonic() >= next_heartbeat:
                await self._heartbeat(connection, quiet=not messages and next_heartbeat > 0)
                next_heartbeat = time.monotonic() + HEARTBEAT
            sent = await self._send(connection)
            if self._leaving and not sent:
                return await self._announce_leaving(connection)
            due = min(next_heartbeat, self._outbox.due) if self._ok else next_heartbeat
            with suppress(TimeoutError):
                async with asyncio.timeout(due - time.monotonic()):
                    await self._wake.wait()

    def _receive(self, messages: list["StreamMessage"]) -> None:
        if refused := self._outbox.receive(message.data for message in messages):
            message = ngettext(
                "{count} malformed event from the network was skipped.",
                "{count} malformed events from the network were skipped.",
                refused,
            )
            self._notice(message.format(count=refused))
        self._last = messages[-1] if messages else self._last
        self._report_state_soon()

    async def _heartbeat(self, connection: "NatsConnection", quiet: bool) -> None:
        if self._own_status:
            self._statuses.append(self._own_status)
        self._outbox.set_bookmark()
        # Messages arriving prove the connection, and a question would only queue behind them.
        if (self._ok or quiet) and (await connection.info()).missing != self._missing:
            raise _ResyncNeeded

    async def _send(self, connection: "NatsConnection") -> bool:
        """Send the waiting statuses and one batch of events. Return whether there was a batch."""
        while self._statuses:
            status = self._statuses[0]._replace(time=self._clock().timestamp())
            await connection.publish_status(status.to_line())
            del self._statuses[0]
        if not self._ok:
            return False
        oversized = self._outbox.oversized
        batch = self._outbox.next_batch(connection.largest_message)
        if self._outbox.oversized > oversized:
            self._notice(_("An event is too large for the server. Raise its max_payload."))
        if batch:
            await connection.store(b"".join(line for _event, line in batch), self._missing)
            self._outbox.mark_stored(batch)
            self._report_state_soon()
        return bool(batch)

    async def _announce_leaving(self, connection: "NatsConnection") -> None:
        self._outbox.set_bookmark()
        self._report_state()
        if self._own_status:
            await connection.publish_status(self._own_status._replace(leaving=True).to_line())

    def _read_journal(self) -> None:
        unsent = self._outbox.unsent
        try:
            self._replaced |= not self._outbox.read_journal()
        except NoroshiError:
            self._replaced = True  # the next session meets the same error, and shows it
        if self._outbox.unsent != unsent:
            self._report_state_soon()
        self._wake.set()

    def _queue_status(self, status: PeerStatus) -> None:
        self._own_status = status._replace(text="")
        if self._ok:
            self._statuses.append(status)
            self._wake.set()

    def _on_status_message(self, data: bytes) -> None:
        try:
            status = parse_status(data)
        except ValueError:
            if not self._reported_bad_status:
                self._notice(_("A malformed message from the network was skipped."))
            self._reported_bad_status = True
        else:
            if self._own_status and status.sender != self._own_status.sender:
                _call(self._screen_loop, self._on_peer_status, status)

    def _notice(self, text: str) -> None:
        _call(self._screen_loop, self._on_notice, text)

    def _report_state_soon(self) -> None:
        if not self._state_timer:
            self._state_timer = self._loop.call_later(_STATE_DELAY, self._report_state)

    def _report_state(self) -> None:
        if self._state_timer:
            self._state_timer.cancel()
        state, self._state_timer = (self._ok, self._problem, self._outbox.unsent), None
        if state != self._reported_state:
            self._reported_state = state
            _call(self._screen_loop, self._on_state, *state)


def _call(loop: asyncio.AbstractEventLoop, callback: Callable[..., None], *arguments: Any) -> None:
    """Schedule a callback on another thread's loop, unless that loop has ended."""
    with suppress(RuntimeError):  # that loop has ended
        loop.call_soon_threadsafe(callback, *arguments)


def _unexpected(error: BaseException) -> str:
    reason = one_line(without_secret(f"{type(error).__name__} {error}")).strip()[:100]
    return _("The link failed: {reason}.").format(reason=reason)
