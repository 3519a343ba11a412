"""The logger's side of the guard process. Each port that can transmit has its own guard."""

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


class GuardClient:
    """Starts a guard process for a port, sends it commands and restarts it if it dies.

    The process starts with the first standing command, and a new one is given them all again.
    guard_process.py lists the commands.
    """

    def __init__(self, fd: int) -> None:
        self.on_report: Callable[[str], None] = lambda line: None
        self.on_death: Callable[[], None] = lambda: None
        self._fd = fd
        self._standing: dict[str, str] = {}
        self._process: subprocess.Popen[bytes] | None = None
        self._command_fd = self._report_fd = -1
        self._unread = b""
        self._loop = asyncio.get_running_loop()
        self._restart_timer: asyncio.TimerHandle | None = None

    def set_standing(self, command: str, arguments: str = "") -> None:
        """Send a command that holds until replaced. Raises RadioError if no guard can start."""
        changed = self._standing.get(command) != arguments
        self._standing[command] = arguments
        if self._process is None:
            self._start()
        elif changed:
            self.send(f"{command} {arguments}")

    def cancel(self, command: str) -> None:
        """Withdraw a standing command."""
        if self._standing.pop(command, None) is not None:
            self.send(command)

    def on_exit(self, *commands: bytes) -> None:
        """Set the bytes that the guard writes to the port when the logger has gone."""
        self.set_standing("last", " ".join(command.hex() for command in commands))

    def send(self, line: str) -> None:
        """Send one command line, if the guard is running."""
        if self._process:
            try:
                os.write(self._command_fd, line.encode() + b"\n")
            except OSError:  # dead, or so stuck that its pipe is full
                self.kill()

    def read_reports(self) -> None:
        """Act on the reports that have arrived, without waiting for the loop to get to them."""
        if self._process:
            self._read()

    def kill(self) -> None:
        if self._process:
            self._process.kill()

    async def close(self) -> None:
        self._standing.clear()
        if self._restart_timer:
            self._restart_timer.cancel()
        if process := self._detach():
            await self._loop.run_in_executor(None, _reap, process)

    def _start(self) -> None:
        # Commands wait in the pipe, so the guard acts on them even if we die while it loads.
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
            self._command_fd, self._report_fd, self._unread = ends.pop(1), ends.pop(1), b""
        except OSError as error:
            self._schedule_restart()
            raise RadioError(_("The transmit guard cannot be started.")) from error
        finally:
            for end in ends:
                os.close(end)
        os.set_blocking(self._command_fd, False)
        os.set_blocking(self._report_fd, False)
        self._loop.add_reader(self._report_fd, self._read)
        for command, arguments in self._standing.items():
            self.send(f"{command} {arguments}")

    def _read(self) -> None:
        try:
            data = os.read(self._report_fd, 4096)
        except BlockingIOError:
            return
        if data:
            *lines, self._unread = (self._unread + data).split(b"\n")
            for line in lines:
                self.on_report(line.decode())
            return
        if process := self._detach():
            self._loop.run_in_executor(None, _reap, process)
        self.on_death()
        self._schedule_restart()

    def _schedule_restart(self) -> None:
        if self._restart_timer:
            self._restart_timer.cancel()
        self._restart_timer = self._loop.call_later(RESTART_SECONDS, self._restart_if_needed)

    def _restart_if_needed(self) -> None:
        if self._standing and self._process is None:
            with contextlib.suppress(RadioError):
                self._start()

    def _detach(self) -> "subprocess.Popen[bytes] | None":
        """Close the pipes, and return the process so that it can be reaped."""
        process, self._process = self._process, None
        if process:
            self._loop.remove_reader(self._report_fd)
            os.close(self._report_fd)
            os.close(self._command_fd)
        return process


def _reap(process: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(subprocess.TimeoutExpired):
        process.wait(EXIT_SECONDS)
    process.kill()
    process.wait()
