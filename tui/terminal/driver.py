"""A Textual driver for a bad link: no byte can end it, and a stalled terminal cannot block it.

It takes the place of Textual's own, which dies on Shift_JIS, loses an Esc that a letter follows,
and asks for the mouse and for a keyboard protocol that breaks Japanese input.
"""

import asyncio
import os
import select
import signal
import termios
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from textual import events
from textual.driver import Driver
from textual.geometry import Size

from tui.terminal.keys import KeyDecoder

# The other screen, no cursor, no wrapping, plain cursor keys and keypad.
_ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1l\x1b>"
_LEAVE = "\x1b[m\x1b[?7h\x1b[?25h\x1b[?1049l"
_BITE = 256  # bytes of a paste between two turns of the rig's tasks
_LAST_WORDS = 0.5


class Listener(NamedTuple):
    keys: Callable[[list[str]], None]
    caught_up: Callable[[], None]
    hung_up: Callable[[], None]


class FieldDriver(Driver):
    farewell = ""
    """Left on the ordinary screen at the end."""

    @property
    def is_behind(self) -> bool:
        """Whether the terminal has yet to take earlier output."""
        return bool(self._unsent)

    def start_application_mode(self) -> None:
        self._unsent = bytearray()
        self._decoder = KeyDecoder()
        self._listener: Listener | None = None
        self._waiting: asyncio.TimerHandle | None = None
        self._output = _own_output()
        self._modes = termios.tcgetattr(0)
        raw = termios.tcgetattr(0)
        raw[0] &= ~(termios.IXON | termios.IXOFF | termios.ICRNL | termios.INLCR | termios.IGNCR)
        raw[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
        raw[6][termios.VMIN], raw[6][termios.VTIME] = 1, 0
        termios.tcsetattr(0, termios.TCSANOW, raw)  # keeps what was typed ahead
        self.write(_ENTER)
        self._loop.add_signal_handler(signal.SIGWINCH, self._resized)
        self._resized()

    def listen(self, listener: Listener) -> None:
        self._listener = listener
        self._loop.add_reader(0, self._read, listener)

    def write(self, data: str) -> None:
        was_behind = self.is_behind
        self._unsent += data.encode(errors="replace")
        if not was_behind and not self._send():
            self._loop.add_writer(self._output, self._send_more)

    def disable_input(self) -> None:
        self._listener = None
        self._loop.remove_reader(0)
        if self._waiting:
            self._waiting.cancel()

    def stop_application_mode(self) -> None:
        self.disable_input()
        self._loop.remove_signal_handler(signal.SIGWINCH)
        self._loop.remove_writer(self._output)
        self._unsent += (_LEAVE + self.farewell).encode(errors="replace")
        deadline = time.monotonic() + _LAST_WORDS
        while not self._send() and (left := deadline - time.monotonic()) > 0:
            select.select([], [self._output], [], left)
        with suppress(OSError, termios.error):
            os.set_blocking(self._output, True)
            termios.tcsetattr(0, termios.TCSANOW, self._modes)

    def _send(self) -> bool:
        try:
            del self._unsent[: os.write(self._output, self._unsent)]
        except BlockingIOError:
            pass
        except OSError:
            self._unsent.clear()  # the terminal has gone; reading will find that out
        return not self._unsent

    def _send_more(self) -> None:
        if self._send():
            self._loop.remove_writer(self._output)
            if self._listener:
                self._listener.caught_up()

    def _read(self, listener: Listener) -> None:
        try:
            data = os.read(0, _BITE)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if not data:
            self.disable_input()
            listener.hung_up()
            return
        if self._waiting:
            self._waiting.cancel()
        keys = self._decoder.feed(data, time.monotonic())
        if patience := self._decoder.patience:
            self._waiting = self._loop.call_later(
                patience, lambda: listener.keys(self._decoder.expire())
            )
        listener.keys(keys)

    def _resized(self) -> None:
        with suppress(OSError):
            columns, rows = os.get_terminal_size(self._output)
            size = Size(columns or 80, rows or 24)  # a serial console reports no size
            self._app.post_message(events.Resize(size, size))


def _own_output() -> int:
    """Opened afresh where allowed, so that a kill cannot leave the shell's copy non-blocking."""
    try:
        return os.open(os.ttyname(1), os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY)
    except OSError:
        os.set_blocking(1, False)
        return 1
