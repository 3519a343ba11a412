"""How positions on one Pi find each other: each keeps a hidden status file by the journal.

A position holds a lock on its own file. The kernel drops the lock however the process ends, so
an unlocked file is a position that has gone.
"""

import fcntl
import os
import zlib
from contextlib import suppress
from pathlib import Path

from logs.storage.atomic_file import write_all
from logs.storage.permissions import make_readable_like
from logs.sync.presence import PeerStatus, parse_status

_MAX_READ_BYTES = 1 << 16


class LocalPeers:
    """Writes this position's status file, and reads those of the others on this Pi."""

    def __init__(self, journal: Path, sender: str) -> None:
        self.prefix = f".position-{zlib.crc32(os.fsencode(journal.name)):08x}-"
        self._journal, self._path = journal, journal.with_name(self.prefix + sender)
        self._descriptor: int | None = None
        self._offsets: dict[str, int] = {}

    def post(self, status: PeerStatus) -> bool:
        """Append a status. Return False if the disk refuses it, which logging reports itself."""
        try:
            if self._descriptor is None:
                self._descriptor = self._open()
            write_all(self._descriptor, b"\n" + status.to_line())
        except OSError:
            return False
        return True

    def read(self) -> dict[str, list[PeerStatus]]:
        """Return each other live position's new statuses, by sender."""
        found = {}
        with suppress(OSError):
            for name in os.listdir(self._path.parent):  # noqa: PTH208 (no Path for each log)
                if name.startswith(self.prefix) and name != self._path.name:
                    with suppress(OSError):
                        if (statuses := self._read_one(name)) is not None:
                            found[name] = statuses
        self._offsets = {name: self._offsets[name] for name in found}
        return {name.removeprefix(self.prefix): statuses for name, statuses in found.items()}

    def close(self) -> None:
        if self._descriptor is not None:
            with suppress(OSError):
                self._path.unlink()
            os.close(self._descriptor)
            self._descriptor = None

    def _open(self) -> int:
        # Locked before it has its name, or another position could take it for a dead one's.
        temporary = self._path.with_name(".new" + self._path.name)
        descriptor = os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o666)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            make_readable_like(descriptor, self._journal)
            temporary.rename(self._path)
        except OSError:
            os.close(descriptor)
            raise
        return descriptor

    def _read_one(self, name: str) -> list[PeerStatus] | None:
        """Return a file's new statuses, or delete it and return None if its owner has gone."""
        path = self._path.with_name(name)
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        try:
            with suppress(BlockingIOError):
                fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)
                with suppress(PermissionError):  # another account's, in a folder like /tmp
                    path.unlink()
                return None
            start = max(self._offsets.get(name, 0), os.fstat(descriptor).st_size - _MAX_READ_BYTES)
            *lines, unfinished = (data := os.pread(descriptor, _MAX_READ_BYTES, start)).split(b"\n")
        finally:
            os.close(descriptor)
        self._offsets[name] = start + len(data) - len(unfinished)
        statuses = []
        for line in filter(None, lines):
            with suppress(ValueError):
                statuses.append(parse_status(line))
        return statuses
