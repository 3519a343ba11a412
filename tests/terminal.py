"""The real program on a pseudo-terminal, with pyte as the terminal that shows it."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from pathlib import Path

import pyte

from tests.screen import Screen

NOROSHI = str(Path(sys.executable).with_name("noroshi"))
PATIENCE = 30
F1, F2, F3, UP, DOWN, ESC = "\x1bOP", "\x1bOQ", "\x1bOR", "\x1b[A", "\x1b[B", "\x1b"


class Terminal:
    """`with Terminal(["open", log]) as t: t.type("JA2AAA 54ME\\r"); t.wait_for("3 x 1")`"""

    def __init__(
        self, arguments, program=(NOROSHI,), size=(80, 24), env=None, ready="RST 59", **more
    ):
        self.screen = Screen(*size)
        self.raw = bytearray()
        self._stream = pyte.ByteStream(self.screen)
        self.master, tty = os.openpty()
        self._set_size(*size)
        self.process = subprocess.Popen(
            ["setsid", "--ctty", *program, *map(str, arguments)],
            stdin=tty,
            stdout=tty,
            stderr=tty,
            env=os.environ | (env or {}),
            **more,
        )
        os.close(tty)
        os.set_blocking(self.master, False)
        try:
            if ready:
                self.wait_for(ready)
        except BaseException:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.close()

    @property
    def lines(self):
        return self.screen.display

    @property
    def text(self):
        return "\n".join(self.lines)

    def type(self, keys, reading=True):
        data = keys.encode() if isinstance(keys, str) else keys
        while data:
            readable, writable, _ = select.select(
                [self.master] * reading, [self.master], [], PATIENCE
            )
            assert readable or writable, "the program takes no more keys"
            if readable:
                self.read(0)
            if writable:
                data = data[os.write(self.master, data) :]

    def read(self, seconds=0.05):
        """Take in what is there, waiting at most so long for the first of it."""
        while select.select([self.master], [], [], seconds)[0]:
            try:
                data = os.read(self.master, 1 << 16)
            except OSError:
                time.sleep(seconds)
                return
            self.raw += data
            self._stream.feed(data)
            seconds = 0

    def wait_until(self, condition, what=""):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, (
                f"waited in vain for {what or condition}:\n{self.text}"
            )
            if self.master is None:
                time.sleep(0.02)
            else:
                self.read(0.02)

    def wait_for(self, *texts):
        self.wait_until(lambda: all(text in self.text for text in texts), repr(texts))

    def wait_for_exit(self):
        self.wait_until(lambda: self.process.poll() is not None, "the program's end")
        if self.master is not None:
            self.read(0)
        return self.process.returncode

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        self._set_size(columns, rows)

    def hang_up(self):
        os.close(self.master)
        self.master = None

    def kill(self, number=signal.SIGKILL):
        self.process.send_signal(number)
        return self.wait_for_exit()

    def close(self):
        self.process.kill()
        self.process.wait()
        if self.master is not None:
            self.hang_up()

    def _set_size(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
