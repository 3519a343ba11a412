"""Replication, on a thread of its own: neither the network nor its writes delay a key.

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
from logs.sync.presence import PeerStatus, read_note
from logs.sync.sync_url import Server, without_secret
from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext
from rules.common.text import one_line

if TYPE_CHECKING:
    from logs.sync.nats_client import Connection, Message

HEARTBEAT = 5.0
RETRY = 1.0
FAREWELL = 1.5
"""Seconds that closing waits for the last QSOs to be sent."""

_STATE_DELAY = 0.25  # a QSO that is sent within this time is never shown as unsent


class _StartOver(Exception):
    """What was learnt of the server's store no longer holds."""


class Replicator:
    """Make and use it on the screen's loop, where the three callbacks are called."""

    def __init__(
        self,
        book: Logbook,
        server: Server,
        on_state: Callable[[bool, str, int], None],
        on_note: Callable[[PeerStatus], None],
        on_notice: Callable[[str], None],
    ) -> None:
        self._path, self._log_id = book.path, book.log_id
        self._clock: Clock = lambda: book.clock()  # the operator may set another
        self._server = server
        self._on_state, self._on_note, self._on_notice = on_state, on_note, on_notice
        self._screen, self._loop = asyncio.get_running_loop(), asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._run, name="sync", daemon=True)
        self._wake, self._leaving = asyncio.Event(), False
        self._me: PeerStatus | None = None
        self._notes: list[PeerStatus] = []
        self._ok, self._problem = False, _("Connecting to the server.")
        self._shown: tuple[bool, str, int] | None = None
        self._showing: asyncio.TimerHandle | None = None
        self._last: Message | None = None
        """The last message of the server's that is in the journal."""
        self._missing = 0
        self._replaced = self._bad_note = False

    def start(self) -> None:
        # While this thread catches up, a key waits for the interpreter this long, and not 5 ms.
        sys.setswitchinterval(0.0005)
        self._thread.start()

    def nudge(self) -> None:
        """The journal may have grown."""
        _call(self._loop, self._read_journal)

    def tell(self, note: PeerStatus) -> None:
        _call(self._loop, self._queue_note, note)

    async def close(self) -> None:
        _call(self._loop, self._leave)
        deadline = time.monotonic() + FAREWELL + 1
        while self._thread.is_alive() and time.monotonic() < deadline:
            await asyncio.sleep(0.01)

    # Everything below runs on the link's thread.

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
                self._task = self._loop.create_task(self._keep_linked())
                runner.get_loop().run_until_complete(self._task)
        except Exception as error:
            _call(self._screen, self._on_state, False, _unexpected(error), 0)

    def _leave(self) -> None:
        self._leaving = True
        self._read_journal()
        self._loop.call_later(FAREWELL if self._ok else 0, self._task.cancel)

    async def _keep_linked(self) -> None:
        self._read_journal()
        while not self._leaving:
            # A task of its own, since the client cancels requests when its connection breaks.
            session = asyncio.create_task(self._session())
            await asyncio.wait([session])
            error = ConnectionResetError() if session.cancelled() else session.exception()
            if any(note.text for note in self._notes):
                self._notice(_("The link broke; your message may not have reached the others."))
            self._ok, self._notes = False, []
            if isinstance(error, _StartOver):
                self._problem, self._replaced = _("Catching up with the server."), True
            elif error:
                known = isinstance(error, NoroshiError)
                self._problem = one_line(str(error)) if known else _unexpected(error)
                self._show_state()
                await asyncio.sleep(0 if self._leaving else RETRY)

    async def _session(self) -> None:
        from logs.sync.nats_client import connected

        async with connected(self._server, self._wake.set) as server:
            extent = await server.open(self._stream, self._path.stem)
            shrunk = self._last and (
                extent.last < self._last.sequence or extent.missing != self._missing
            )
            if shrunk or self._replaced:
                self._outbox.forget_server()
                self._last, self._replaced = None, False
            self._missing = extent.missing
            await server.listen(self._heard)
            # The last message is read again, to see that this is still the same store.
            behind = await server.follow(self._last.sequence if self._last else 1)
            self._problem = _("Catching up with the server.")
            self._show_state_soon()
            await self._exchange(server, behind)

    async def _exchange(self, server: "Connection", behind: bool) -> None:
        again, beat = self._last, 0.0
        while True:
            self._wake.clear()
            if messages := await server.take():
                if again and again[:3] != messages[0][:3]:
                    raise _StartOver
                self._receive(messages[1:] if again else messages)
                again, behind = None, behind and not any(message.last for message in messages)
            if self._replaced:
                raise _StartOver
            if not behind and not self._ok:
                self._outbox.caught_up()
                self._ok, self._problem = True, ""
                self._show_state()
            if time.monotonic() >= beat:
                await self._heartbeat(server, quiet=not messages and beat > 0)
                beat = time.monotonic() + HEARTBEAT
            sent = await self._send(server)
            if self._leaving and not sent:
                return await self._say_goodbye(server)
            due = min(beat, self._outbox.due) if self._ok else beat
            with suppress(TimeoutError):
                async with asyncio.timeout(due - time.monotonic()):
                    await self._wake.wait()

    def _receive(self, messages: list["Message"]) -> None:
        if refused := self._outbox.receive(message.data for message in messages):
            message = ngettext(
                "{count} malformed event from the network was skipped.",
                "{count} malformed events from the network were skipped.",
                refused,
            )
            self._notice(message.format(count=refused))
        self._last = messages[-1] if messages else self._last
        self._show_state_soon()

    async def _heartbeat(self, server: "Connection", quiet: bool) -> None:
        if self._me:
            self._notes.append(self._me)
        self._outbox.set_bookmark()
        # Messages arriving prove the link, and a question would only queue behind them.
        if (self._ok or quiet) and (await server.extent()).missing != self._missing:
            raise _StartOver

    async def _send(self, server: "Connection") -> bool:
        while self._notes:
            await server.tell(self._notes[0]._replace(time=self._clock().timestamp()).to_line())
            del self._notes[0]
        if not self._ok:
            return False
        oversized = self._outbox.oversized
        batch = self._outbox.next_batch(server.largest_message)
        if self._outbox.oversized > oversized:
            self._notice(_("An event is too large for the server. Raise its max_payload."))
        if batch:
            await server.store(b"".join(line for _event, line in batch), self._missing)
            self._outbox.stored(batch)
            self._show_state_soon()
        return bool(batch)

    async def _say_goodbye(self, server: "Connection") -> None:
        self._outbox.set_bookmark()
        self._show_state()
        if self._me:
            await server.tell(self._me._replace(leaving=True).to_line())

    def _read_journal(self) -> None:
        unsent = self._outbox.unsent
        try:
            self._replaced |= not self._outbox.read_journal()
        except NoroshiError:
            self._replaced = True  # the next session meets the same error, and shows it
        if self._outbox.unsent != unsent:
            self._show_state_soon()
        self._wake.set()

    def _queue_note(self, note: PeerStatus) -> None:
        self._me = note._replace(text="")
        if self._ok:
            self._notes.append(note)
            self._wake.set()

    def _heard(self, data: bytes) -> None:
        try:
            note = read_note(data)
        except ValueError:
            if not self._bad_note:
                self._notice(_("A malformed message from the network was skipped."))
            self._bad_note = True
        else:
            if self._me and note.sender != self._me.sender:
                _call(self._screen, self._on_note, note)

    def _notice(self, text: str) -> None:
        _call(self._screen, self._on_notice, text)

    def _show_state_soon(self) -> None:
        self._showing = self._showing or self._loop.call_later(_STATE_DELAY, self._show_state)

    def _show_state(self) -> None:
        if self._showing:
            self._showing.cancel()
        state, self._showing = (self._ok, self._problem, self._outbox.unsent), None
        if state != self._shown:
            self._shown = state
            _call(self._screen, self._on_state, *state)


def _call(loop: asyncio.AbstractEventLoop, callback: Callable[..., None], *arguments: Any) -> None:
    with suppress(RuntimeError):  # that loop has ended
        loop.call_soon_threadsafe(callback, *arguments)


def _unexpected(error: BaseException) -> str:
    reason = one_line(without_secret(f"{type(error).__name__} {error}")).strip()[:100]
    return _("The link failed: {reason}.").format(reason=reason)
