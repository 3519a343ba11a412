"""Gets a Pi into the same log as the server, before the log is opened. All of it blocks."""

import asyncio
import os
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from logs.journal.entry_settings import EntrySettings
from logs.journal.journal_file import MAX_JOURNAL, Journal, create_file
from logs.journal.line_parser import HEADER, NewerFormatError, header_line, parse
from logs.journal.line_set import LineSet
from logs.journal.logbook import Logbook
from logs.storage.atomic_file import make_folder, write_error
from logs.sync.bookmark import Bookmark, checksum_of
from logs.sync.link_speed import LinkSpeed
from logs.sync.log_names import LogName, NamedLog
from logs.sync.nats_client import LinkError, NatsConnection, connected
from logs.sync.nats_stream import LogStream, StreamMessage, stream_name
from logs.sync.outbox import read_messages
from logs.sync.sync_url import ServerAddress
from rules.common.errors import NoroshiError
from rules.common.i18n import _

RETRY = 1.0
MAX_FAILURES = 5
"""Connections in a row that may bring nothing, once a download has begun."""
QUICK_SECONDS = 2.0
"""How long opening a practice log waits to learn whether the server has a real one."""

Progress = Callable[[int], None]
"""Is told how many percent have arrived."""

_QUIET_SECONDS = 2.0
_T = TypeVar("_T")


def fetch_log(path: Path, server: ServerAddress, progress: Progress = lambda _done: None) -> None:
    """Make the journal at `path` from the server's log of that name, once all has arrived."""
    if os.path.lexists(path):
        raise NoroshiError(_("{path} already exists.").format(path=path))
    download = _Download(path.stem, progress)
    _run(download.run(server))
    download.check()
    download.write(path)


def switch_to_servers_log(book: Logbook, server: ServerAddress, progress: Progress) -> Path | None:
    """Put the server's log of this name in the place of another, and return where that now is.

    Return None if they are one log. The file is renamed only when the new one has arrived.
    """
    path = book.path
    if _run(_ask(server, path.stem, LogName.find)) == stream_name(book.log_id):
        return None
    download = _Download(path.stem, progress)
    _run(download.run(server))
    download.check()
    stem = f"{path.stem}-{'practice' if book.settings.practice else 'old'}"
    names = (path.with_stem(stem if n == 1 else f"{stem}-{n}") for n in count(1))
    aside = next(name for name in names if not os.path.lexists(name))
    try:
        path.rename(aside)
    except OSError as error:
        raise write_error(aside, error) from error
    download.write(path)
    return aside


def is_left_from_rehearsal(path: Path, server: ServerAddress) -> bool:
    """Whether this is a practice log, and the server promptly names a real one in its place."""
    with suppress(NoroshiError, TimeoutError):
        if _began_as_practice(path) and (book := Logbook(path)).settings.practice:
            holder = _run(_ask(server, book.path.stem, LogName.holder), QUICK_SECONDS)
            return bool(holder and NamedLog.of(book).is_rehearsal_for(holder))
    return False


def replace_servers_log(book: Logbook, server: ServerAddress) -> None:
    """Make this the log that its name stands for. The server keeps the other one's events."""
    log = NamedLog.of(book)

    async def replace() -> None:
        async with connected(server, LinkSpeed()) as connection:
            await LogStream(connection, log.stream, lambda: None).open(book.path.stem)
            await LogName(connection, book.path.stem).give_to(log)

    _run(replace())


def _began_as_practice(path: Path) -> bool:
    """Read only the start of a journal, so that opening a real log costs nothing more."""
    journal = Journal(path)
    list(journal.read(limit=1))
    return bool(journal.first_entry.get("practice"))


