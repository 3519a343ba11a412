"""A seat is one position at one log. Its file says how to come back to it, and who is in it."""

import fcntl
import json
import os
import signal
import time
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from logs.journal.logbook import MAIN_POSITION
from logs.storage.folders import state_folder
from rules.common.errors import NoroshiError
from rules.common.i18n import _

TAKE_OVER = signal.SIGUSR1
MAX_POSITION = 16

_PATIENCE = 2.0
_LONGEST_NOTE = 1 << 16


class Seat(NamedTuple):
    """What `noroshi open` was told. An empty rig or keyer means that of the settings."""

    path: Path
    position: str = MAIN_POSITION
    rig: str = ""
    keyer: str = ""
    sync: str = ""


class Claim:
    """Holds a seat and its ports. Whoever held them is asked to go, and then made to.

    Another position's ports are left alone: they only show as busy.
    """

    def __init__(self, seat: Seat, devices: Iterable[str]) -> None:
        self._seat = seat._replace(path=seat.path.resolve())
        self._files: list[int] = []
        self._length = 0
        self.state: Mapping[str, Any] = {}
        # With nowhere to keep notes, logging still goes on.
        with suppress(OSError):
            _folder().mkdir(parents=True, exist_ok=True)
            self._files.append(_take(_file(seat.position, self._seat.path, ".json")))
            note = os.pread(self._files[0], _LONGEST_NOTE, 0)
            self._length, self.state = len(note), _parsed(note).get("state", {})
            self.keep(self.state)
            for device in sorted({Path(device).resolve() for device in devices}):
                self._files.append(_take(_file(seat.position, device, ".port")))
                os.pwrite(self._files[-1], json.dumps({"pid": os.getpid()}).ljust(32).encode(), 0)

    def keep(self, state: Mapping[str, Any]) -> None:
        """Written in place and never synced: cheap enough for every key, and no QSO rests on it."""
        seat = self._seat._asdict() | {"path": str(self._seat.path)}
        note = json.dumps({"pid": os.getpid(), "seat": seat, "state": state}).encode()
        self._length = max(self._length, len(note))
        with suppress(OSError, IndexError):
            os.pwrite(self._files[0], note.ljust(self._length), 0)

    def release(self) -> None:
        while self._files:
            os.close(self._files.pop())


def recent_seats() -> list[tuple[float, Seat]]:
    """Each with the time of its last use, the latest first."""
    seats = []
    for file in _folder().glob("*.json"):
        with suppress(OSError, KeyError, TypeError):
            fields = {key: str(value) for key, value in _parsed(file.read_bytes())["seat"].items()}
            seat = Seat(Path(fields.pop("path")), **fields)
            if seat.path.is_file():
                seats.append((file.stat().st_mtime, seat))
    return sorted(seats, reverse=True)


def saved_states() -> Iterator[Mapping[str, Any]]:
    for file in _folder().glob("*.json"):
        with suppress(OSError):
            yield _parsed(file.read_bytes()).get("state", {})


def _folder() -> Path:
    return state_folder() / "seats"


def _file(position: str, path: Path, suffix: str) -> Path:
    name = os.fsencode(f"{position}\0{path}")
    return _folder() / f"{zlib.crc32(name):08x}{zlib.adler32(name):08x}{suffix}"


def _parsed(note: bytes) -> dict[str, Any]:
    with suppress(ValueError):
        if isinstance(fields := json.loads(note), dict):
            parts = (fields.get("seat", {}), fields.get("state", {}))
            return fields if all(isinstance(part, dict) for part in parts) else {}
    return {}


def _take(path: Path) -> int:
    file = os.open(path, os.O_RDWR | os.O_CREAT, 0o600)  # a sync URL may hold a token
    # SIGCONT, because a suspended process would not see the request.
    for signals in ((TAKE_OVER, signal.SIGCONT), (signal.SIGKILL,)):
        deadline, told = time.monotonic() + _PATIENCE, None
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


def _holder(file: int, path: Path) -> Any:
    """The process named in the file, if it really has the file open: ids get reused."""
    pid = _parsed(os.pread(file, _LONGEST_NOTE, 0)).get("pid")
    if type(pid) is int and pid != os.getpid():
        with suppress(OSError):
            for link in Path(f"/proc/{pid}/fd").iterdir():
                with suppress(OSError):
                    if link.samefile(path):
                        return pid
    return None
