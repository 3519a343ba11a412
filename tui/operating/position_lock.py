"""The lock and the resume file of one position at one log, kept in the folder `seats`."""

import fcntl
import json
import os
import signal
import time
import zlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from logs.journal.logbook import MAIN_POSITION
from logs.storage.folders import state_folder
from rules.common.errors import NoroshiError
from rules.common.i18n import _

TAKE_OVER = signal.SIGUSR1
MAX_POSITION = 16

_TAKEOVER_SECONDS = 2.0
_MAX_FILE_SIZE = 1 << 16


class OpenOptions(NamedTuple):
    """The options of `noroshi open`. An empty one leaves the choice to the settings."""

    path: Path
    position: str = MAIN_POSITION
    rig: str = ""
    keyer: str = ""
    sync: str = ""
    gpsd: str = ""
    cluster: str = ""


class PositionLock:
    """Locks a position and its ports, and holds its resume file open.

    A Noroshi that has them is asked to quit, and killed if it does not. Another position's ports
    are left alone: they only show as busy.
    """

    def __init__(self, options: OpenOptions, devices: Iterable[str]) -> None:
        self._options = options._replace(path=options.path.resolve())
        self._files: list[int] = []
        self._length = 0
        self.state: Mapping[str, Any] = {}
        # With nowhere to keep the file, logging still goes on.
        with suppress(OSError):
            _folder().mkdir(parents=True, exist_ok=True)
            self._files.append(_lock_file(_file(options.position, self._options.path, ".json")))
            content = os.pread(self._files[0], _MAX_FILE_SIZE, 0)
            self._length, self.state = len(content), _parsed(content).get("state", {})
            self.save(self.state)
            self._lock_ports(devices, _lock_file)

    def change_radio(self, rig: str, keyer: str, devices: Iterable[str]) -> None:
        """Remember other options, and lock their ports. No other Noroshi is made to quit."""
        self._options = self._options._replace(rig=rig, keyer=keyer)
        while self._files[1:]:
            os.close(self._files.pop())
        if self._files:
            self._lock_ports(devices, _lock_if_free)

    @property
    def spots_path(self) -> Path:
        """The file in which the band map waits for the next start."""
        return _file(self._options.position, self._options.path, ".spots")

    @property
    def has_spots(self) -> bool:
        return os.access(self.spots_path, os.R_OK)

    def forget_cluster(self) -> None:
        """Resume with the cluster of the settings, in place of the one on the command line."""
        self._options = self._options._replace(cluster="")

    def move(self, path: Path) -> None:
        """Follow the log to another file. Whatever has its old name starts with no resume file."""
        old, self._options = self._options, self._options._replace(path=path.resolve())
        if self._files and self._options != old:
            with suppress(OSError):
                file = _lock_if_free(_file(old.position, self._options.path, ".json"))
                os.close(self._files[0])
                self._files[0], self._length = file, os.fstat(file).st_size
                _file(old.position, old.path, ".json").unlink()

    def save(self, state: Mapping[str, Any]) -> None:
        """Write the resume file in place, unsynced: it runs at every key, and no QSO needs it."""
        options = self._options._asdict() | {"path": str(self._options.path)}
        content = json.dumps({"pid": os.getpid(), "seat": options, "state": state}).encode()
        self._length = max(self._length, len(content))
        with suppress(OSError, IndexError):
            os.pwrite(self._files[0], content.ljust(self._length), 0)

    def release(self) -> None:
        while self._files:
            os.close(self._files.pop())

    def _lock_ports(self, devices: Iterable[str], lock: Callable[[Path], int]) -> None:
        for device in sorted({os.path.realpath(device) for device in devices}):
            with suppress(OSError):
                self._files.append(lock(_file(self._options.position, Path(device), ".port")))
                os.pwrite(self._files[-1], json.dumps({"pid": os.getpid()}).ljust(32).encode(), 0)


def recent_positions() -> list[tuple[float, OpenOptions]]:
    """Return how each position was last opened, and when, the latest first."""
    found = []
    for file in _folder().glob("*.json"):
        with suppress(OSError, KeyError, TypeError):
            fields = {key: str(value) for key, value in _parsed(file.read_bytes())["seat"].items()}
            options = OpenOptions(Path(fields.pop("path")), **fields)
            if options.path.is_file():
                found.append((file.stat().st_mtime, options))
    return sorted(found, reverse=True)


def _folder() -> Path:
    return state_folder() / "seats"


def _file(position: str, path: Path, suffix: str) -> Path:
    name = os.fsencode(f"{position}\0{path}")
    return _folder() / f"{zlib.crc32(name):08x}{zlib.adler32(name):08x}{suffix}"


def _parsed(content: bytes) -> dict[str, Any]:
    with suppress(ValueError):
        if isinstance(fields := json.loads(content), dict):
            parts = (fields.get("seat", {}), fields.get("state", {}))
            return fields if all(isinstance(part, dict) for part in parts) else {}
    return {}


def _lock_file(path: Path) -> int:
    file = os.open(path, os.O_RDWR | os.O_CREAT, 0o600)  # a sync URL may hold a token
    # SIGCONT, because a suspended process would not see the request.
    for signals in ((TAKE_OVER, signal.SIGCONT), (signal.SIGKILL,)):
        deadline, told = time.monotonic() + _TAKEOVER_SECONDS, None
        while time.monotonic() < deadline:
            with suppress(BlockingIOError):
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                return file
            if (holder := _holder(file, path)) not in (None, told):
                told = holder
                for number in signals:
                    with suppress(OSError):
                        os.kill(holder, number)
            time.sleep(0.01)
    os.close(file)
    raise NoroshiError(_("Another Noroshi holds this position and does not end. Use --position."))


def _lock_if_free(path: Path) -> int:
    file = os.open(path, os.O_RDWR | os.O_CREAT, 0o600)
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        os.close(file)
        raise
    return file


def _holder(file: int, path: Path) -> Any:
    """Return the process named in the file, if it really has the file open: ids get reused."""
    pid = _parsed(os.pread(file, _MAX_FILE_SIZE, 0)).get("pid")
    if type(pid) is int and pid != os.getpid():
        with suppress(OSError):
            for link in Path(f"/proc/{pid}/fd").iterdir():
                with suppress(OSError):
                    if link.samefile(path):
                        return pid
    return None
