"""The journal file: appended under a lock, synced, and read past any damage."""

import fcntl
import json
import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from logs import events
from logs.disk import WriteError, make_folder, sync_folder, write_all, write_error
from logs.events import Event, Fields
from rules.errors import NoroshiError
from rules.words import _

FORMAT = "noroshi-journal"
VERSION = 1
LOCK_WAIT = 2.0

_SIGNS = re.compile(rb'"format": ?"noroshi-journal"|\{"id":"[0-9a-f]+","type":"[a-z]+","clock":')
_LOOKED_AT = 1 << 22
_EVENT_START = re.compile(r'\{"id":')
_DECODER = json.JSONDecoder()


def is_journal(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return bool(_SIGNS.search(file.read(4096)) or _SIGNS.search(file.read(_LOOKED_AT)))


class Journal:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.damaged: list[int] = []
        """The numbers of the lines that could not be read."""
        self._inode = self._offset = self._lines = 0

    @classmethod
    def create(cls, path: Path, entry: Fields, position: str, now: datetime) -> Self:
        # The entry stands twice, so that one damaged line cannot make the log unscorable.
        entry = {"log": events.new_id(), **entry}
        header = events.to_line({"format": FORMAT, "version": VERSION, "entry": entry})
        first = Event("entry", set=entry, id=events.new_id(), clock=1, position=position)
        try:
            make_folder(path.parent)
            _create(path, header + events.encode(first, now))
        except OSError as error:
            if os.path.lexists(path):
                raise NoroshiError(_("{path} already exists.").format(path=path)) from error
            raise write_error(path, error) from error
        return cls(path)

    def read(self) -> Iterator[Event]:
        """The events that have not been read yet."""
        try:
            if not self._offset and not is_journal(self.path):
                self.path.stat()
                raise NoroshiError(_("{path} is not a Noroshi journal.").format(path=self.path))
            with self.path.open("rb") as file:
                # A writer that is stuck must not keep the log from being read.
                if _lock(file.fileno(), fcntl.LOCK_SH, 0 if self._offset else LOCK_WAIT) or (
                    not self._offset
                ):
                    yield from self._read_on(file.fileno())
        except OSError as error:
            message = _("Cannot read {path}: {reason}.")
            raise NoroshiError(message.format(path=self.path, reason=error.strerror)) from error

    def has_grown(self) -> bool:
        try:
            status = self.path.stat()
        except OSError:
            return False
        return (status.st_ino, status.st_size) != (self._inode, self._offset)

    @contextmanager
    def locked(self) -> Iterator["Appender"]:
        """Hold the journal for writing. It is opened anew, so a file that has gone is noticed."""
        try:
            descriptor = os.open(self.path, os.O_RDWR | os.O_APPEND)
            try:
                if not _lock(descriptor, fcntl.LOCK_EX, LOCK_WAIT):
                    raise WriteError(_("Another program is holding the journal locked."))
                yield Appender(self, descriptor)
            finally:
                os.close(descriptor)
        except OSError as error:
            raise write_error(self.path, error) from error

    def _read_on(self, descriptor: int) -> Iterator[Event]:
        status = os.fstat(descriptor)
        if status.st_ino != self._inode or status.st_size < self._offset:
            # Mended in an editor: read it all again, since repeats do no harm.
            self._inode, self._offset, self._lines, self.damaged = status.st_ino, 0, 0, []
        if status.st_size == self._offset:
            return
        with open(descriptor, "rb", closefd=False) as file:
            file.seek(self._offset)
            for line in file:
                yield from self._events_in(line)
                self._offset += len(line)
                self._lines += line.endswith(b"\n")

    def _events_in(self, line: bytes) -> list[Event]:
        try:
            record = json.loads(line.decode("utf-8" if self._offset else "utf-8-sig"))
            if isinstance(record, dict) and record.get("format") == FORMAT:
                return [self._from_header(record)]
            return [events.decode(record)]
        except (ValueError, RecursionError):
            if line.strip():
                self.damaged.append(self._lines + 1)
            return _salvage(line)

    def _from_header(self, header: dict[str, Any]) -> Event:
        version = header.get("version")
        if isinstance(version, int | float) and version > VERSION:
            message = _(
                "{path} is in journal format {version}; this Noroshi reads up to format {known}. "
                "Upgrade Noroshi to open it."
            )
            raise NoroshiError(message.format(path=self.path, version=version, known=VERSION))
        record = {"id": "header", "type": "entry", "clock": 0, "position": ""}
        return events.decode(record | {"set": header.get("entry")})


class Appender:
    """A journal, while its lock is held."""

    def __init__(self, journal: Journal, descriptor: int) -> None:
        self._journal, self._descriptor = journal, descriptor

    def read(self) -> Iterator[Event]:
        return self._journal._read_on(self._descriptor)

    def append(self, *batches: bytes) -> None:
        """Put each batch on the disk before the next is begun; all of them, or none."""
        size = os.fstat(self._descriptor).st_size
        torn = size and os.pread(self._descriptor, 1, size - 1) != b"\n"
        try:
            for batch in batches:
                write_all(self._descriptor, b"\n" + batch if torn else batch)
                os.fdatasync(self._descriptor)
                torn = False
        except OSError:
            # The operator is told that this failed, so it must not turn up later.
            with suppress(OSError):
                os.ftruncate(self._descriptor, size)
            raise


def _create(path: Path, content: bytes) -> None:
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
    try:
        write_all(descriptor, content)
        os.fsync(descriptor)
        sync_folder(path.parent)
    except OSError:
        path.unlink()
        raise
    finally:
        os.close(descriptor)


def _lock(descriptor: int, kind: int, wait: float) -> bool:
    deadline = time.monotonic() + wait
    while True:
        try:
            fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
        except BlockingIOError:
            if time.monotonic() >= deadline:
                return False
            time.sleep(0.002)
        else:
            return True


def _salvage(line: bytes) -> list[Event]:
    """The whole events in a damaged line: damage to a line end joins a good line to a bad."""
    text, found = line.decode("utf-8", "surrogateescape"), []
    for start in _EVENT_START.finditer(text):
        with suppress(ValueError, RecursionError):
            record, end = _DECODER.raw_decode(text, start.start())
            text[start.start() : end].encode()  # fails on bytes that were not UTF-8
            found.append(events.decode(record))
    return found
