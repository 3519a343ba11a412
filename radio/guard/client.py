"""The logger's end of the guard process (see guard_process.py), one for each port that keys."""

import asyncio
import contextlib
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from radio.errors import RadioError
from radio.i18n import _

PROGRAM = Path(__file__).resolve().with_name("guard_process.py")
RESTART_SECONDS = 0.2
EXIT_SECONDS = 2.0


class Guard:
    """Started by the first standing order. If it dies, a new one is given the same orders."""

    def __init__(self, fd: int) -> None:
        self.on_report: Callable[[str], None] = lambda line: None
        self.on_death: Callable[[], None] = lambda: None
        self._fd = fd
        self._standing: dict[str, str] = {}
        self._process: subprocess.Popen[bytes] | None = None
        self._orders = self._reports = -1
        self._unread = b""
        self._loop = asyncio.get_running_loop()
        self._restart: asyncio.TimerHandle | None = None

    def keep(self, order: str, words: str = "") -> None:
        """Give an order that stands until it is replaced. Raises if there can be no guard."""
        changed = self._standing.get(order) != words
        self._standing[order] = words
        if self._process is None:
            self._start()
        elif changed:
            self.tell(f"{order} {words}")

    def cancel(self, order: str) -> None:
        if self._standing.pop(order, None) is not None:
            self.tell(order)

    def on_exit(self, *commands: bytes) -> None:
        """What to write to the port when the logger is gone."""
        self.keep("last", " ".join(command.hex() for command in commands))

    def tell(self, line: str) -> None:
        if self._process:
            try:
                os.write(self._orders, line.encode() + b"\n")
            except OSError:  # dead, or so stuck that its pipe is full
                self.kill()

    def kill(self) -> None:
        if self._process:
            self._process.kill()

    async def close(self) -> None:
        self._standing.clear()
        if self._restart:
            self._restart.cancel()
        if process := self._let_go():
            await self._loop.run_in_executor(None, _reap, process)

    def _start(self) -> None:
        # Orders wait in the pipe, so the guard acts on them even if we die while it loads.
        ends: list[int] = []
        try:
            ends += os.pipe()
            ends += os.pipe()
            self._process = subprocess.Popen(
                [sys.executable, "-I", "-S", str(PROGRAM), str(self._fd)],
                stdin=ends[0],
                stdout=ends[3],
                stderr=subprocess.DEVNULL,
                pass_fds=[self._fd],
                start_new_session=True,  # out of reach of the terminal's SIGHUP and Ctrl-Z
            )
            self._orders, self._reports, self._unread = ends.pop(1), ends.pop(1), b""
        except OSError as error:
            self._revive_soon()
            raise RadioError(_("The transmit guard cannot be started.")) from error
        finally:
            for end in ends:
                os.close(end)
        os.set_blocking(self._orders, False)
        self._loop.add_reader(self._reports, self._read)
        for order, words in self._standing.items():
            self.tell(f"{order} {words}")

    def _read(self) -> None:
        if data := os.read(self._reports, 4096):
            *lines, self._unread = (self._unread + data).split(b"\n")
            for line in lines:
                self.on_report(line.decode())
            return
        if process := self._let_go():
            self._loop.run_in_executor(None, _reap, process)
        self.on_death()
        self._revive_soon()

    def _revive_soon(self) -> None:
        if self._restart:
            self._restart.cancel()
        self._restart = self._loop.call_later(RESTART_SECONDS, self._revive)

    def _revive(self) -> None:
        if self._standing and self._process is None:
            with contextlib.suppress(RadioError):
                self._start()

    def _let_go(self) -> "subprocess.Popen[bytes] | None":
        process, self._process = self._process, None
        if process:
            self._loop.remove_reader(self._reports)
            os.close(self._reports)
            os.close(self._orders)
        return process


def _reap(process: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(subprocess.TimeoutExpired):
        process.wait(EXIT_SECONDS)
    process.kill()
    process.wait()
