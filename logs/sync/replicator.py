"""Replicates a journal through the server on a thread, so that the network never delays a key.

It reads and writes the journal as another process would, and shares no state with the screen.
"""

import asyncio
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from logs.journal.logbook import Logbook
from logs.sync.link_speed import LinkSpeed
from logs.sync.outbox import Outbox
from logs.sync.presence import PeerStatus
from logs.sync.remote_statuses import RemoteStatuses
from logs.sync.sync_url import ServerAddress, without_secret
from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext
from rules.common.text import one_line

if TYPE_CHECKING:
    from logs.sync.log_names import LogName
    from logs.sync.nats_stream import LogStream, StreamMessage

HEARTBEAT = 5.0
RETRY = 1.0
CLOSE_SECONDS = 1.5
"""Seconds that closing waits for the last QSOs to be sent."""

_STATE_DELAY = 0.25  # a QSO that is sent within this time is never shown as unsent
_ANSWER_SECONDS = 0.3  # for the other positions to answer a newcomer, beyond the link's delay


class _ResyncNeeded(Exception):
    """The server's stream or the journal was replaced, so all must be compared again."""


class SyncListener(NamedTuple):
    """The functions that a Replicator calls on the screen's loop."""

    on_state: Callable[[bool, str, int], None]
    """Gets whether all is well, the problem if not, and the number of unsent changes."""
    on_status: Callable[[PeerStatus], None]
    on_notice: Callable[[str], None]
    on_other_log: Callable[[str], None]
    """Gets the name of a position that has come with a different log of this name."""
    on_introduced: Callable[[], None]
    """Is called when the other positions have had time to answer, or cannot be reached."""


