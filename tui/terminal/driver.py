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

from tui.language import shows_kanji
from tui.terminal.key_decoder import NARROW_GRAPHICS, WIDE_GRAPHICS, KeyDecoder
from tui.terminal.painter import Cell, Painter
from tui.terminal.raw_mode import enter_raw_mode

# The other screen, no cursor, no wrapping, plain cursor keys and keypad.
_ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1l\x1b>"
_LEAVE = "\x1b[m\x1b[?7h\x1b[?25h\x1b[?1049l"
# A box-drawing character in the top left corner, a request for the cursor position, and a wipe.
_WIDTH_QUERY = "\x1b[H─\x1b[6n\r\x1b[K"
_WIDTH_ANSWERS = (NARROW_GRAPHICS, WIDE_GRAPHICS)
_READ_SIZE = 256  # bytes of a paste between two turns of the rig's tasks
_EXIT_TIMEOUT = 0.5


class Listener(NamedTuple):
    """What the driver calls: with keys, when it can paint again, and when the link has gone."""

    keys: Callable[[list[str]], None]
    can_paint: Callable[[], None]
    hung_up: Callable[[], None]


class TerminalDriver(Driver):
    """Reads keys from standard input, and writes the painter's changes without ever blocking."""

    exit_message = ""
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
        self._awaits_width = False
        self._size = self._open_terminal()
        self.painter = Painter(*self._size, ascii_only=not shows_kanji())
        self.write(_ENTER)

    def choose_graphics(self, setting: str) -> None:
        """Allow box-drawing characters if the setting says so, or once the terminal does.

        They are two cells wide in some Japanese terminals. The answer is not waited for.
        """
        if setting == "unicode" and shows_kanji():
            self.painter.use_graphics(True)
        elif setting == "auto" and shows_kanji():
            self._awaits_width = True
            self.write(_WIDTH_QUERY)

    def paint(self, cursor: Cell | None) -> None:
        """Send what has changed. A terminal that is behind gets it all once it has caught up."""
        if not self.is_behind and (changes := self.painter.changes(cursor)):
            self.write(changes)

    def repaint(self) -> None:
        """Have the next `paint` send every cell."""
        self.painter.resize(*self._app.size)

    def _open_terminal(self) -> Size:
        self._output = _own_output()
        self._modes = termios.tcgetattr(0)
        enter_raw_mode()
        self._loop.add_signal_handler(signal.SIGWINCH, self._resized)
        return self._terminal_size()

    def listen(self, listener: Listener) -> None:
        """Start reading keys. Those typed earlier have been waiting in the terminal."""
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
        self._unsent += (_LEAVE + self.exit_message).encode(errors="replace")
        deadline = time.monotonic() + _EXIT_TIMEOUT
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
                self._listener.can_paint()

    def _read(self, listener: Listener) -> None:
        try:
            data = os.read(0, _READ_SIZE)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if not data:
            self.disable_input()
            listener.hung_up()
        else:
            self._decode(data, listener)

    def _decode(self, data: bytes, listener: Listener) -> None:
        if self._waiting:
            self._waiting.cancel()
        keys = self._decoder.feed(data, time.monotonic())
        if timeout := self._decoder.timeout:
            self._waiting = self._loop.call_later(
                timeout, lambda: listener.keys(self._decoder.expire())
            )
        answers = [key for key in keys if key in _WIDTH_ANSWERS]
        # Only the first counts, since Shift+F3 has the same bytes.
        if answers and self._awaits_width:
            self._awaits_width = False
            self.painter.use_graphics(answers[0] == NARROW_GRAPHICS)
        listener.keys([key for key in keys if key not in _WIDTH_ANSWERS])

    def _terminal_size(self) -> Size:
        columns = rows = 0
        with suppress(OSError):
            columns, rows = os.get_terminal_size(self._output)
        return Size(columns or 80, rows or 24)  # a serial console reports no size

    def _resized(self) -> None:
        size = self._terminal_size()
        self.painter.resize(*size)
        self._app.post_message(events.Resize(size, size))


def _own_output() -> int:
    """Open the terminal afresh, so that a kill cannot leave the shell's copy non-blocking."""
    try:
        return os.open(os.ttyname(1), os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY)
    except OSError:
        os.set_blocking(1, False)
        return 1
