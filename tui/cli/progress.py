"""Shows on standard error how far a long command has come."""

import shutil
import sys
import threading
import time
from typing import Self

import click

from rules.common.text import one_line
from tui.cli.common import warn
from tui.text.cells import fit

DELAY = 0.8
"""Seconds before anything is shown. With the program's start-up, that is about one."""

_EVERY_ON_TERMINAL, _EVERY_IN_FILE = 0.25, 2.0


class ProgressLine:
    """Shows the latest status with the seconds so far, until its `with` block ends.

    A terminal gets one line that is rewritten, and a file or a pipe a line now and then.
    """

    def __init__(self, status: str, at_once_on_terminal: bool = False) -> None:
        self._status, self._is_terminal = status, sys.stderr.isatty()
        self._started = time.monotonic()
        self._due = self._started + (0 if at_once_on_terminal and self._is_terminal else DELAY)
        self._is_shown = self._has_report = False
        self._lock, self._ended = threading.Lock(), threading.Event()
        # The seconds go on counting during a step that reports nothing, such as saving.
        self._ticker = threading.Thread(target=self._tick, daemon=True)

    def __enter__(self) -> Self:
        self._ticker.start()
        return self

    def __exit__(self, *_error: object) -> None:
        self._ended.set()
        self._ticker.join()
        self._erase()

    def __call__(self, status: str) -> None:
        with self._lock:
            # On a terminal, the first report replaces the opening words without waiting its turn.
            if self._is_shown and self._is_terminal and not self._has_report:
                self._due = 0
            self._status, self._has_report = status, True
        self._show_if_due()

    def print(self, *messages: str) -> None:
        """Print messages that are to stay, above the status."""
        with self._lock:
            self._erase()
            for message in messages:
                warn(message)

    def _erase(self) -> None:
        if self._is_shown and self._is_terminal:
            click.echo("\r\x1b[K", err=True, nl=False, color=True)

    def _tick(self) -> None:
        while not self._ended.wait(_EVERY_ON_TERMINAL / 2):
            self._show_if_due()

    def _show_if_due(self) -> None:
        with self._lock:
            now = time.monotonic()
            if now < self._due:
                return
            self._is_shown = True
            self._due = now + (_EVERY_ON_TERMINAL if self._is_terminal else _EVERY_IN_FILE)
            line = f"[{now - self._started:.0f} s] {one_line(self._status)}"
            if self._is_terminal:
                line = fit(line, shutil.get_terminal_size().columns - 1).rstrip()
                click.echo(f"\r{line}\x1b[K", err=True, nl=False, color=True)
            else:
                click.echo(line, err=True)