class Replicator:
    """Sends a journal's events to the server and appends those that come from it.

    Make and use it on the screen's loop.
    """

    def __init__(self, book: Logbook, server: ServerAddress, listener: SyncListener) -> None:
        self._book, self._path, self._log_id = book, book.path, book.log_id
        self._server, self._speed = server, LinkSpeed()
        screen_loop, self._loop = asyncio.get_running_loop(), asyncio.new_event_loop()
        self._listener = SyncListener(*(partial(_call, screen_loop, each) for each in listener))
        self._thread = threading.Thread(target=self._run, name="sync", daemon=True)
        self._wake, self._leaving = asyncio.Event(), False
        self._statuses = RemoteStatuses(
            lambda: book.clock(),  # the operator may set another
            self._listener.on_status,
            self._listener.on_notice,
        )
        self._ok, self._problem = False, _("Connecting to the server.")
        self._reported_state: tuple[bool, str, int] | None = None
        self._state_timer: asyncio.TimerHandle | None = None
        self._replaced, self._backlog = False, range(0)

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
            from logs.sync.nats_stream import stream_name

            self._stream = stream_name(self._log_id)
            self._outbox = Outbox(self._path, self._log_id, self._stream)
            with (
                asyncio.Runner(loop_factory=lambda: self._loop) as runner,
                suppress(asyncio.CancelledError),
            ):
                self._task = self._loop.create_task(self._keep_connected())
                runner.get_loop().run_until_complete(self._task)
        except Exception as error:
            self._listener.on_state(False, _unexpected(error), 0)
            self._listener.on_introduced()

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
            self._statuses.link_broke()
            self._ok = False
            if isinstance(error, _ResyncNeeded):
                self._problem, self._replaced = _("Catching up with the server."), True
            elif error:
                known = isinstance(error, NoroshiError)
                self._problem = one_line(str(error)) if known else _unexpected(error)
                self._report_state()
                self._listener.on_introduced()
                await asyncio.sleep(0 if self._leaving else RETRY)

    async def _session(self) -> None:
        """Connect, find out what the server has, and replicate until the connection ends."""
        from logs.sync.log_names import LogName
        from logs.sync.nats_client import connected
        from logs.sync.nats_stream import LogStream

        async with connected(self._server, self._speed) as connection:
            name, outbox = LogName(connection, self._path.stem), self._outbox
            await self._claim(name)
            stream = LogStream(connection, self._stream, self._wake.set)
            info = await stream.open(self._path.stem)
            shrunk = outbox.read_to and (
                info.last < outbox.read_to.sequence or info.missing != outbox.missing
            )
            if shrunk or self._replaced:
                outbox.forget_server()
                self._replaced = False
            outbox.missing = info.missing
            await name.subscribe_refusals(self._stream, self._listener.on_other_log)
            await stream.subscribe_statuses(self._statuses.receive)
            self._statuses.repeat()
            await self._statuses.send(stream)
            # The last message is read again, to see that this is still the same store.
            first = outbox.read_to.sequence if outbox.read_to else 1
            self._backlog = range(first, info.last + 1)
            self._problem = _("Catching up with the server.")
            self._report_state_soon()
            await self._replicate(stream, name, await stream.follow(first))

    async def _claim(self, name: "LogName") -> None:
        from logs.sync.log_names import NamedLog

        await name.claim(NamedLog.of(self._book), self._book.position)

    async def _replicate(self, stream: "LogStream", name: "LogName", behind: bool) -> None:
        """Receive and send until closed. `behind` says that there is a backlog to read."""
        expected_first, next_heartbeat = self._outbox.read_to, time.monotonic() + HEARTBEAT
        while True:
            self._wake.clear()
            if messages := await stream.take():
                if expected_first and expected_first != messages[0].place:
                    raise _ResyncNeeded
                self._receive(messages[1:] if expected_first else messages)
                expected_first = None
                behind = behind and not any(message.last for message in messages)
            if self._replaced:
                raise _ResyncNeeded
            if not behind and not self._ok:
                self._caught_up()
            if time.monotonic() >= next_heartbeat:
                await self._heartbeat(stream, name)
                next_heartbeat = time.monotonic() + HEARTBEAT
            await self._statuses.send(stream)
            sent = self._ok and await self._send_batch(stream)
            if self._leaving and not sent:
                self._outbox.save_progress()
                self._report_state()
                return await self._statuses.send_goodbye(stream)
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
            self._listener.on_notice(message.format(count=refused))
        if messages:
            self._outbox.read_to = place = messages[-1].place
            if not self._ok and place.sequence in self._backlog:
                percent = 100 * self._backlog.index(place.sequence) // len(self._backlog)
                text = _("Catching up with the server: {percent}%.")
                self._problem = text.format(percent=percent)
        self._report_state_soon()

    def _caught_up(self) -> None:
        self._outbox.mark_caught_up()
        self._ok, self._problem = True, ""
        self._report_state()
        delay = _ANSWER_SECONDS + 2 * self._speed.round_trip
        self._loop.call_later(delay, self._listener.on_introduced)

    async def _heartbeat(self, stream: "LogStream", name: "LogName") -> None:
        self._statuses.repeat()
        self._outbox.save_progress()
        if (await stream.info()).missing != self._outbox.missing:
            raise _ResyncNeeded
        await self._claim(name)

    async def _send_batch(self, stream: "LogStream") -> bool:
        """Send one batch of events, and return whether there was one."""
        oversized = self._outbox.oversized
        batch = self._outbox.next_batch(stream.batch_size, stream.largest_message)
        if self._outbox.oversized > oversized:
            text = _("An event is too large for the server. Raise its max_payload.")
            self._listener.on_notice(text)
        if batch:
            await stream.store(b"".join(line for _event, line in batch), self._outbox.missing)
            self._outbox.mark_stored(batch)
            self._report_state_soon()
        return bool(batch)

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
        self._statuses.queue(status)
        self._wake.set()

    def _report_state_soon(self) -> None:
        if not self._state_timer:
            self._state_timer = self._loop.call_later(_STATE_DELAY, self._report_state)

    def _report_state(self) -> None:
        if self._state_timer:
            self._state_timer.cancel()
        state, self._state_timer = (self._ok, self._problem, self._outbox.unsent), None
        if state != self._reported_state:
            self._reported_state = state
            self._listener.on_state(*state)


def _call(loop: asyncio.AbstractEventLoop, callback: Callable[..., None], *arguments: Any) -> None:
    """Schedule a callback on another thread's loop, unless that loop has ended."""
    with suppress(RuntimeError):  # that loop has ended
        loop.call_soon_threadsafe(callback, *arguments)


def _unexpected(error: BaseException) -> str:
    reason = one_line(without_secret(f"{type(error).__name__} {error}")).strip()[:100]
    return _("The link failed: {reason}.").format(reason=reason)
