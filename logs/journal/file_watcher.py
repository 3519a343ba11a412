"""Watches a folder through inotify, so that an idle position need not poll the journal."""

import asyncio
import os
from collections.abc import Callable
from pathlib import Path

POLL = 0.15
"""Seconds between polls where there is no inotify."""

_CLOSE_WRITE, _MODIFY, _MOVED_FROM, _MOVED_TO, _DELETE = 0x8, 0x2, 0x40, 0x80, 0x200
_MOVE_SELF = 0x800


class FileWatcher:
    """Calls `callback` on the loop after a write in a folder, and every `period` seconds."""

    def __init__(self, folder: Path, callback: Callable[[bytes], None], period: float) -> None:
        """`callback` gets inotify's raw events, with the files' names. Empty means any file."""
        self._loop, self._callback = asyncio.get_running_loop(), callback
        self._descriptor = _inotify(folder)
        self._period = POLL if self._descriptor is None else period
        if self._descriptor is not None:
            self._loop.add_reader(self._descriptor, self._on_readable, self._descriptor)
        self._timer = self._loop.call_later(0, self._tick)

    def close(self) -> None:
        self._timer.cancel()
        if self._descriptor is not None:
            self._loop.remove_reader(self._descriptor)
            os.close(self._descriptor)
            self._descriptor = None

    def _on_readable(self, descriptor: int) -> None:
        self._callback(os.read(descriptor, 1 << 16))

    def _tick(self) -> None:
        self._timer = self._loop.call_later(self._period, self._tick)
        self._callback(b"")


def _inotify(folder: Path) -> int | None:
    """Return an inotify descriptor that watches the folder, or None if there can be none."""
    try:
        import ctypes

        libc = ctypes.CDLL(None)
        descriptor: int = libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC)
    except (ImportError, OSError, AttributeError):
        return None
    if descriptor < 0:
        return None
    wanted = _CLOSE_WRITE | _MODIFY | _MOVED_FROM | _MOVED_TO | _DELETE | _MOVE_SELF
    if libc.inotify_add_watch(descriptor, os.fsencode(folder), wanted) < 0:
        os.close(descriptor)
        return None
    return descriptor
