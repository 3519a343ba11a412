"""Non-blocking reading and writing of an open port."""

import asyncio
import contextlib
import logging
import os
import select
from collections.abc import Callable

from radio.errors import PortLostError
from radio.guard.client import GuardClient
from radio.i18n import _

traffic = logging.getLogger("noroshi.radio")
"""The logger to which the ports write their traffic, for `--debug`."""


class Channel:
    """An open serial port, socket or GPIO line request, with its guard process.

    Incoming bytes go to `on_data`. The future `lost` gets the reason when the port fails.
    """

    def __init__(
        self, fd: int, close: Callable[[], None], lost_message: str, name: str = "port"
    ) -> None:
        """Take over `fd`. `close` may block. `lost_message` is shown if the device disappears."""
        self.fd, self._name = fd, name
        traffic.debug("%s opened", name)
        self.guard = GuardClient(fd)
        self.on_data: Callable[[bytes], None] = lambda data: None
        self._close = close
        self._lost_message = lost_message
        self._loop = asyncio.get_running_loop()
        self.lost: asyncio.Future[str] = self._loop.create_future()
        self._writable = select.poll()
        self._writable.register(fd, select.POLLOUT)
        os.set_blocking(fd, False)
        self._loop.add_reader(fd, self._read)

    def write(self, data: bytes) -> None:
        """Write one whole command, or mark the port as lost and raise PortLostError.

        Nothing is ever kept to be written later: it could reach the rig after a stop, or be
        taken for the start of another command.
        """
        if self.lost.done():
            raise PortLostError(self._lost_message)
        try:
            # A port that reports room has far more of it than any command needs.
            if self._writable.poll(0) and os.write(self.fd, data) == len(data):
                self._trace(">", data)
                return
            problem = _("The port has stopped taking data.")
        except OSError:
            problem = self._lost_message
        self._mark_lost(problem)
        raise PortLostError(problem)

    def write_if_possible(self, *commands: bytes) -> None:
        """Write commands, and ignore a port that has been lost."""
        with contextlib.suppress(PortLostError):
            for command in commands:
                self.write(command)

    async def close(self) -> None:
        self._mark_lost(self._lost_message)
        await self.guard.close()
        await self._loop.run_in_executor(None, self._close)

    def _read(self) -> None:
        try:
            data = os.read(self.fd, 4096)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if data:
            self._trace("<", data)
            self.on_data(data)
        else:
            self._mark_lost(self._lost_message)

    def _trace(self, direction: str, data: bytes) -> None:
        if traffic.isEnabledFor(logging.DEBUG):
            is_text = all(32 <= byte < 127 or byte in b"\r\n" for byte in data)
            shown = repr(data.decode()) if is_text else data.hex(" ").upper()
            traffic.debug("%s %s %s", self._name, direction, shown)

    def _mark_lost(self, problem: str) -> None:
        if not self.lost.done() and not self._loop.is_closed():
            traffic.debug("%s closed", self._name)
            self._loop.remove_reader(self.fd)
            self.lost.set_result(problem)
