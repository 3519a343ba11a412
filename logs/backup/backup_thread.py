"""A second copy of the journal on a USB stick, kept by a thread that may hang on its own."""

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
HUNG = 10.0
"""Seconds after which a stick that has not answered is reported."""
SETTLE = 0.25
"""The copy waits this long after a QSO, so that it never competes with drawing it."""
LAST_COPY = 2.0


class Backup:
    """Use it on one asyncio loop. `on_change` is called there when `problem` changes."""

    def __init__(self, book: Logbook, folder: Path, on_change: Callable[[], None]) -> None:
        self.problem = ""
        self._book, self._folder, self._on_change = book, folder, on_change
        self._wanted, self._closing = threading.Event(), threading.Event()
        self._busy_since: float | None = None
        self._watch: FileWatcher | None = None
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        self._watch = FileWatcher(self._book.path.resolve().parent, self._look, TICK)
        arguments = (asyncio.get_running_loop(), self._book.log_id)
        self._thread = threading.Thread(target=self._run, args=arguments, daemon=True)
        self._thread.start()

    async def close(self) -> None:
        """Makes a last copy, but does not wait long for it."""
        if self._watch:
            self._watch.close()
            self._watch = None
        self._closing.set()
        self._wanted.set()
        deadline = time.monotonic() + LAST_COPY
        while self._thread and self._thread.is_alive() and time.monotonic() < deadline:
            await asyncio.sleep(0.01)
        if self._thread and self._thread.is_alive():
            self._show(_("The backup stick does not answer."))

    def _look(self, _names: bytes) -> None:
        self._wanted.set()
        since = self._busy_since
        if since is not None and time.monotonic() - since > HUNG:
            self._show(_("The backup stick does not answer."))

    def _show(self, problem: str) -> None:
        if problem != self.problem:
            self.problem = problem
            if self._watch:
                self._on_change()

    def _run(self, loop: asyncio.AbstractEventLoop, log_id: str) -> None:
        from logs.backup.usb_copy import UsbCopy

        stick, last = UsbCopy(self._book.path, log_id, self._folder), False
        while not last:
            self._wanted.wait()
            self._closing.wait(SETTLE)
            self._wanted.clear()
            last = self._closing.is_set()
            self._busy_since = time.monotonic()
            try:
                stick.update()
                problem = ""
            except Exception as error:  # whatever it is, the operator must not trust the copy
                problem = _("Backup: {reason}").format(reason=one_line(str(error)))
            self._busy_since = None
            with suppress(RuntimeError):  # the loop has ended
                loop.call_soon_threadsafe(self._show, problem)
