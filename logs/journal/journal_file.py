"""The journal file: appended under a lock, synced, and read past any damage."""

import fcntl
import os
import re
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from operator import itemgetter
from pathlib import Path
from typing import BinaryIO, Self, TypeVar

from logs.journal import events
from logs.journal.bulk_parser import LoggedQsos, parse_runs
from logs.journal.events import NO_FIELDS, Event, Fields
from logs.journal.line_parser import (
    FORMAT,
    HEADER,
    STAND_IN,
    VERSION,
    EventLine,
    NewerFormatError,
    header_line,
    parse,
    salvage,
)
from logs.journal.repeats import BLOCK, REPEATED_TYPES, Repeats, first_lines
from logs.storage.atomic_file import WriteError, make_folder, sync_folder, write_all, write_error
from logs.storage.folders import SUFFIX
from logs.storage.permissions import share_with_folder
from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext

__all__ = ["FORMAT", "VERSION", "Journal", "JournalWriter", "create_file", "is_journal"]

LOCK_WAIT = 0.15
"""Seconds after which a position goes on without the lock. The kernel keeps appends whole."""
REQUIRED_LOCK_WAIT = 10.0
"""Seconds that an import waits for the lock, without which two of them could double a QSO."""
MAX_JOURNAL = 256 << 20

_SIGNATURE = re.compile(
    rb'"format": ?"noroshi-journal"|\{"id":"[0-9a-f]+","type":"[a-z]+","clock":'
)
_NOT_TEXT = re.compile(rb"[\x00-\x08\xff]|(.)\1{511}")
_UTF_16 = (b"\xff\xfe{\0", b"\xfe\xff\0{")
_MAX_SNIFFED_BYTES = 1 << 22
_BULK_BYTES = 1 << 16
_EVENT = itemgetter(0)

_Item = TypeVar("_Item")
_Parser = Callable[[BinaryIO, int, bool], Iterator[_Item]]
"""Parses a file up to an offset. The flag says whether its lock could be had."""


