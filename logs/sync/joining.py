"""Downloads a log from the server, for a Pi that does not have it yet."""

import asyncio
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from logs.journal.entry_settings import EntrySettings
from logs.journal.journal_file import MAX_JOURNAL, create_file
from logs.journal.line_parser import HEADER, NewerFormatError, header_line, parse
from logs.journal.line_set import LineSet
from logs.storage.atomic_file import make_folder, write_error
from logs.sync.nats_client import TIMEOUT, NatsConnection, connected, stream_name
from logs.sync.outbox import read_messages
from logs.sync.sync_url import ServerAddress
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line


def fetch_log(path: Path, server: ServerAddress) -> None:
    """Make the journal at `path` from the server's log of that name, once all has arrived."""
    if os.path.lexists(path):
        raise NoroshiError(_("{path} already exists.").format(path=path))
    # On a thread, since the caller may have a loop of its own running.
    with ThreadPoolExecutor(1) as pool:
        stream, messages = pool.submit(asyncio.run, _download(path.stem, server)).result()
    _refuse_newer(messages[:1], path.stem)
    lines, _refused = read_messages(messages)  # the replicator reports those, once the log is open
    headers = (event.set for event, _line in lines if event.id == HEADER)
    entry = next((e for e in headers if stream_name(str(e.get("log"))) == stream), None)
    if entry is None:
        message = _("The server has no settings for {name} yet. Open it on the first Pi.")
        raise NoroshiError(message.format(name=path.stem))
    EntrySettings.from_fields(entry).entry()
    try:
        make_folder(path.parent)
    except OSError as error:
        raise write_error(path, error) from error
    create_file(path, header_line(entry))
    line_set = LineSet(path, entry["log"])
    line_set.add((line for line in lines if line_set.accepts(line[0])), via="sync")


async def _download(name: str, server: ServerAddress) -> tuple[str, list[bytes]]:
    asyncio.get_running_loop().set_exception_handler(lambda _loop, _context: None)
    wake, messages, size = asyncio.Event(), [], 0
    async with connected(server, wake.set) as connection:
        stream = await _find_stream(connection, name)
        await connection.open(stream)
        more = await connection.follow(1)
        while more:
            wake.clear()
            for message in await connection.take():
                messages.append(message.data)
                size += len(message.data)
                more = more and not message.last
            if size > MAX_JOURNAL:
                limit = _("{path} is larger than the limit of {size} MB.")
                raise NoroshiError(limit.format(path=name, size=MAX_JOURNAL >> 20))
            if more:
                await asyncio.wait_for(wake.wait(), TIMEOUT)
    return stream, messages


async def _find_stream(connection: NatsConnection, name: str) -> str:
    """Return the stream of the one log with this name, or raise NoroshiError."""
    logs = await connection.logs()
    streams = [stream for stream, its_name in logs.items() if its_name == name]
    if len(streams) == 1:
        return streams[0]
    if streams:
        message = _("The server has several logs named {name}. Copy the right journal here.")
    elif logs:
        message = _("The server has no log named {name}. It has: {names}.")
    else:
        message = _("The server has no log named {name}. Open it with --sync on the first Pi.")
    names = ", ".join(sorted(one_line(other)[:40] for other in logs.values())[:20])
    raise NoroshiError(message.format(name=name, names=names))


def _refuse_newer(first: list[bytes], name: str) -> None:
    """Raise NewerFormatError if the log's header is of a newer format."""
    try:
        with suppress(ValueError, IndexError):
            parse(first[0].partition(b"\n")[0])
    except NewerFormatError as error:
        raise NewerFormatError(error.version, name) from None