class _Download:
    """All the messages of the log with one name. It goes on where it was when the link broke."""

    def __init__(self, name: str, progress: Progress) -> None:
        self._name, self._progress = name, progress
        self._stream = ""
        self._messages: list[StreamMessage] = []
        self._size = self._missing = 0

    async def run(self, server: ServerAddress) -> None:
        speed, failures = LinkSpeed(), 0
        while True:
            before = len(self._messages)
            try:
                async with connected(server, speed) as connection:
                    return await self._read(connection)
            except LinkError:
                failures = 0 if len(self._messages) > before else failures + 1
                if not self._stream or failures == MAX_FAILURES:
                    raise
            await asyncio.sleep(RETRY)

    def check(self) -> None:
        """Parse the messages, and raise NoroshiError unless they are a log that can be opened."""
        try:
            with suppress(ValueError, IndexError):
                parse(self._messages[0].data.partition(b"\n")[0])
        except NewerFormatError as error:
            raise NewerFormatError(error.version, self._name) from None
        self._lines, self._refused = read_messages(message.data for message in self._messages)
        headers = (event.set for event, _line in self._lines if event.id == HEADER)
        entry = next((e for e in headers if stream_name(str(e.get("log"))) == self._stream), None)
        if entry is None:
            message = _("The server has no settings for {name} yet. Open it on the first Pi.")
            raise NoroshiError(message.format(name=self._name))
        EntrySettings.from_fields(entry).entry()
        self._entry = entry

    def write(self, path: Path) -> None:
        """Make the journal, after `check`."""
        try:
            make_folder(path.parent)
        except OSError as error:
            raise write_error(path, error) from error
        create_file(path, header_line(self._entry))
        line_set = LineSet(path, self._entry["log"])
        accepted = [line for line in self._lines if line_set.accepts(line[0])]
        ids = [event.id for event in line_set.add(accepted, via="sync")]
        # Without a bookmark the replicator reads it all again, and reports what was refused.
        if not self._refused and len(accepted) == len(self._lines):
            place = self._messages[-1].place
            Bookmark(place, self._missing, len(ids), checksum_of(ids)).save(self._stream)

    async def _read(self, connection: NatsConnection) -> None:
        self._stream = self._stream or await LogName(connection, self._name).find()
        wake = asyncio.Event()
        stream = LogStream(connection, self._stream, wake.set)
        last, self._missing = await stream.info()
        # The last message is read again, to see that this is still the same store.
        repeated = self._messages[-1].place if self._messages else None
        more = await stream.follow(repeated.sequence if repeated else 1)
        while more:
            wake.clear()
            for message in await stream.take():
                if not repeated:
                    self._keep(message, last)
                elif repeated != message.place:
                    self._start_again()
                repeated, more = None, more and not message.last
            if more and not await _is_set_within(wake, _QUIET_SECONDS):
                await stream.info()  # raises if the link has broken
        if repeated:
            self._start_again()

    def _start_again(self) -> None:
        self._messages, self._size = [], 0
        raise ConnectionResetError

    def _keep(self, message: StreamMessage, last: int) -> None:
        self._messages.append(message)
        self._size += len(message.data)
        if self._size > MAX_JOURNAL:
            limit = _("{path} is larger than the limit of {size} MB.")
            raise NoroshiError(limit.format(path=self._name, size=MAX_JOURNAL >> 20))
        self._progress(min(100, 100 * message.place.sequence // max(last, 1)))


async def _is_set_within(event: asyncio.Event, seconds: float) -> bool:
    with suppress(TimeoutError):
        await asyncio.wait_for(event.wait(), seconds)
    return event.is_set()


async def _ask(
    server: ServerAddress, name: str, question: Callable[[LogName], Coroutine[Any, Any, _T]]
) -> _T:
    async with connected(server, LinkSpeed()) as connection:
        return await question(LogName(connection, name))


def _run(work: Coroutine[Any, Any, _T], timeout: float | None = None) -> _T:
    """Run on a thread: the caller may have a loop of its own, and Ctrl+C must not wait."""
    result: Future[_T] = Future()

    def run() -> None:
        with asyncio.Runner() as runner:
            # The client's own tasks die with a broken connection; that must not be printed.
            runner.get_loop().set_exception_handler(lambda _loop, _context: None)
            try:
                result.set_result(runner.run(work))
            except BaseException as error:
                result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return result.result(timeout)
