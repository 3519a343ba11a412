"""The thread that keeps the backup current. If the USB drive hangs, only that thread does."""

import asyncio
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from logs.journal.file_watcher import FileWatcher
from logs.journal.logbook import Logbook
from rules.common.i18n import _
from rules.common.text import one_line

TICK = 3.0
HANG_SECONDS = 10.0
"""Seconds after which a drive that has not answered is reported."""
DELAY_SECONDS = 0.25
"""The copy waits this long after a QSO, so that it never competes with drawing it."""
CLOSE_SECONDS = 2.0


class Backup:
    """Copies a journal to a USB drive in the background, soon after each change.

    Use it on one asyncio loop. `on_change` is called there when `problem` changes.
    """

    def __init__(self, book: Logbook, folder: Path, on_change: Callable[[], None]) -> None:
        self.problem = ""
        self._book, self._folder, self._on_change = book, folder, on_change
        self._copy_needed, self._closing = threading.Event(), threading.Event()
        self._busy_since: float | None = None
        self._watcher: FileWatcher | None = None
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        self._watcher = FileWatcher(self._book.path.resolve().parent, self._on_file_change, TICK)
        arguments = (asyncio.get_running_loop(), self._book.log_id)
        self._thread = threading.Thread(target=self._run, args=arguments, daemon=True)
        self._thread.start()

    async def close(self) -> None:
        """Make a last copy, without waiting long for it."""
        if self._watcher:
            self._watcher.close()
            self._watcher = None
        self._closing.set()
        self._copy_needed.set()
        deadline = time.monotonic() + CLOSE_SECONDS
        while self._thread and self._thread.is_alive() and time.monotonic() < deadline:
            await asyncio.sleep(0.01)
        if self._thread and self._thread.is_alive():
            self._set_problem(_("The backup stick does not answer."))

    def _on_file_change(self, _names: bytes) -> None:
        self._copy_needed.set()
        since = self._busy_since
        if since is not None and time.monotonic() - since > HANG_SECONDS:
            self._set_problem(_("The backup stick does not answer."))

    def _set_problem(self, problem: str) -> None:
        if problem != self.problem:
            self.problem = problem
            if self._watcher:
                self._on_change()

    def _run(self, loop: asyncio.AbstractEventLoop, log_id: str) -> None:
        from logs.backup.usb_copy import UsbCopy

        copy, is_last = UsbCopy(self._book.path, log_id, self._folder), False
        while not is_last:
            self._copy_needed.wait()
            self._closing.wait(DELAY_SECONDS)
            self._copy_needed.clear()
            is_last = self._closing.is_set()
            self._busy_since = time.monotonic()
            try:
                copy.update()
                problem = ""
            except Exception as error:  # whatever it is, the operator must not trust the copy
                problem = _("Backup: {reason}").format(reason=one_line(str(error)))
            self._busy_since = None
            with suppress(RuntimeError):  # the loop has ended
                loop.call_soon_threadsafe(self._set_problem, problem)
