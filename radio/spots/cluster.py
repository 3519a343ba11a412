"""A receive-only client for a DX cluster or the Reverse Beacon Network."""

import asyncio
import re
import socket
import time
from collections.abc import Callable
from contextlib import suppress

from radio.errors import RadioError
from radio.i18n import _
from radio.ports.channel import traffic
from radio.ports.network import open_socket
from radio.spots.cluster_address import ClusterAddress
from radio.spots.cluster_text import ClusterText
from radio.spots.spot import Spot

FIRST_RETRY, LAST_RETRY = 2.0, 120.0
"""Seconds before connecting again. The wait doubles, to spare a server that turns us away."""
PROMPT_SECONDS = 5.0
"""How long to wait for a login prompt that we know, before sending the call anyway."""
READ_PAUSE = 0.1
"""Seconds between reads, so that a stream of spots wakes the logger ten times a second at most."""

_STEADY_SECONDS = 60.0  # a connection that has lasted this long was a good one
_READ_BYTES = 2048  # about 25 spots, which is the most that a key can wait for
_REST_PER_WORK = 9  # a backlog gets a tenth of the processor, and TCP holds back the rest
_KEEPALIVE = {socket.TCP_KEEPIDLE: 60, socket.TCP_KEEPINTVL: 15, socket.TCP_KEEPCNT: 4}


class ClusterClient:
    """Stays connected to a cluster and passes its spots on. It sends nothing but the call."""

    def __init__(
        self,
        address: ClusterAddress,
        call: Callable[[], str],
        on_spots: Callable[[list[Spot]], None],
        on_status: Callable[[], None],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.address = address
        self._call, self._on_spots, self._on_status, self._clock = call, on_spots, on_status, clock
        self.problem = _("Connecting to the cluster.")
        """Why no spots can come. Empty while all is well."""

    async def run(self) -> None:
        """Connect again and again, until cancelled."""
        wait = FIRST_RETRY
        while True:
            began = time.monotonic()
            try:
                with await open_socket("cluster", self.address.host, self.address.port) as sock:
                    await self._receive(sock)
            except RadioError as error:
                self._report(str(error))
            except OSError:
                self._report(_("The connection to the cluster was lost."))
            except Exception as error:  # even a bug must only cost the connection
                self._report(_("Unexpected fault: {error}").format(error=ascii(error)))
            if time.monotonic() - began > _STEADY_SECONDS:
                wait = FIRST_RETRY
            await asyncio.sleep(wait)
            wait = min(wait * 2, LAST_RETRY)

    async def _receive(self, sock: socket.socket) -> None:
        loop, text = asyncio.get_running_loop(), ClusterText()
        # Nothing else would show that a phone's tethering has gone, since we send nothing.
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for option, value in _KEEPALIVE.items():
            sock.setsockopt(socket.IPPROTO_TCP, option, value)
        with suppress(TimeoutError):
            async with asyncio.timeout(PROMPT_SECONDS):
                while not text.asks_for_call:
                    await self._read(sock, text)
        call = self.address.login or re.sub("[^A-Z0-9/-]", "", self._call())
        traffic.debug("cluster > %s", call)
        await loop.sock_sendall(sock, f"{call}\r\n".encode())
        text.forget_prompt()
        self._report("")
        while True:
            if await self._read(sock, text):
                self._report("")
            elif text.asks_for_password:
                self._report(_("The cluster asks for a password, which Noroshi does not send."))
            elif text.asks_for_call:
                self._report(_("The cluster does not accept the call {call}.").format(call=call))

    async def _read(self, sock: socket.socket, text: ClusterText) -> bool:
        """Take in one piece of the stream and rest. Returns whether it had any spots."""
        if not (data := await asyncio.get_running_loop().sock_recv(sock, _READ_BYTES)):
            raise ConnectionResetError
        began = time.thread_time()
        if spots := text.feed(data, self._clock()):
            self._on_spots(spots)
        rest = (time.thread_time() - began) * _REST_PER_WORK
        await asyncio.sleep(rest if len(data) == _READ_BYTES else READ_PAUSE)
        return bool(spots)

    def _report(self, problem: str) -> None:
        if problem != self.problem:
            traffic.debug("cluster: %s", problem or "logged in")
            self.problem = problem
            self._on_status()
