"""A new Pi gets its journal from the server."""

import asyncio
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from logs.journal.entry_settings import EntrySettings
from logs.journal.journal_file import MAX_JOURNAL, create_file
from logs.journal.line_parser import HEADER, NewerFormat, header_line, parse
from logs.journal.line_set import LineSet
from logs.storage.atomic_file import make_folder, write_error
from logs.sync.nats_client import TIMEOUT, Connection, connected, stream_name
from logs.sync.outbox import read_messages
from logs.sync.sync_url import Server
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line


def fetch_log(path: Path, server: Server) -> None:
    """Makes no file unless the whole log has arrived."""
    if os.path.lexists(path):
        raise NoroshiError(_("{path} already exists.").format(path=path))
    # On a thread, since the caller may have a loop of its own running.
    with ThreadPoolExecutor(1) as pool:
        stream, messages = pool.submit(asyncio.run, _download(path.stem, server)).result()
    _refuse_newer(messages[:1], path.stem)
    lines, _refused = read_messages(messages)  # the link reports those, once the log is open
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
    replica = LineSet(path, entry["log"])
    replica.add((line for line in lines if replica.accepts(line[0])), via="sync")


async def _download(name: str, server: Server) -> tuple[str, list[bytes]]:
    asyncio.get_running_loop().set_exception_handler(lambda _loop, _context: None)
    wake, messages, size = asyncio.Event(), [], 0
    async with connected(server, wake.set) as connection:
        stream = await _find(connection, name)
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


async def _find(connection: Connection, name: str) -> str:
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
    try:
        with suppress(ValueError, IndexError):
            parse(first[0].partition(b"\n")[0])
    except NewerFormat as error:
        raise NewerFormat(error.version, name) from None