def is_journal(path: Path) -> bool:
    """Whether a file looks like a journal, even one whose start is damaged."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return _has_signature(file.read(4096)) or _has_signature(file.read(_MAX_SNIFFED_BYTES))


def _is_wiped(path: Path) -> bool:
    """Whether a file is named like a journal, and is empty or has a dead block in place of text."""
    if path.suffix != SUFFIX or not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(2 * BLOCK)
    return not start.strip() or bool(_NOT_TEXT.search(start) and not start.startswith(_UTF_16))


def _has_signature(data: bytes) -> bool:
    # The pattern alone would keep other threads waiting while it searches a large export.
    return (b"noroshi-journal" in data or b'"clock":' in data) and bool(_SIGNATURE.search(data))


def damage_warnings(damaged: list[int]) -> list[str]:
    """Return the message about the lines with these numbers, if there are any."""
    message = ngettext(
        "Line {lines} of the journal is damaged; it is kept, and the rest was read.",
        "Lines {lines} of the journal are damaged; they are kept, and the rest was read.",
        len(damaged),
    )
    lines = ", ".join(map(str, damaged[:8])) + (", ..." if damaged[8:] else "")
    return [message.format(lines=lines)] if damaged else []


class Journal:
    """Reads a journal file incrementally, and locks it for appending."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.damaged: list[int] = []
        """The numbers of the lines that could not be read."""
        self.first_entry: Fields = NO_FIELDS
        """The settings that the log was made with, once they have been read."""
        self.is_stand_in = False
        """Whether `first_entry` was given afresh, after the log's own settings had been lost."""
        self.read_generation = 0
        """Goes up whenever the file is read from its start."""
        self._inode = self._offset = self._lines = self._seen_size = 0
        self._last_line = b""
        self._held_since: float | None = None
        self._repeats = Repeats()

    @classmethod
    def create(cls, path: Path, entry: Fields, position: str, now: datetime) -> Self:
        """Make a new journal that holds only the entry settings."""
        # The entry is written twice, a block apart, so that damage cannot make the log unscorable.
        entry = {"log": events.new_id(), **entry}
        first = Event("entry", set=entry, id=events.new_id(), clock=1, position=position)
        try:
            make_folder(path.parent)
        except OSError as error:
            raise write_error(path, error) from error
        create_file(path, first_lines(header_line(entry), events.encode(first, now)))
        return cls(path)

    @property
    def log_id(self) -> str:
        return str(self.first_entry.get("log") or "")

    def read(self, limit: int | None = None) -> Iterator[Event]:
        """Yield the events that have not been read yet, or about `limit` bytes of them."""
        return map(_EVENT, self.lines(limit))

    def lines(self, limit: int | None = None, wait: bool = False) -> Iterator[EventLine]:
        """Like `read`, but yield each event with its line.

        While a writer holds the lock it yields nothing, unless `wait` is set or this is the first
        read.
        """
        return self._read(self._parse_lines, limit, wait)

    def read_in_bulk(self) -> Iterator[Event | LoggedQsos]:
        """Like `read`, but faster for a whole log: QSOs that follow each other come together."""
        return self._read(self._parse_in_bulk, None, False)

    def _read(self, parser: _Parser[_Item], limit: int | None, wait: bool) -> Iterator[_Item]:
        try:
            if not (self.read_generation or is_journal(self.path) or _is_wiped(self.path)):
                self.path.stat()
                raise NoroshiError(_("{path} is not a Noroshi journal.").format(path=self.path))
            with self.path.open("rb", buffering=0) as file:
                descriptor = file.fileno()
                timeout = LOCK_WAIT if wait or not self.read_generation else 0
                locked = self._lock(descriptor, fcntl.LOCK_SH, timeout)
                # All up to here is synced and stays, so writers need not wait for the reading.
                status = os.fstat(descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_UN)
                if locked or timeout or self._is_stuck():
                    yield from self._read_new(parser, descriptor, status, locked, limit)
        except OSError as error:
            message = _("Cannot read {path}: {reason}.")
            raise NoroshiError(message.format(path=self.path, reason=error.strerror)) from error

    def has_grown(self) -> bool:
        """Whether the file has changed size or been replaced since it was last read."""
        try:
            status = self.path.stat()
        except OSError:
            return False
        return (status.st_ino, status.st_size) != (self._inode, self._seen_size)

    @contextmanager
    def locked(self, require_lock: bool = False) -> Iterator["JournalWriter"]:
        """Lock the journal for writing. It is opened anew, so a file that has gone is noticed.

        If another process is stuck holding the lock, this goes on without it. With `require_lock`
        it waits longer and then raises WriteError.
        """
        try:
            descriptor = os.open(self.path, os.O_RDWR | os.O_APPEND)
            try:
                timeout = (
                    REQUIRED_LOCK_WAIT if require_lock else 0 if self._is_stuck() else LOCK_WAIT
                )
                locked = self._lock(descriptor, fcntl.LOCK_EX, timeout)
                if require_lock and not locked:
                    raise WriteError(_("Another program is holding the journal locked."))
                yield JournalWriter(self, descriptor, locked)
            finally:
                # Closing wakes the other positions, and they should find the lock free.
                with suppress(OSError):
                    fcntl.flock(descriptor, fcntl.LOCK_UN)
                os.close(descriptor)
        except OSError as error:
            raise write_error(self.path, error) from error

    def _lock(self, descriptor: int, kind: int, timeout: float) -> bool:
        began = time.monotonic()
        while True:
            try:
                fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
            except BlockingIOError:
                self._held_since = self._held_since or began
                if time.monotonic() - began >= timeout:
                    return False
                time.sleep(0.001)
            else:
                self._held_since = None
                return True

    def _is_stuck(self) -> bool:
        """Whether every try for the lock has failed for longer than it is waited for."""
        return self._held_since is not None and time.monotonic() - self._held_since >= LOCK_WAIT

    def _read_new(
        self,
        parser: _Parser[_Item],
        descriptor: int,
        status: os.stat_result,
        locked: bool,
        limit: int | None = None,
    ) -> Iterator[_Item]:
        """Continue from the last line read, or start again if the file was rewritten."""
        size, last = status.st_size, self._last_line
        if size > MAX_JOURNAL:
            message = _("{path} is larger than the limit of {size} MB.")
            raise NoroshiError(message.format(path=self.path, size=MAX_JOURNAL >> 20))
        start = self._offset - len(last)
        if status.st_ino != self._inode or os.pread(descriptor, len(last), start) != last:
            self._start_again(descriptor, status)
        if size > self._offset:
            stop = size if limit is None else min(size, self._offset + limit)
            with open(descriptor, "rb", buffering=1 << 16, closefd=False) as file:
                file.seek(self._offset)
                yield from parser(file, stop, locked)
            if stop <= self._offset < size:
                size = self._offset
        self._seen_size = size

    def _start_again(self, descriptor: int, status: os.stat_result) -> None:
        """Get ready to read the file from its start. Events that are read twice do no harm."""
        self._inode, self._offset, self._lines, self._last_line = status.st_ino, 0, 0, b""
        self.damaged, self.first_entry, self.is_stand_in = [], NO_FIELDS, False
        self._repeats = Repeats()
        self.read_generation += 1

    def _keep(self, line: bytes) -> None:
        """Take lines that have been read for good. Only a subclass has a use for them."""

    def _parse_lines(self, lines: Iterable[bytes], stop: int, locked: bool) -> Iterator[EventLine]:
        for line in lines:
            ended = line[-1] == 10
            try:
                try:
                    event = parse(line)
                except ValueError:
                    yield from self._salvage(line, ended or locked)
                else:
                    if event.type in REPEATED_TYPES:
                        self._note(event, line, self._offset)
                    yield event, line
            except NewerFormatError as error:
                raise NewerFormatError(error.version, self.path) from None
            if not ended:
                return  # it is read again when there is more: it may still be being written
            self._advance([line])
            if self._offset >= stop:
                return

    def _parse_in_bulk(
        self, file: BinaryIO, stop: int, locked: bool
    ) -> Iterator[Event | LoggedQsos]:
        while self._offset < stop and (
            lines := file.readlines(min(_BULK_BYTES, stop - self._offset))
        ):
            if file.tell() - len(lines[-1]) >= stop:
                lines.pop()  # appended since the reading began, and perhaps not yet synced
            for run, logged in parse_runs(lines):
                if logged:
                    yield logged
                    self._advance(run)
                else:
                    yield from map(_EVENT, self._parse_lines(run, stop, locked))
            if lines[-1][-1] != 10:
                return

    def _advance(self, lines: list[bytes]) -> None:
        content = b"".join(lines)
        self._offset += len(content)
        self._lines += len(lines)
        self._last_line = lines[-1]
        self._keep(content)

    def _salvage(self, line: bytes, is_complete: bool) -> list[EventLine]:
        """Note a damaged line, and return any whole events that are in it."""
        if is_complete and line.strip() and self.damaged[-1:] != [self._lines + 1]:
            self.damaged.append(self._lines + 1)
        found = salvage(line)
        for event, part in found:
            if event.type in REPEATED_TYPES:
                self._note(event, part, self._offset + line.index(part[:-1]))
        return found

    def _note(self, event: Event, line: bytes, offset: int) -> None:
        """Take the log's identity from an entry line, and note where a repeated line is."""
        self._repeats.note(event, line, offset)
        is_header = event.id == HEADER
        if "log" in event.set and (not self.first_entry or (self.is_stand_in and not is_header)):
            self.first_entry, self.is_stand_in = event.set, is_header and STAND_IN in event.set


class JournalWriter:
    """Reads and appends to a journal inside `Journal.locked`."""

    def __init__(self, journal: Journal, descriptor: int, locked: bool) -> None:
        self._journal, self._descriptor, self._locked = journal, descriptor, locked

    def read(self) -> Iterator[Event]:
        return map(_EVENT, self.lines())

    def lines(self) -> Iterator[EventLine]:
        journal, status = self._journal, os.fstat(self._descriptor)
        return journal._read_new(journal._parse_lines, self._descriptor, status, self._locked)

    def append(self, *batches: bytes) -> None:
        """Append batches of lines, each synced before the next. On an error, none of them stays.

        Any repeats that are due go out with the last batch, so they cost no sync of their own.
        With no batch, it appends only those, and ends a torn last line.
        """
        size = os.fstat(self._descriptor).st_size
        repeats = self._journal._repeats.after(size, b"".join(batches))
        is_torn = bool(size) and os.pread(self._descriptor, 1, size - 1) != b"\n"
        if batches or repeats or is_torn:
            parts = [*batches[:-1], b"".join((*batches[-1:], repeats))]
            self.append_exactly(b"\n" * is_torn + parts[0], *parts[1:])

    def append_exactly(self, *batches: bytes) -> None:
        """Like `append`, but add nothing: no repeats, and no end to a torn last line."""
        descriptor = self._descriptor
        size, written = os.fstat(descriptor).st_size, 0
        try:
            for batch in batches:
                rest = memoryview(batch)
                while rest:
                    count = os.write(descriptor, rest)
                    rest, written = rest[count:], written + count
                os.fdatasync(descriptor)
        except OSError:
            # The operator is told that this failed, so it must not turn up later. But a position
            # that gave up waiting for the lock may have logged behind it, and that must stay.
            with suppress(OSError):
                if written and os.fstat(descriptor).st_size == size + written:
                    os.ftruncate(descriptor, size)
            raise


def create_file(path: Path, content: bytes) -> None:
    """Make a new file in an existing folder, and sync it. Never touches an existing file."""
    try:
        descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
        try:
            share_with_folder(descriptor, path.parent)
            write_all(descriptor, content)
            os.fsync(descriptor)
            sync_folder(path.parent)
        except OSError:
            path.unlink()
            raise
        finally:
            os.close(descriptor)
    except FileExistsError as error:
        raise NoroshiError(_("{path} already exists.").format(path=path)) from error
    except OSError as error:
        raise write_error(path, error) from error
